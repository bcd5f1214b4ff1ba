/** When topologies named each address. A router that dies simply drops out of them, so this is how we know of it. */
import { graphsOf, neighboursIn, upIn, wentBeside } from "../graph/reach.ts";
import { familyOf, mainAddresses, namedBy } from "../graph/tables.ts";
import { sortAddresses } from "../model/address.ts";
import { type Dump, type Sighting, timestamp, type Topology, visitedAt } from "../model/types.ts";
import { compact, groupBy } from "../model/values.ts";

/** What a sighting says about the address's place in the mesh. */
export type Place = Pick<Sighting, "aliasOf" | "aliases" | "neighbours">;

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

/**
 * Returns every address that a topology has named, as far as the dump knows. For a single crawl, `wasUp` tells who
 * was up before it.
 */
export function sightingsOf(dump: Dump, wasUp?: (address: string) => boolean): Map<string, Sighting> {
  const named = namedBy(dump.topology);
  const seen = new Map(dump.seen ? Object.entries(dump.seen) : impliedSightings(dump, named));
  const fresh = new Set([...named].filter((address) => !dump.seen || !seen.has(address)));
  if (!dump.topology || fresh.size === 0) return seen;
  const time = timeOf(dump);
  for (const address of fresh) seen.set(address, { first: time, last: time });
  for (const graph of graphsOf(dump.topology).values()) {
    const up = upIn(graph, wasUp);
    for (const id of graph.routers) {
      if (fresh.has(id) && !up.has(id)) seen.set(id, { first: time, last: time, island: true });
    }
  }
  return seen;
}

/** Returns whether a sighting is that of a router which had a path when the latest topology named it. */
export function hasPath(sighting: Sighting | undefined): boolean {
  return !!sighting && !sighting.island && !sighting.neighbours && sighting.aliasOf === undefined;
}

/** Returns a test of whether an address has left: a topology named it, and in the latest of its family it is missing or has lost its path. */
export function departures(seen: Map<string, Sighting>, named: Set<string>): (address: string) => boolean {
  const families = new Set(Array.from(named, familyOf));
  return (address) =>
    named.has(address)
      ? !!seen.get(address)?.neighbours
      : seen.has(address) && families.has(familyOf(address));
}

/** Returns a function that gives an address's place in a topology, to be kept when it leaves. */
export function placesIn(topology: Topology): (address: string) => Place {
  const mainOf = mainAddresses(topology);
  const addresses = groupBy(namedBy(topology), mainOf);
  return (address) => {
    if (mainOf(address) !== address) return { aliasOf: mainOf(address) };
    const aliases = sortAddresses(addresses.get(address) ?? []).filter((alias) => alias !== address);
    // Links that were derived from peers are still in the router's record.
    const neighbours = neighboursIn(graphsOf(topology).get(familyOf(address))!).get(address) ?? [];
    return compact({
      aliases: aliases.length > 0 ? aliases : undefined,
      neighbours: sortAddresses(neighbours),
    });
  };
}

function placeOf({ aliasOf, aliases, neighbours }: Sighting): Place | undefined {
  return aliasOf !== undefined || neighbours ? compact({ aliasOf, aliases, neighbours }) : undefined;
}

/** Returns the addresses of both lists in order, or undefined for none. */
export function union(these: string[] = [], those: string[] = []): string[] | undefined {
  return these.length + those.length > 0 ? sortAddresses(new Set([...these, ...those])) : undefined;
}

/** Returns an address's two sightings as one. `isNamed` says whether the latest topology names it. */
export function mergeSighting([known, later]: [Sighting | undefined, Sighting], isNamed: boolean): Sighting {
  if (!known) return later;
  const first = known.first < later.first ? known.first : later.first;
  // To be listed as an island is no sign of life.
  if (later.island && !known.island && known.aliasOf === undefined) {
    return { neighbours: [], ...known, first };
  }
  return compact({
    first,
    last: later.last,
    island: later.island,
    replaces: union(known.replaces, later.replaces),
    ...placeOf(later) ?? (isNamed ? undefined : placeOf(known)),
  });
}

/** Returns the sightings of both dumps, whose merged topology is `topology`. Who has left keeps its last place. */
export function mergeSightings(
  [earlier, later]: [Dump, Dump],
  topology: Topology | undefined,
): Map<string, Sighting> {
  const [before, named] = [namedBy(earlier.topology), namedBy(topology)];
  const seen = sightingsOf(earlier);
  const news = sightingsOf(later, (address) => before.has(address) && hasPath(seen.get(address)));
  const leaving = [...before].filter((address) => {
    const known = seen.get(address)!;
    return !placeOf(known) && (!named.has(address) || (hasPath(known) && !!news.get(address)?.island));
  });
  const went = new Map<string, string[]>();
  if (earlier.topology && leaving.length > 0) {
    const placeIn = placesIn(earlier.topology);
    for (const address of leaving) {
      const [known, place] = [seen.get(address)!, placeIn(address)];
      if (place.neighbours && !known.island) went.set(address, place.neighbours);
      seen.set(address, { ...known, ...place });
    }
  }
  const absent = [...seen].filter(([address, { neighbours, island }]) =>
    neighbours && !island && !hasPath(news.get(address))
  );
  for (const [address, sighting] of news) {
    const known = seen.get(address);
    const merged = mergeSighting([known, sighting], named.has(address));
    // Only a single crawl shows who came just as another went.
    const hasCome = went.size > 0 && !later.seen && (!known || known.island) && hasPath(merged);
    const graph = hasCome && topology ? graphsOf(topology).get(familyOf(address)) : undefined;
    const isBack = !later.seen && known?.neighbours && !known.island && hasPath(merged);
    const replaces = isBack
      ? union(
        merged.replaces,
        absent.flatMap(([other, { first }]) =>
          first > known.last && familyOf(other) === familyOf(address) ? other : []
        ),
      )
      : graph && wentBeside(neighboursIn(graph).get(address), went);
    seen.set(address, replaces ? { ...merged, replaces } : merged);
  }
  return seen;
}
