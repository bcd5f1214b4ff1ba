/**
 * What the asked router shows of itself. olsrd leaves its own aliases out of MID, in some versions its own networks
 * out of HNA, and a link that works in one direction only out of Topology.
 */
import { addressKind, isIpv6, normaliseIp, normaliseNetwork } from "../model/address.ts";
import type { Link, Tables } from "../model/types.ts";
import { groupBy } from "../model/values.ts";
import type { TopologyBuilder } from "./builder.ts";

/** Addresses are as the reply spells them. A word that is no address is passed over. */
export interface OwnView {
  /** The main address, where the reply names it. */
  main?: string;
  /** The addresses of its interfaces. */
  addresses?: string[];
  /** The Links table: from an address of its own to that of a neighbour's interface. */
  links?: Link[];
  /** Neighbours that do not hear it. */
  deaf?: string[];
  /** Addresses to which it has a route, and which are therefore not its own. */
  routed?: string[];
  networks?: string[];
}

function usable(words: string[] = []): string[] {
  return words.flatMap((word) => normaliseIp(word) ?? [])
    .filter((ip) => addressKind(ip) !== "unspecified" && addressKind(ip) !== "link-local");
}

/** The id under which the tables list the router with these addresses; undefined when they leave a doubt. */
function findMain({ links, aliases }: Tables, { addresses, neighbours, routed }: {
  addresses: Set<string>;
  neighbours: Set<string>;
  routed: Set<string>;
}): string | undefined {
  const senders = groupBy(links, ({ lastHop }) => lastHop);
  const guesses = [
    () => [...senders.keys()].filter((id) => addresses.has(id)),
    () => links.map(({ destination }) => destination).filter((id) => addresses.has(id)),
    // With the option MainIp, it can be an address that no interface of olsrd has.
    () =>
      [...senders].filter(([id, rows]) =>
        !Object.hasOwn(aliases, id) && !routed.has(id) && rows.length === neighbours.size &&
        rows.every(({ destination }) => neighbours.has(destination))
      ).map(([id]) => id),
  ];
  for (const guess of guesses) {
    const found = new Set(guess());
    if (found.size > 0) return found.size === 1 ? [...found][0] : undefined;
  }
  return addresses.size === 1 ? [...addresses][0] : undefined;
}

function addFamily(view: OwnView, { builder, ipv6 }: { builder: TopologyBuilder; ipv6: boolean }): void {
  const ofFamily = (words?: string[]): string[] => usable(words).filter((ip) => isIpv6(ip) === ipv6);
  const addresses = new Set(
    ofFamily([...view.links?.map(({ lastHop }) => lastHop) ?? [], ...view.addresses ?? []]),
  );
  const [named] = ofFamily([view.main ?? ""]);
  if (!named && addresses.size === 0) return;

  const { tables } = builder;
  const mains = new Map(
    Object.entries(tables.aliases).flatMap(([main, aliases]) => aliases.map((alias) => [alias, main])),
  );
  const deaf = new Set(ofFamily(view.deaf));
  const rows = (view.links ?? []).flatMap((link) =>
    ofFamily([link.destination]).map((ip) => ({ ...link, destination: mains.get(ip) ?? ip }))
  );
  const neighbours = new Set(rows.map(({ destination }) => destination).filter((id) => !deaf.has(id)));
  const main = named ?? findMain(tables, { addresses, neighbours, routed: new Set(ofFamily(view.routed)) });
  if (!main) return;
  builder.asked(main);

  for (const address of addresses) if (!mains.has(address)) builder.own.alias(main, address);
  const listed = new Set(
    tables.links.filter(({ lastHop }) => lastHop === main).map((link) => link.destination),
  );
  // Where hops are counted, the Links table calls every link infinite.
  const isMeasured = tables.links.some(({ cost }) => cost !== undefined);
  for (const { destination, lq, nlq, cost } of rows) {
    if (listed.has(destination) || destination === main) continue;
    const link = { lastHop: main, destination, ...isMeasured && { lq, nlq, cost } };
    builder.own.link(deaf.has(destination) ? { ...link, cost: null } : link);
  }
  const announced = new Set(
    tables.networks.filter(({ gateway }) => gateway === main).map((row) => row.network),
  );
  for (const network of view.networks?.flatMap((text) => normaliseNetwork(text) ?? []) ?? []) {
    if (isIpv6(network) === ipv6 && !announced.has(network)) builder.own.network(network, main);
  }
}

/** Notes who was asked, and adds to `builder.own` what the view shows and the builder's tables lack. Those must be read before. */
export function addOwn(view: OwnView, builder: TopologyBuilder): void {
  // Each family has an olsrd of its own, and a file can hold the replies of both.
  for (const ipv6 of [false, true]) addFamily(view, { builder, ipv6 });
}
