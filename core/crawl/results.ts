/** Visits to single routers, as a dump. */
import { type Dump, timestamp } from "../model/types.ts";
import { groupBy } from "../model/values.ts";
import type { Result } from "./visit_targets.ts";

/** Returns the records that a dump can keep: one for each address, and none for what may be a mistyped file name. */
export function dumpOfResults(results: Result[], warn: (message: string) => void): Dump {
  const nodes: Dump["nodes"] = new Map();
  for (const [address, own] of groupBy(results, ({ target }) => target.address)) {
    const chosen = own.findLast(({ record }) => record.status === "ok") ?? own.at(-1);
    if (!chosen || chosen.connecting === "unknown-host") {
      warn(
        `${address} is no known host, so it is not stored; if it is a dump, check its name and give it after -r`,
      );
      continue;
    }
    if (own.length > 1) {
      warn(`a dump has one record for ${address}: it keeps that of port ${chosen.target.port ?? 80}`);
    }
    nodes.set(address, chosen.record);
  }
  return { time: timestamp(new Date()), nodes };
}
