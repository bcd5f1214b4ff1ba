import { timestamp } from "../../core/model/types.ts";
import { minuteOf } from "../words.ts";
import type { Rule } from "./rule.ts";

/** Returns what a blackout is, and when it began. */
export function describeBlackout(since: number): string {
  return `since ${minuteOf(since)}, crawls see less than half of the routers`;
}

/** Finds a history that ends in a blackout. It shows the mesh as it was before, which would pass for today's. */
export const blackout: Rule = {
  name: "blackout",
  summary: "the last crawl saw less than half of the mesh (history)",
  advice: "Look at this machine's own link into the mesh first.",
  needsHistory: true,
  *find({ past }) {
    if (past?.blackoutSince === undefined) return;
    yield {
      severity: "warning",
      message: describeBlackout(past.blackoutSince),
      nodes: [],
      since: timestamp(past.blackoutSince),
      evidence: ["all other findings are about the mesh as it was before"],
    };
  },
};
