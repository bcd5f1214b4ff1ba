/** When topologies named each address. olsrd simply stops listing a router that dies, so this is how we know of it. */
import { familyOf, linksOf, mainAddresses, namedBy } from "../graph/tables.ts";
import { sortAddresses } from "../model/address.ts";
import { type Dump, type Sighting, timestamp, type Topology, visitedAt } from "../model/types.ts";
import { compact, groupBy } from "../model/values.ts";

/** What a sighting says about the address's place in the mesh. */
export type Place = Omit<Sighting, "first" | "last">;

/** Returns when a dump's topology was read. Where it does not say, that is the time of its newest record, if any. */
export function timeOf({ time, nodes }: Dump): string {
  return time ??
    timestamp([...nodes.values()].reduce((latest, record) => Math.max(latest, visitedAt(record)), 0));
}

/**
 * The records that an earlier topology must have named, in a dump that does not say: all of ff-spider's, and in a
 * released dump those from before the latest crawl.
 */
function impliedSightings(dump: Dump, named: Set<string>): [string, Sighting][] {
  const { nodes, byFfSpider, time, topology } = dump;
  if (!byFfSpider && (time || !topology)) return [];
  const crawled = new Map([...nodes].filter(([address]) => named.has(address)));
  const latest = byFfSpider ? Infinity : Date.parse(timeOf({ nodes: crawled.size > 0 ? crawled : nodes }));
  return [...nodes].filter(([, record]) => visitedAt(record) < latest)
    .map(([address, record]) => [address, { first: record.time, last: timestamp(visitedAt(record)) }]);
}

/** Returns every address that a topology has named, as far as the dump knows. `named` is `namedBy` its topology. */
export function sightingsOf(dump: Dump, named: Set<string> = namedBy(dump.topology)): Map<string, Sighting> {
  const seen = new Map(dump.seen ? Object.entries(dump.seen) : impliedSightings(dump, named));
  const time = timeOf(dump);
  for (const address of named) {
    if (!dump.seen || !seen.has(address)) seen.set(address, { first: time, last: time });
  }
  return seen;
}

/** Returns a test of whether an address has left: a topology named it, and the latest of its family does not. */
export function departures(seen: Map<string, Sighting>, named: Set<string>): (address: string) => boolean {
  const families = new Set(Array.from(named, familyOf));
  return (address) => seen.has(address) && !named.has(address) && families.has(familyOf(address));
}

/** Returns a function that gives an address's place in a topology, to be kept when it leaves. */
export function placesIn(topology: Topology): (address: string) => Place {
  const mainOf = mainAddresses(topology);
  const addresses = groupBy(namedBy(topology), mainOf);
  // Links that were derived from peers are still in the router's record.
  const pairs = linksOf(topology).filter(({ fromPeers }) => !fromPeers).flatMap(
    ({ lastHop, destination, cost }) => {
      const [a, b] = [mainOf(lastHop), mainOf(destination)];
      return cost === null || a === b ? [] : [{ from: a, to: b }, { from: b, to: a }];
    },
  );
  const neighbours = groupBy(pairs, ({ from }) => from);
  return (address) => {
    if (mainOf(address) !== address) return { aliasOf: mainOf(address) };
    const aliases = sortAddresses(addresses.get(address) ?? []).filter((alias) => alias !== address);
    return compact({
      aliases: aliases.length > 0 ? aliases : undefined,
      neighbours: sortAddresses(new Set(neighbours.get(address)?.map(({ to }) => to))),
    });
  };
}
