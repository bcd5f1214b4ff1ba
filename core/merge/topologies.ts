/** Merging topologies: the latest of each address family is kept. */
import { aliasesOf, type Family, familyOf, linksOf, networksOf, withSharedMetric } from "../graph/tables.ts";
import type { Tables, Topology } from "../model/types.ts";
import { compact } from "../model/values.ts";

/** Returns the families that a topology has rows of. */
export function familiesOf(topology: Topology): Set<Family> {
  return new Set([
    ...linksOf(topology).map(({ lastHop }) => lastHop),
    ...aliasesOf(topology).map(([main]) => main),
    ...networksOf(topology).map(({ gateway }) => gateway),
    ...topology.routers ?? [],
    ...topology.asked ?? [],
  ].map(familyOf));
}

/** Whether a row is taken from the earlier of two topologies, by the routers that it is about. */
type Keeps = (...ids: [string, string?]) => boolean;

/** The rows of the first for which `keeps` holds, and the other rows of the second. Each link names its own metric. */
function joinTables(
  both: (Tables & { metric?: string } | undefined)[],
  keeps: Keeps,
): Tables {
  const parts = both.flatMap((tables, index) =>
    tables ? { ...tables, has: (...ids: Parameters<Keeps>) => keeps(...ids) === (index === 0) } : []
  );
  return {
    links: parts.flatMap(({ links, metric, has }) =>
      links.filter(({ lastHop, destination }) => has(lastHop, destination)).map((link) =>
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
  return joinTopologies([earlier, later], (id) => !renewed.has(familyOf(id)));
}

/** Returns the later topology, but with the earlier one's rows where `keeps` holds. */
export function joinTopologies([earlier, later]: [Topology, Topology], keeps: Keeps): Topology {
  const tables = joinTables([earlier, later], keeps);
  const own = joinTables([earlier, later].map(({ own, metric }) => own && { ...own, metric }), keeps);
  const joined = (field: "routers" | "asked"): string[] | undefined => {
    const ids = [
      ...earlier[field]?.filter((id) => keeps(id)) ?? [],
      ...later[field]?.filter((id) => !keeps(id)) ?? [],
    ];
    return ids.length > 0 ? ids : undefined;
  };
  return withSharedMetric(compact({
    ...tables,
    own: familiesOf(own).size > 0 ? own : undefined,
    routers: joined("routers"),
    asked: joined("asked"),
    showsNetworks: tables.networks.length === 0 ? later.showsNetworks : undefined,
  }));
}
