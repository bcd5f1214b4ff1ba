/** Merging topologies: the latest of each address family is kept, and a note of every address that one has named. */
import {
  aliasesOf,
  type Family,
  familyOf,
  linksOf,
  namedBy,
  networksOf,
  withSharedMetric,
} from "../graph/tables.ts";
import type { Dump, Sighting, Tables, Topology } from "../model/types.ts";
import { compact } from "../model/values.ts";
import { type Place, placesIn, sightingsOf } from "./sightings.ts";

/** Returns the families that a topology has rows of. */
export function familiesOf(topology: Topology): Set<Family> {
  return new Set([
    ...linksOf(topology).map(({ lastHop }) => lastHop),
    ...aliasesOf(topology).map(([main]) => main),
    ...networksOf(topology).map(({ gateway }) => gateway),
    ...topology.routers ?? [],
  ].map(familyOf));
}

/** The rows of the first for which `keeps` holds, and all rows of the second. Each link names its own metric. */
function joinTables(
  both: (Tables & { metric?: string } | undefined)[],
  keeps: (id: string) => boolean,
): Tables {
  const parts = both.flatMap((tables, place) =>
    tables ? { ...tables, has: place === 0 ? keeps : () => true } : []
  );
  return {
    links: parts.flatMap(({ links, metric, has }) =>
      links.filter(({ lastHop }) => has(lastHop)).map((link) =>
        compact({ ...link, metric: link.metric ?? metric })
      )
    ),
    aliases: Object.fromEntries(
      parts.flatMap(({ aliases, has }) => Object.entries(aliases).filter(([id]) => has(id))),
    ),
    networks: parts.flatMap(({ networks, has }) => networks.filter(({ gateway }) => has(gateway))),
  };
}

/** Returns the later topology, with the earlier one's rows of a family that it does not have. */
export function latestTopology(
  earlier: Topology | undefined,
  later: Topology | undefined,
): Topology | undefined {
  if (!earlier || !later) return later ?? earlier;
  const renewed = familiesOf(later);
  if ([...familiesOf(earlier)].every((family) => renewed.has(family))) return later;
  if (renewed.size === 0) return earlier;
  const keeps = (id: string): boolean => !renewed.has(familyOf(id));
  const tables = joinTables([earlier, later], keeps);
  const own = joinTables([earlier, later].map(({ own, metric }) => own && { ...own, metric }), keeps);
  const routers = [...earlier.routers?.filter(keeps) ?? [], ...later.routers ?? []];
  return withSharedMetric(compact({
    ...tables,
    own: familiesOf(own).size > 0 ? own : undefined,
    routers: routers.length > 0 ? routers : undefined,
  }));
}

function placeOf({ first: _, last: __, ...place }: Sighting): Place | undefined {
  return place.aliasOf !== undefined || place.neighbours ? place : undefined;
}

/** Returns the sightings of both dumps, whose merged topology is `topology`. Who has left keeps its last place. */
export function mergeSightings(
  [earlier, later]: [Dump, Dump],
  topology: Topology | undefined,
): Map<string, Sighting> {
  const [before, named] = [namedBy(earlier.topology), namedBy(topology)];
  const seen = sightingsOf(earlier, before);
  const leaving = [...before].filter((address) => !named.has(address));
  if (earlier.topology && leaving.length > 0) {
    const placeIn = placesIn(earlier.topology);
    for (const address of leaving) seen.set(address, { ...seen.get(address)!, ...placeIn(address) });
  }
  for (const [address, sighting] of sightingsOf(later, later.topology === topology ? named : undefined)) {
    const known = seen.get(address) ?? sighting;
    seen.set(address, {
      first: known.first < sighting.first ? known.first : sighting.first,
      last: sighting.last,
      ...!named.has(address) && (placeOf(sighting) ?? placeOf(known)),
    });
  }
  return seen;
}
