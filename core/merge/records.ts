/** Merging one router's records, so that a router that is down today keeps its last good data. */
import { ERROR_RANKS, isPartial, type Nameplate, type NodeRecord } from "../model/types.ts";
import { compact } from "../model/values.ts";
import { carryOver } from "./carry.ts";

function rank(record: NodeRecord): number {
  return record.status === "ok" ? Infinity : ERROR_RANKS[record.error.kind];
}

function nameplateOf({ firmware, hostname }: Nameplate = {}): Nameplate {
  return compact({ firmware, hostname });
}

/** Returns whether `later` takes the place of `earlier`: it has the higher rank, or the same. */
export function outranks(later: NodeRecord, earlier: NodeRecord): boolean {
  return rank(later) >= rank(earlier);
}

/**
 * Returns the record of higher rank, or on a tie the later; a partial read is filled from the earlier one.
 * A record that outlives a failure keeps it as `lastError`. Errors do so too, or the result would depend on how
 * a series of dumps is grouped. The name and the firmware are the last that were shown, if only by a login page.
 */
export function mergeRecords(earlier: NodeRecord | undefined, later: NodeRecord): NodeRecord {
  if (later.status === "ok") {
    return earlier?.status === "ok" && isPartial(later) ? carryOver(earlier, later) : later;
  }
  if (!earlier || outranks(later, earlier)) {
    return { ...later, ...nameplateOf(earlier), ...nameplateOf(later) };
  }
  return {
    ...earlier,
    ...nameplateOf(later),
    lastError: later.lastError ?? { ...later.error, time: later.time },
  };
}
