/** What a topology's tables say about who is in the mesh, and under which addresses. */
import { isIp, isIpv6, sortByAddress } from "../model/address.ts";
import type { Link, Network, Tables, Topology } from "../model/types.ts";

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
  for (const { lastHop, destination } of linksOf(topology)) named.add(lastHop).add(destination);
  for (const { gateway } of networksOf(topology)) named.add(gateway);
  for (const row of aliasesOf(topology)) for (const address of row.flat()) named.add(address);
  return named;
}

/**
 * Returns a function from any address to its router's main address. An alias that two routers claim goes to
 * the first and does not join them; chains and cycles, left by a router that changed its main address, do.
 */
export function mainAddresses(topology?: Pick<Topology, "aliases" | "own">): (address: string) => string {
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
    for (const alias of claimed) if (alias !== main && !owners.has(alias)) owners.set(alias, main);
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
