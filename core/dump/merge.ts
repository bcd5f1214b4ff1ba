/** Merging, so that a router that is down today keeps its last good data. */
import { type Dump, ERROR_RANKS, type NodeRecord } from "../model/types.ts";

/** One step of a merge, for those who want to follow it. */
export interface Decision {
  address: string;
  earlier?: NodeRecord;
  later: NodeRecord;
  /** Whether the later record won. */
  taken: boolean;
}

function rank(record: NodeRecord): number {
  return record.status === "ok" ? Infinity : ERROR_RANKS[record.error.kind];
}

/**
 * The record of higher rank, or on a tie the later. One that outlives a failure keeps it as `lastError`.
 * Errors do so too, or the result would depend on how a series of dumps is grouped.
 */
export function mergeRecords(earlier: NodeRecord | undefined, later: NodeRecord): NodeRecord {
  if (!earlier || later.status === "ok" || rank(later) >= rank(earlier)) return later;
  return { ...earlier, lastError: later.lastError ?? { ...later.error, time: later.time } };
}

/** Merges `later` into `dump`, which it changes. The last topology given is kept. */
export function mergeInto(dump: Dump, later: Dump, onDecision?: (decision: Decision) => void): void {
  if (later.topology) dump.topology = later.topology;
  for (const [address, record] of later.nodes) {
    const earlier = dump.nodes.get(address);
    const merged = mergeRecords(earlier, record);
    dump.nodes.set(address, merged);
    onDecision?.({ address, earlier, later: record, taken: merged === record });
  }
}
