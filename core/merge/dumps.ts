/** Merging dumps. It is associative: merging an archive with each night gives the same as merging all nights at once. */
import { linkPeers } from "../graph/peer_links.ts";
import type { Dump, NodeRecord } from "../model/types.ts";
import { yieldPosition } from "./carry.ts";
import { mergeRecords, outranks } from "./records.ts";
import { mergeSightings, timeOf } from "./sightings.ts";
import { latestTopology } from "./topologies.ts";

/** One step of a merge, for those who want to follow it. */
export interface Decision {
  address: string;
  earlier?: NodeRecord;
  later: NodeRecord;
  /** Whether the later record won. */
  taken: boolean;
}

function mergeNames(earlier: Dump["names"], later: Dump["names"]): Dump["names"] {
  if (!earlier || !later) return later ?? earlier;
  const names = new Map(Object.entries(earlier));
  for (const [address, label] of Object.entries(later)) {
    names.set(address, { ...yieldPosition(names.get(address) ?? {}, label), ...label });
  }
  return Object.fromEntries(names);
}

/** Merges `later` into `dump`, which it changes. */
export function mergeInto(dump: Dump, later: Dump, onDecision?: (decision: Decision) => void): void {
  const topology = latestTopology(dump.topology, later.topology);
  const seen = mergeSightings([dump, later], topology);
  const time = later.topology ? timeOf(later) : dump.topology ? timeOf(dump) : later.time ?? dump.time;
  const names = mergeNames(dump.names, later.names);
  if (time) dump.time = time;
  if (topology) dump.topology = topology;
  if (seen.size > 0) dump.seen = Object.fromEntries(seen);
  if (names) dump.names = names;
  delete dump.byFfSpider;
  for (const [address, record] of later.nodes) {
    const earlier = dump.nodes.get(address);
    dump.nodes.set(address, mergeRecords(earlier, record));
    onDecision?.({ address, earlier, later: record, taken: !earlier || outranks(record, earlier) });
  }
  linkPeers(dump);
}
