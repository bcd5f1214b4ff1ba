/** Routers that left together, as one cause: a router that dies takes those behind it out of the topology. */
import { sortAddresses } from "../model/address.ts";
import { tally } from "../model/values.ts";
import type { Mesh, MeshRouter } from "./mesh.ts";

export interface Outage {
  /** Where the earlier links are known, the router nearest the rest of the mesh comes first. */
  routers: string[];
  /** From each router that had no link of its own to the rest of the mesh, to the one that it hung on. */
  behind: Map<string, string>;
}

/** A released dump has only each router's last visit for when it left, and a crawl's visits lie this close. */
const ONE_CRAWL = 3_600_000;

/**
 * How long olsrd can take to forget all routers of one outage, in milliseconds. It drops the link to a dead router
 * within seconds, but lists those behind it as an island until their last messages expire, one by one.
 */
export const LINGERING = 15 * 60_000;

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

/** Splits routers, of which the latest comes first, wherever the next was last seen more than `gap` earlier. */
function byTimeOfLeaving(routers: MeshRouter[], gap: number): MeshRouter[][] {
  const groups: MeshRouter[][] = [];
  for (const [place, router] of routers.entries()) {
    if (place === 0 || lastSeenAt(routers[place - 1]!) - lastSeenAt(router) > gap) groups.push([]);
    groups.at(-1)!.push(router);
  }
  return groups;
}

/** Returns the outages among gone routers that left together, by their `lastNeighbours`. */
export function outagesOfGroup(mesh: Mesh, group: MeshRouter[]): Outage[] {
  const members = new Set(group);
  return outagesAmong(
    new Map(group.map((router) => {
      // A neighbour that had left before is no way to the rest of the mesh.
      const counts = (other: MeshRouter): boolean =>
        members.has(other) || other.state !== "gone" || lastSeenAt(other) > lastSeenAt(router);
      return [router.id, router.lastNeighbours?.filter((id) => counts(mesh.routers.get(id)!)) ?? []];
    })),
  );
}

/** Returns the mesh's gone routers by outage, the latest first. Without `linksKnown`, only their time joins them. */
export function outagesOf(mesh: Mesh): (Outage & { lastSeen?: string; linksKnown: boolean })[] {
  const gone = [...mesh.routers.values()].filter(({ state }) => state === "gone")
    .sort((a, b) => lastSeenAt(b) - lastSeenAt(a));
  const placed = byTimeOfLeaving(gone.filter(({ lastNeighbours }) => lastNeighbours), LINGERING)
    .flatMap((group) => outagesOfGroup(mesh, group))
    .map((outage) => ({
      ...outage,
      lastSeen: mesh.routers.get(outage.routers[0]!)?.lastSeen,
      linksKnown: true,
    }));
  const unplaced = byTimeOfLeaving(gone.filter(({ lastNeighbours }) => !lastNeighbours), ONE_CRAWL)
    .map((group) => ({
      routers: sortAddresses(group.map(({ id }) => id)),
      behind: new Map(),
      lastSeen: group[0]?.lastSeen,
      linksKnown: false,
    }));
  return [...placed, ...unplaced]
    .sort((a, b) =>
      (b.lastSeen ?? "").localeCompare(a.lastSeen ?? "") || b.routers.length - a.routers.length
    );
}
