/** A dump as a graph of routers: what check, diff, report and export all look at. */
import { mergeRecords } from "../dump/merge.ts";
import { sortAddresses, sortByAddress } from "../model/address.ts";
import type { Dump, Failure, Link, NodeRecord, OkRecord } from "../model/types.ts";
import { compact, groupBy } from "../model/values.ts";

/** What one end says about a link: `lq` is the share of the other end's packets that it receives. */
export type LinkReport = Pick<Link, "lq" | "nlq" | "cost">;

/** The link between two routers. `source` comes before `target` in address order. */
export interface MeshLink {
  source: string;
  target: string;
  /** What `source` says, if it has a row. Of several rows, the cheapest. */
  forward?: LinkReport;
  /** What `target` says. */
  reverse?: LinkReport;
  /** The higher cost of the two: `null` when either is infinite, absent when neither is given. */
  cost?: number | null;
}

export interface MeshRouter {
  /** The main address, or whatever else the topology calls the router. */
  id: string;
  /** Its other addresses, by the topology's alias table. */
  aliases: string[];
  /** Whether the topology names it at all. */
  inTopology: boolean;
  /** The records under all its addresses, merged. */
  record?: NodeRecord;
  /** The networks that it announces. */
  networks: string[];
  /** Infinite links too. */
  links: MeshLink[];
}

/** Every list is in address order, so the order of the input never shows. */
export interface Mesh {
  routers: Map<string, MeshRouter>;
  links: MeshLink[];
  hasTopology: boolean;
  /** Only present when costs are not ETX. */
  metric?: string;
}

/** `stale` was read once, but its last visit failed; `unvisited` is known from the topology alone. */
export const ROUTER_STATES = ["ok", "stale", "error", "unvisited"] as const;

export type RouterState = typeof ROUTER_STATES[number];

/** Returns how the last visit of a router went. */
export function stateOf({ record }: Pick<MeshRouter, "record">): RouterState {
  if (!record) return "unvisited";
  if (record.status === "error") return "error";
  // Dumps can be merged in any order, so the failure may be older than the record.
  return record.lastError && Date.parse(record.lastError.time) >= Date.parse(record.time) ? "stale" : "ok";
}

/** Returns what was read from a router, or undefined when nothing was. */
export function factsOf({ record }: Pick<MeshRouter, "record">): OkRecord | undefined {
  return record?.status === "ok" ? record : undefined;
}

/** Returns why the last visit of a router failed, or undefined when it did not. */
export function failureOf({ record }: Pick<MeshRouter, "record">): Failure | undefined {
  if (!record || stateOf({ record }) === "ok") return undefined;
  const failure = record.status === "error" ? record.error : record.lastError;
  return failure && { kind: failure.kind, message: failure.message };
}

/** Returns whether a link carries traffic both ways, which an infinite one does not. */
export function isUsable(link: MeshLink): boolean {
  return link.cost !== null;
}

/** Returns the end of `link` that is not `id`. */
export function otherEnd(link: MeshLink, id: string): string {
  return link.source === id ? link.target : link.source;
}

/** Returns the share of each end's packets that arrives, by the receiver's word where there is one. */
export function deliveryOf({ forward, reverse }: MeshLink): { toTarget?: number; toSource?: number } {
  return compact({ toTarget: reverse?.lq ?? forward?.nlq, toSource: forward?.lq ?? reverse?.nlq });
}

/** Returns whether a network is a default route: whole, in halves, or as olsrd's IPv6 gateways announce it. */
export function isDefaultRoute(network: string): boolean {
  return /\/[01]$|^2000::\/3$|^::ffff:(0:0|0\.0\.0\.0)\/96$/.test(network);
}

/** Returns whether a router announces a default route. */
export function isGateway({ networks }: MeshRouter): boolean {
  return networks.some(isDefaultRoute);
}

/** Returns a router as messages name it: `192.0.2.1 (roof)`. */
export function nameOf(mesh: Mesh, id: string): string {
  const hostname = factsOf(mesh.routers.get(id) ?? {})?.hostname;
  return hostname === undefined ? id : `${id} (${hostname})`;
}

/** Returns when a router was last visited, with success or without, in milliseconds since 1970. */
function visitedAt({ time, lastError }: NodeRecord): number {
  return Math.max(Date.parse(time), Date.parse(lastError?.time ?? time));
}

/** Returns the time of the latest visit to any router, in milliseconds; undefined when there was none. */
export function latestVisit(mesh: Mesh): number | undefined {
  let latest: number | undefined;
  for (const { record } of mesh.routers.values()) {
    if (record) latest = Math.max(latest ?? -Infinity, visitedAt(record));
  }
  return latest;
}

/** In milliseconds. */
export const DAY = 86_400_000;

/**
 * Returns a test of whether a router has left the mesh. Merging keeps its record for ever, but the topology
 * does not name it, and the latest crawl, a day or more later, did not read it.
 */
export function departures(mesh: Mesh): (router: MeshRouter) => boolean {
  const latest = latestVisit(mesh) ?? 0;
  return ({ inTopology, record }) => !inTopology && !!record && latest - Date.parse(record.time) >= DAY;
}

