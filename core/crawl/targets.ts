/** Which of a topology's nodes are crawled. */
import { createHash } from "node:crypto";
import { type AddressKind, addressKind, inNetwork, sortAddresses } from "../model/address.ts";
import type { Topology } from "../model/types.ts";
import { groupBy } from "../model/values.ts";

export interface Shard {
  /** From 0 to `count`, which both mean the same part: job runners count from either 0 or 1. */
  index: number;
  count: number;
}

export interface Selection {
  /** Of several addresses of one router only one is taken: the main one, if it is there. */
  aliases?: Topology["aliases"];
  /** Networks in their normal spelling. No `include` means all. */
  include?: string[];
  exclude?: string[];
  /** How many of the first targets to take; 0 is all. */
  limit?: number;
  shard?: Shard;
  /** Ids that only another host has named. Its loopback and link-local addresses are not ours. */
  hearsay?: Set<string>;
}

export interface Targets {
  /** In address order. */
  addresses: string[];
  /** How many there are in all shards together. */
  total: number;
  /** Ids that can never be crawled, by reason. */
  skipped: Map<string, string[]>;
}

/** The distinct ends of a topology's links. */
export function linkEnds({ links }: Topology): Set<string> {
  const ends = new Set<string>();
  for (const { lastHop, destination } of links) ends.add(lastHop).add(destination);
  return ends;
}

function reasonToSkip(kind: AddressKind | undefined, isHearsay: boolean): string | undefined {
  if (kind === undefined) return "not an address";
  if (kind === "multicast" || kind === "unspecified") return kind;
  return isHearsay && (kind === "loopback" || kind === "link-local")
    ? `${kind}, named by another host`
    : undefined;
}

/** From each alias to its main address. Where two routers claim each other, the lower address is the main one. */
function mainAddresses(aliases: Topology["aliases"]): Map<string, string> {
  const mains = new Map<string, string>();
  for (const id of sortAddresses(Object.keys(aliases))) {
    const main = mains.get(id) ?? id;
    for (const address of [id, ...aliases[id] ?? []]) if (!mains.has(address)) mains.set(address, main);
  }
  return mains;
}

/** By the address alone, so that machines whose topologies differ a little still agree on who takes a node. */
function inShard(address: string, { index, count }: Shard): boolean {
  return createHash("sha256").update(address).digest().readUInt32BE(0) % count === index % count;
}

/** One address for each router among `ids` that `selection` asks for. */
export function selectTargets(ids: Iterable<string>, selection: Selection = {}): Targets {
  const { aliases = {}, include = [], exclude = [], limit = 0, shard, hearsay } = selection;
  const skipped = groupBy(
    sortAddresses(ids),
    (id) => reasonToSkip(addressKind(id), hearsay?.has(id) ?? false) ?? "",
  );
  const usable = skipped.get("") ?? [];
  skipped.delete("");

  const mains = mainAddresses(aliases);
  const routers = groupBy(usable, (id) => mains.get(id) ?? id);
  const chosen = new Set(Array.from(routers, ([main, own]) => own.includes(main) ? main : own[0]));
  const [included, excluded] = [include.map(inNetwork), exclude.map(inNetwork)];
  const all = usable.filter((id) =>
    chosen.has(id) && (included.length === 0 || included.some((has) => has(id))) &&
    !excluded.some((has) => has(id))
  ).slice(0, limit || undefined);
  return { addresses: shard ? all.filter((id) => inShard(id, shard)) : all, total: all.length, skipped };
}
