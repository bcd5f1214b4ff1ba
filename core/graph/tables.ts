/** What a topology's tables say about who is in the mesh, and under which addresses. */
import { isIp, isIpv6, sortByAddress } from "../model/address.ts";
import type { Link, Network, Tables, Topology } from "../model/types.ts";
import { groupBy, memoised } from "../model/values.ts";

/** IPv4 and IPv6 are routed apart, and so have a topology each. */
export type Family = 4 | 6;

/** Returns the family of an address. Ids that are no address count as IPv4. */
export function familyOf(id: string): Family {
  return isIpv6(id) && isIp(id) ? 6 : 4;
}

/** Returns the rows of links, with those that only the asked router knows. */
export function linksOf({ links, own }: Topology): Link[] {
  return own ? [...links, ...own.links] : links;
}

/** Returns the announced networks, with the asked router's own. */
export function networksOf({ networks, own }: Topology): Network[] {
  return own ? [...networks, ...own.networks] : networks;
}

/** Returns whether the topology would show it if any router announced a network. httpinfo shows only its own. */
export function showsNetworks(topology: Topology): boolean {
  return topology.networks.length > 0 || !!topology.showsNetworks;
}

/** Returns the rows of aliases, with the asked router's own. */
export function aliasesOf(
  { aliases, own }: Pick<Topology, "aliases" | "own">,
): [main: string, aliases: string[]][] {
  return [...Object.entries(aliases), ...Object.entries(own?.aliases ?? {})];
}

/** Returns every address that the topology names as a router's. */
export function namedBy(topology: Topology | undefined): Set<string> {
  const named = new Set([...topology?.routers ?? [], ...topology?.asked ?? []]);
  if (!topology) return named;
  linksOf(topology).forEach(({ lastHop, destination }) => named.add(lastHop).add(destination));
  for (const { gateway } of networksOf(topology)) named.add(gateway);
  for (const row of aliasesOf(topology)) for (const address of row.flat()) named.add(address);
  return named;
}

type Claim = [claimant: string, alias: string];

/**
 * Returns the aliases that are another router's main address: they and their claimant each have a link to a third, which
 * both ends report. After a restart under another main address, the old one keeps at most its own rows.
 */
export const disputedIn: (topology: Topology) => Claim[] = memoised((topology) => {
  const claims = aliasesOf(topology).flatMap(([main, aliases]) =>
    aliases.map((alias): Claim => [main, alias])
  );
  if (claims.length === 0) return [];
  // olsrd's netjson, which has no qualities, also lists each link by its interfaces' addresses.
  const rated = linksOf(topology).filter(({ lq, cost, fromPeers }) =>
    lq !== undefined && cost !== null && !fromPeers
  );
  const rows = groupBy(rated, ({ lastHop }) => lastHop);
  const reports = (from: string, to: string): boolean =>
    !!rows.get(from)?.some(({ destination }) => destination === to);
  const isLinked = (id: string, { but }: { but: string }): boolean =>
    !!rows.get(id)?.some(({ destination }) => destination !== but && reports(destination, id));
  return claims.filter(([main, alias]) =>
    alias !== main && isLinked(alias, { but: main }) && isLinked(main, { but: alias }) &&
    !claims.some(([a, b]) => a === alias && b === main)
  );
});

/**
 * Returns a function from any address to its router's main address. An alias that two routers claim goes to the first,
 * and joins them no more than a disputed one does; chains and cycles, left by a router that changed its main address, do.
 */
export function mainAddresses(topology?: Topology): (address: string) => string {
  const disputed = new Set(topology && disputedIn(topology).map(([, alias]) => alias));
  const owners = new Map<string, string>();
  const mainOf = (address: string): string => {
    if (!owners.has(address)) return address;
    const path: string[] = [];
    let main = address;
    for (let next; (next = owners.get(main)) !== undefined; main = next) path.push(main);
    for (const step of path) owners.set(step, main);
    return main;
  };
  for (const [claimant, claimed] of sortByAddress(topology ? aliasesOf(topology) : [], ([id]) => id)) {
    const main = mainOf(claimant);
    for (const alias of claimed) {
      if (alias !== main && !owners.has(alias) && !disputed.has(alias)) owners.set(alias, main);
    }
  }
  return mainOf;
}

/** Returns the topology with the metric named once, if all its links have the same. */
export function withSharedMetric(topology: Topology): Topology {
  const [metric, ...others] = new Set(linksOf(topology).map((link) => link.metric));
  if (metric === undefined || others.length > 0) return topology;
  const bare = <T extends Tables>(tables: T): T => ({
    ...tables,
    links: tables.links.map(({ metric: _, ...link }) => link),
  });
  return { metric, ...bare(topology), ...topology.own && { own: bare(topology.own) } };
}
