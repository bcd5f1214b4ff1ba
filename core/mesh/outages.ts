/** Routers that left together, as one cause: a router that dies takes those behind it out of the topology. */
import { sortAddresses } from "../model/address.ts";
import { groupBy, tally } from "../model/values.ts";
import type { Mesh, MeshRouter } from "./mesh.ts";

export interface Outage {
  /** Where the earlier links are known, the router nearest the rest of the mesh comes first. */
  routers: string[];
  /** From each router that had no link of its own to the rest of the mesh, to the one that it hung on. */
  behind: Map<string, string>;
}

/** A released dump has only each router's last visit for when it left, and a crawl's visits lie this close. */
const ONE_CRAWL = 3_600_000;

/** Each router that `starts` lead to, nearest first, and the start that it is nearest to. */
function spread(starts: string[], links: Map<string, Set<string>>): Map<string, string> {
  const reached = new Map(starts.map((id) => [id, id]));
  for (const [id, start] of reached) {
    for (const next of links.get(id) ?? []) if (!reached.has(next)) reached.set(next, start);
  }
  return reached;
}

/** Returns the outages among routers that left together. `neighbours` has, for each, those that it last had. */
export function outagesAmong(neighbours: Map<string, string[]>): Outage[] {
  const links = new Map(sortAddresses(neighbours.keys()).map((id) => [id, new Set<string>()]));
  for (const [id, own] of links) {
    for (const other of neighbours.get(id) ?? []) if (links.get(other)?.add(id)) own.add(other);
  }
  const told = new Set<string>();
  return [...links.keys()].flatMap((id): Outage[] => {
    if (told.has(id)) return [];
    const members = sortAddresses(spread([id], links).keys());
    for (const member of members) told.add(member);
    const heads = members.filter((member) => neighbours.get(member)?.some((other) => !links.has(other)));
    const hangsOn = spread(heads, links);
    const first = tally(hangsOn.values())[0]?.[0] ?? id;
    const behind = new Map([...hangsOn].filter(([router, head]) => router !== head));
    return [{ routers: [...spread([first], links).keys()], behind }];
  });
}

function lastSeenAt({ lastSeen }: MeshRouter): number {
  return lastSeen ? Date.parse(lastSeen) : 0;
}

/** Returns the mesh's gone routers by outage, the latest first. Without `linksKnown`, only their time joins them. */
export function outagesOf(mesh: Mesh): (Outage & { lastSeen?: string; linksKnown: boolean })[] {
  const gone = [...mesh.routers.values()].filter(({ state }) => state === "gone")
    .sort((a, b) => lastSeenAt(b) - lastSeenAt(a));
  let leader: MeshRouter | undefined;
  const unplaced = groupBy(
    gone.filter(({ lastNeighbours }) => !lastNeighbours),
    (router) => leader = leader && lastSeenAt(leader) - lastSeenAt(router) < ONE_CRAWL ? leader : router,
  );
  const placed = groupBy(gone.filter(({ lastNeighbours }) => lastNeighbours), ({ lastSeen }) => lastSeen);
  return [
    ...[...placed].flatMap(([lastSeen, routers]) =>
      outagesAmong(new Map(routers.map(({ id, lastNeighbours = [] }) => [id, lastNeighbours])))
        .map((outage) => ({ ...outage, lastSeen, linksKnown: true }))
    ),
    ...Array.from(unplaced, ([{ lastSeen }, routers]) => ({
      routers: sortAddresses(routers.map(({ id }) => id)),
      behind: new Map(),
      lastSeen,
      linksKnown: false,
    })),
  ].sort((a, b) => (b.lastSeen ?? "").localeCompare(a.lastSeen ?? "") || b.routers.length - a.routers.length);
}
