/** From a dump to its mesh. */
import { foldLinks } from "../graph/links.ts";
import { showsPeers } from "../graph/peer_links.ts";
import { aliasesOf, linksOf, networksOf } from "../graph/tables.ts";
import { sightingsOf } from "../merge/sightings.ts";
import { sortAddresses, sortByAddress } from "../model/address.ts";
import { type Dump, type Link, timestamp } from "../model/types.ts";
import { compact, groupBy } from "../model/values.ts";
import { identify, idOf, type Listing } from "./identity.ts";
import { typesOf } from "./link_types.ts";
import { factsOf, type Mesh, type MeshRouter } from "./mesh.ts";
import { recordOf, stateOf } from "./state.ts";

function routerOf(listings: [Listing, ...Listing[]], dump: Dump): MeshRouter {
  const [main] = listings;
  const id = idOf(listings);
  const record = recordOf(listings, dump);
  const facts = factsOf({ record });
  const labels = listings.flatMap(({ id, addresses }) => [id, ...addresses])
    .flatMap((address) => dump.names && Object.hasOwn(dump.names, address) ? dump.names[address] ?? [] : []);
  const lastAliases = dump.seen?.[id]?.aliases ?? [];
  const others = groupBy(
    listings.flatMap(({ presence, addresses }) => addresses.map((address) => ({ presence, address }))),
    ({ presence, address }) =>
      address === id ? "main" : presence !== "left" || lastAliases.includes(address) ? "alias" : "former",
  );
  const addresses = (role: "alias" | "former") =>
    sortAddresses(others.get(role)?.map(({ address }) => address) ?? []);
  const times = listings.flatMap(({ span }) => span ?? []).filter((time) => time > 0);
  return compact({
    id,
    state: stateOf(main, record),
    // The name on a login page comes last, since it is often the factory's.
    hostname: facts?.hostname ?? labels.find(({ hostname }) => hostname)?.hostname ?? record?.hostname,
    location: facts?.location ?? labels.find(({ location, noLocation }) => location ?? noLocation)?.location,
    aliases: addresses("alias"),
    formerAddresses: addresses("former"),
    inTopology: main.presence === "named",
    island: listings.some(({ isIsland }) =>
          isIsland
        ) && listings.every(({ isIsland, span, wasAlias }) => isIsland || !span || wasAlias) || undefined,
    firstSeen: times.length > 0 ? timestamp(times.reduce((a, b) => Math.min(a, b))) : undefined,
    lastSeen: times.length > 0 ? timestamp(times.reduce((a, b) => Math.max(a, b))) : undefined,
    record,
    networks: [],
    links: [],
  });
}

/** The neighbours that a gone router last had: by the topology, or where that had no links, by its own word. */
function lastNeighbours(
  router: MeshRouter,
  { seen }: Dump,
  byAddress: Mesh["byAddress"],
): string[] | undefined {
  const listed = seen?.[router.id]?.neighbours;
  const addresses = listed?.length
    ? listed
    : factsOf(router)?.peers?.flatMap(({ address }) => address ?? []) ?? listed;
  const ids = addresses?.flatMap((address) => byAddress.get(address)?.id ?? []);
  return ids && sortAddresses(new Set(ids.filter((id) => id !== router.id)));
}

/** Returns the dump as a graph: each router once, and one link for each pair of neighbours. */
export function meshOf(dump: Dump): Mesh {
  const { topology = { links: [], aliases: {}, networks: [] } } = dump;
  const identified = identify(dump);
  const routers = new Map(identified.map((listings) => [idOf(listings), routerOf(listings, dump)]));
  // What olsrd still lists of a router without a path is that router's last word, and no longer true.
  const lost = new Set(
    identified.flat().flatMap(({ presence, addresses }) => presence === "left" ? addresses : []),
  );
  const byAddress: Mesh["byAddress"] = new Map();
  for (const router of routers.values()) {
    for (const address of [router.id, ...router.aliases, ...router.formerAddresses]) {
      byAddress.set(address, router);
    }
  }
  const at = (address: string): MeshRouter => byAddress.get(address)!;

  for (const [main, aliases] of aliasesOf(topology)) {
    // An alias that two routers claim belongs to the first, and is shown for both.
    const disputed = aliases.filter((alias) => at(alias) !== at(main));
    if (disputed.length > 0) at(main).aliases = sortAddresses(new Set([...at(main).aliases, ...disputed]));
  }
  for (
    const [router, rows] of groupBy(
      networksOf(topology).filter(({ gateway }) => !lost.has(gateway)),
      ({ gateway }) => at(gateway),
    )
  ) {
    const networks = [...new Set(rows.map(({ network }) => network))].sort();
    router.networks = sortByAddress(networks, (network) => network.split("/", 1)[0] ?? "");
  }
  for (const address of topology.routers ?? []) {
    if (!showsPeers(at(address).record)) at(address).linksUnknown = true;
  }
  for (const router of routers.values()) {
    const neighbours = router.state === "gone" ? lastNeighbours(router, dump, byAddress) : undefined;
    if (neighbours) router.lastNeighbours = neighbours;
  }

  // An infinite link to the rest stays, since it tells why the path is lost.
  const holds = ({ lastHop, destination, cost }: Link): boolean =>
    Number(lost.has(lastHop)) + Number(lost.has(destination)) <= Number(cost === null);
  const links = foldLinks(linksOf(topology).filter(holds), [...routers.keys()], {
    idOf: (address) => at(address).id,
    metric: topology.metric,
  });
  for (const link of links) {
    Object.assign(link, typesOf(link, byAddress));
    for (const end of [link.source, link.target]) at(end).links.push(link);
  }
  return compact({
    routers,
    byAddress,
    links,
    hasTopology: dump.topology !== undefined,
    asked: sortAddresses(new Set(topology.asked?.map((address) => at(address).id))),
    metric: topology.metric,
    seen: sightingsOf(dump),
  });
}
