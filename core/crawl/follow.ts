/** The part of a crawl that goes beyond the topology, from neighbour to neighbour. */
import { beyondTopology, LINGERING, withFound } from "../graph/beyond.ts";
import { mergeRecords } from "../merge/records.ts";
import { timeOf } from "../merge/sightings.ts";
import type { Dump } from "../model/types.ts";
import { type Selection, selectTargets } from "./targets.ts";
import type { Target } from "./visit.ts";

export interface FollowOptions {
  selection?: Selection;
  /** Returns what earlier crawls found. A router whose visit fails then still leads to those behind it. */
  earlier?: () => Promise<Dump>;
}

/** Has the routers visited that only their neighbours tell of, and adds them to the topology. `visit` adds to `dump.nodes`. */
export async function followPeers(
  dump: Dump,
  { selection = {}, earlier, visit }: FollowOptions & { visit(targets: Target[]): Promise<void> },
): Promise<void> {
  const { include, exclude, ports, limit, shard } = selection;
  // Each shard would find other routers, and take the rest for gone.
  if (!dump.topology || shard) return;
  if (![...dump.nodes.values()].some((record) => record.status === "ok" && record.followPeers)) return;
  const before = await earlier?.();
  // Only a neighbour that is read in this crawl speaks for a router that has failed in it, or was gone before it.
  const doubtedSince = (address: string): number | undefined =>
    dump.nodes.has(address) || before?.seen?.[address]?.neighbours
      ? Date.parse(timeOf(dump)) - LINGERING
      : undefined;
  for (;;) {
    const nodes = new Map(before?.nodes);
    for (const [address, record] of dump.nodes) nodes.set(address, mergeRecords(nodes.get(address), record));
    const beyond = beyondTopology({ ...dump, nodes }, doubtedSince);
    const addresses = [...beyond.found, ...beyond.doubted].filter((address) => !dump.nodes.has(address));
    const { targets } = selectTargets({ addresses }, { include, exclude, ports });
    if (limit) targets.splice(Math.max(0, limit - dump.nodes.size));
    if (targets.length === 0) {
      dump.topology = withFound(dump.topology, beyond);
      return;
    }
    await visit(targets);
  }
}