/**
 * Returns a function from any address to its router's main address. An alias that two routers claim goes to
 * the first and does not join them; chains and cycles, left by a router that changed its main address, do.
 */
export function mainAddresses(aliases: Record<string, string[]>): (address: string) => string {
  const owners = new Map<string, string>();
  const mainOf = (address: string): string => {
    const path: string[] = [];
    let main = address;
    for (let next; (next = owners.get(main)) !== undefined; main = next) path.push(main);
    for (const step of path) owners.set(step, main);
    return main;
  };
  for (const [claimant, claimed] of sortByAddress(Object.entries(aliases), ([id]) => id)) {
    const main = mainOf(claimant);
    for (const alias of claimed) if (alias !== main && !owners.has(alias)) owners.set(alias, main);
  }
  return mainOf;
}

/** Merges the records under one router's addresses. A failure counts only if that crawl read none of them. */
function mergeByTime(records: NodeRecord[]): NodeRecord {
  return records.toSorted((a, b) => Date.parse(a.time) - Date.parse(b.time)).reduce((kept, later) => {
    const sameCrawl = Date.parse(later.time) - Date.parse(kept.time) < DAY / 2;
    return sameCrawl && kept.status === "ok" && later.status === "error" ? kept : mergeRecords(kept, later);
  });
}

/** Orders the rows of one direction: the cheapest first, then those without a cost, then infinite ones. */
function isBetter(row: LinkReport, other: LinkReport): boolean {
  const price = ({ cost }: LinkReport) => cost === null ? Infinity : cost ?? Number.MAX_VALUE;
  const byQuality = (row.lq ?? -1) - (other.lq ?? -1) || (row.nlq ?? -1) - (other.nlq ?? -1);
  return price(row) === price(other) ? byQuality > 0 : price(row) < price(other);
}

function costOf({ forward, reverse }: MeshLink): number | null | undefined {
  const costs = [forward?.cost, reverse?.cost];
  // olsrd does not route over an infinite direction, so either the request or its reply is lost.
  if (costs.includes(null)) return null;
  const finite = costs.filter((cost) => typeof cost === "number");
  return finite.length > 0 ? Math.max(...finite) : undefined;
}

function foldLinks(rows: Link[], ids: string[]): MeshLink[] {
  const places = new Map(ids.map((id, place) => [id, place]));
  const links = new Map<number, MeshLink>();
  for (const { lastHop, destination, lq, nlq, cost } of rows) {
    const [from, to] = [places.get(lastHop) ?? 0, places.get(destination) ?? 0];
    if (from === to) continue;
    const key = Math.min(from, to) * ids.length + Math.max(from, to);
    const link = links.get(key) ??
      (from < to ? { source: lastHop, target: destination } : { source: destination, target: lastHop });
    links.set(key, link);
    const direction = from < to ? "forward" : "reverse";
    const [report, known] = [compact({ lq, nlq, cost }), link[direction]];
    if (!known || isBetter(report, known)) link[direction] = report;
  }
  return [...links].sort(([a], [b]) => a - b).map(([, link]) => compact({ ...link, cost: costOf(link) }));
}

/** Returns the dump as a graph: one router for each main address, and one link for each pair of neighbours. */
export function meshOf({ topology, nodes }: Dump): Mesh {
  const mainOf = mainAddresses(topology?.aliases ?? {});
  const found = new Map<string, MeshRouter>();
  const routerAt = (address: string): MeshRouter => {
    const id = mainOf(address);
    const router = found.get(id) ?? { id, aliases: [], inTopology: false, networks: [], links: [] };
    found.set(id, router);
    return router;
  };

  for (const [main, aliases] of Object.entries(topology?.aliases ?? {})) {
    const router = routerAt(main);
    for (const alias of [main, ...aliases]) if (alias !== router.id) router.aliases.push(alias);
  }
  for (const { gateway, network } of topology?.networks ?? []) routerAt(gateway).networks.push(network);
  const rows = (topology?.links ?? []).map((row) => ({
    ...row,
    lastHop: routerAt(row.lastHop).id,
    destination: routerAt(row.destination).id,
  }));
  for (const router of found.values()) {
    router.inTopology = true;
    router.aliases = sortAddresses(new Set(router.aliases));
    router.networks = sortNetworks(new Set(router.networks));
  }

  const visited = groupBy(sortByAddress(nodes, ([address]) => address), ([address]) => routerAt(address));
  for (const [router, entries] of visited) router.record = mergeByTime(entries.map(([, record]) => record));

  const routers = new Map(sortByAddress(found, ([id]) => id));
  const links = foldLinks(rows, [...routers.keys()]);
  for (const link of links) for (const end of [link.source, link.target]) routers.get(end)?.links.push(link);
  return compact({ routers, links, hasTopology: topology !== undefined, metric: topology?.metric });
}

/** Returns the networks in the order of their addresses. */
function sortNetworks(networks: Iterable<string>): string[] {
  return sortByAddress([...networks].sort(), (network) => network.split("/", 1)[0] ?? "");
}

/** Returns a cost or a link quality for people: to three decimals as olsrd gives it, or `infinite`. */
export function formatCost(cost: number | null): string {
  return cost === null ? "infinite" : String(Number(cost.toFixed(3)));
}
