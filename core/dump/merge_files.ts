/** Merges files of dumps into one. */
import { setImmediate } from "node:timers/promises";
import { type Decision, mergeInto } from "../merge/dumps.ts";
import type { Dump, NodeRecord } from "../model/types.ts";
import { inputName } from "../system/files.ts";
import { orderChecker } from "./times.ts";

export interface MergeOptions {
  /** Returns the dump that a path stands for. */
  read(path: string): Promise<Dump>;
  warn(message: string): void;
  /** Told of each decision. */
  debug?: (message: string) => void;
}

function explain({ address, earlier, later, taken }: Decision): string {
  const gist = (record: NodeRecord): string =>
    record.status === "ok" ? record.firmware.type : record.error.kind;
  if (!earlier) return `${address}: new: ${gist(later)}`;
  return `${address}: ${taken ? "overwriting" : "not overwriting"} ${gist(earlier)} with ${gist(later)}`;
}

/** As `mergeInto`, and tells `debug` what becomes of each record. `name` is what the later dump is called. */
export function mergeNamed(
  dump: Dump,
  { later, name, debug }: Pick<MergeOptions, "debug"> & { later: Dump; name: string },
): void {
  debug?.(`merging ${name}`);
  mergeInto(dump, later, debug && ((decision) => debug(explain(decision))));
  for (const address of debug ? dump.nodes.keys() : []) {
    if (!later.nodes.has(address)) debug?.(`${address}: not in ${name}, kept`);
  }
}

/** Returns the files merged in their order, and warns where that goes back in time. Rejects as `read` does. */
export async function mergeFiles(paths: string[], { read, warn, debug }: MergeOptions): Promise<Dump> {
  const dump: Dump = { nodes: new Map() };
  const checkOrder = orderChecker(new Date());
  for (const path of paths) {
    const [later, name] = [await read(path), inputName(path)];
    const disorder = checkOrder(dump, later);
    if (disorder) warn(`${name}: ${disorder}`);
    mergeNamed(dump, { later, name, debug });
    // Files are read without a pause, and each leaves several MiB of garbage, which is collected in one.
    await setImmediate();
  }
  return dump;
}
