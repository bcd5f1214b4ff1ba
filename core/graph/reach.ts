/**
 * Who is up. olsrd lists a dead router, and all behind it, for five minutes more, as an island. So being listed is
 * not enough: the asked router must have a path to it. Merges and histories both go by this.
 */
import { sortAddresses } from "../model/address.ts";
import type { Topology } from "../model/types.ts";
import { memoised } from "../model/values.ts";
import { foldLinks, isUsable, type MeshLink } from "./links.ts";
import {
  aliasesOf,
  type Family,
  familyOf,
  linksOf,
  mainAddresses,
  namedBy,
  networksOf,
  showsNetworks,
} from "./tables.ts";

/** One address family of a topology, by main addresses. */
export interface Graph {
  /** In address order. */
  routers: string[];
  asked: string[];
  /** The routers whose links the topology does not know. Its list tells that they are up. */
  listed: string[];
  /** Infinite ones too, but none that was derived from peers. */
  links: MeshLink[];
  aliases: [main: string, alias: string][];
  networks: [gateway: string, network: string][];
  showsNetworks: boolean;
}

/** Returns a graph without any router. */
export function emptyGraph(): Graph {
  return { routers: [], asked: [], listed: [], links: [], aliases: [], networks: [], showsNetworks: false };
}

/** Returns the graph of each family that a topology has routers of. */
export const graphsOf: (topology: Topology) => Map<Family, Graph> = memoised((topology) => {
  const mainOf = mainAddresses(topology);
  const mains = sortAddresses(new Set(Array.from(namedBy(topology), mainOf)));
  const graphs = new Map<Family, Graph>();
  const graphAt = (address: string): Graph => {
    const family = familyOf(mainOf(address));
    if (!graphs.has(family)) graphs.set(family, { ...emptyGraph(), showsNetworks: showsNetworks(topology) });
    return graphs.get(family)!;
  };
  for (const main of mains) graphAt(main).routers.push(main);
  for (const address of topology.asked ?? []) graphAt(address).asked.push(mainOf(address));
  for (const address of topology.routers ?? []) graphAt(address).listed.push(mainOf(address));
  for (const { gateway, network } of networksOf(topology)) {
    graphAt(gateway).networks.push([mainOf(gateway), network]);
  }
  for (const [main, aliases] of aliasesOf(topology)) {
    for (const alias of [main, ...aliases]) {
      if (alias !== mainOf(main)) graphAt(main).aliases.push([mainOf(main), alias]);
    }
  }
  for (const link of foldedLinks(topology, { mains, fromPeers: false })) {
    graphAt(link.source).links.push(link);
  }
  return graphs;
});

/** Returns the links between the topology's `mains`: those that it lists, or else those that were derived from peers. */
export function foldedLinks(
  topology: Topology,
  { mains, fromPeers }: { mains: string[]; fromPeers: boolean },
): MeshLink[] {
  const rows = linksOf(topology).filter((row) => !!row.fromPeers === fromPeers);
  return foldLinks(rows, mains, { idOf: mainAddresses(topology), metric: topology.metric });
}

function adjacency(links: MeshLink[], { outwards }: { outwards: boolean }): Map<string, string[]> {
  const next = new Map<string, string[]>();
  const add = (from: string, to: string): unknown => next.get(from)?.push(to) ?? next.set(from, [to]);
  for (const link of links) {
    if (!isUsable(link)) continue;
    const isOneWay = outwards && link.metric !== undefined;
    if (link.forward || !isOneWay) add(link.source, link.target);
    if (link.reverse || !isOneWay) add(link.target, link.source);
  }
  return next;
}

/** More rows without an answer than dead routers leave behind. */
const FEW_ROWS = 5;

/**
 * Whether a path must follow the rows. olsrd2, whose metric is not ETX, goes on listing a dead router's own word on
 * its link to the rest. But converters write its metric too, with one row for both directions.
 */
function hasDirections(links: MeshLink[]): boolean {
  const rated = links.filter(({ metric }) => metric !== undefined);
  const senders = new Set(
    rated.flatMap(({ source, target, forward, reverse }) => [forward && source, reverse && target]),
  );
  const mutual = rated.filter(({ source, target }) => senders.has(source) && senders.has(target));
  const unanswered = mutual.filter(({ forward, reverse }) => !forward || !reverse).length;
  return unanswered <= Math.max(FEW_ROWS, mutual.length / 2);
}

/** Returns, for each router, those to which it has a usable link. */
export const neighboursIn: (graph: Graph) => Map<string, string[]> = memoised(({ links }) =>
  adjacency(links, { outwards: false })
);

/** Returns all that `next` leads to from `starts`, the nearest first. */
export function spread(
  starts: Iterable<string>,
  next: (id: string) => Iterable<string> | undefined,
): Set<string> {
  const reached = new Set(starts);
  for (const id of reached) for (const other of next(id) ?? []) reached.add(other);
  return reached;
}

/** Returns the sets of `ids` that `next` connects, in the order of their first members. */
export function partsAmong(ids: Iterable<string>, next: (id: string) => string[] | undefined): Set<string>[] {
  const left = new Set(ids);
  const parts: Set<string>[] = [];
  for (const id of left) {
    parts.push(spread([id], (member) => next(member)?.filter((other) => left.has(other))));
    for (const member of parts.at(-1)!) left.delete(member);
  }
  return parts;
}

/**
 * Returns the routers that are up. Where the graph does not say who was asked, it was one in the part with the most
 * routers for which `wasUp` holds, or else in the largest.
 */
export function upIn(graph: Graph, wasUp: (address: string) => boolean = () => false): Set<string> {
  const { routers, asked, listed, links } = graph;
  if (asked.length > 0) {
    const next = adjacency(links, { outwards: hasDirections(links) });
    return spread([...asked, ...listed], (id) => next.get(id));
  }
  const next = (id: string): string[] | undefined => neighboursIn(graph).get(id);
  const [likeliest] = partsAmong(links.length > 0 || listed.length === 0 ? routers : [], next)
    .map((part) => ({ part, known: [...part].filter(wasUp).length }))
    .sort((a, b) => b.known - a.known || b.part.size - a.part.size);
  return spread([...likeliest?.part ?? [], ...listed], next);
}

/** Returns those of the routers that `went`, given with their last neighbours, that had one of `neighbours`. */
export function wentBeside(neighbours: string[] = [], went: Map<string, string[]>): string[] | undefined {
  const beside = [...went].filter(([, had]) => had.some((id) => neighbours.includes(id)));
  return beside.length > 0 ? sortAddresses(beside.map(([id]) => id)) : undefined;
}
