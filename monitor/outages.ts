/** The outages that a mesh shows: a history's open incidents, or where it has none for them, its gone routers in groups. */
import type { MeshRouter } from "../core/mesh/mesh.ts";
import { HOUR } from "../core/model/types.ts";
import { compact } from "../core/model/values.ts";
import { AT_ONCE, connectedParts, extentOf } from "./incidents/groups.ts";
import type { Extent, Incident, IncidentKind } from "./incidents/incident.ts";
import type { MeshWithPast } from "./past.ts";

/** Routers go by their ids in the mesh. */
export interface Outage extends Extent {
  /** Absent in a merged dump, which has no incidents. */
  incident?: Incident;
  /** When its first router was last up. */
  lastSeen?: string;
  /** A dump of release 1.0 does not say who had a link to whom. Only their time joins its routers. */
  linksKnown: boolean;
}

/** Returns a mesh's open incidents of one kind. */
export function openIncidents({ past }: MeshWithPast, kind: IncidentKind): Incident[] {
  return past?.open.filter((incident) => incident.kind === kind) ?? [];
}

/** Returns an incident's routers, heads and links by the ids that those have in the mesh now. */
export function extentIn({ byAddress }: MeshWithPast, { routers, heads, links, family }: Extent): Extent {
  const idOf = (address: string): string => byAddress.get(address)?.id ?? address;
  const idsOf = (
    addresses: string[],
  ): string[] => [...new Set(addresses.filter((each) => byAddress.has(each)).map(idOf))];
  return compact({
    routers: idsOf(routers),
    heads: idsOf(heads),
    links: links.map(([a, b]) => [idOf(a), idOf(b)]),
    family,
  });
}

function lastSeenAt({ lastSeen }: MeshRouter): number {
  return lastSeen ? Date.parse(lastSeen) : 0;
}

/** Splits routers wherever the next was last seen more than `gap` earlier. */
function byTimeOfLeaving(routers: MeshRouter[], gap: number): MeshRouter[][] {
  const groups: MeshRouter[][] = [];
  for (const router of routers.toSorted((a, b) => lastSeenAt(b) - lastSeenAt(a))) {
    const previous = groups.at(-1)?.at(-1);
    if (!previous || lastSeenAt(previous) - lastSeenAt(router) > gap) groups.push([]);
    groups.at(-1)!.push(router);
  }
  return groups;
}

function grouped({ routers }: MeshWithPast, gone: MeshRouter[]): Outage[] {
  const placed = byTimeOfLeaving(gone.filter(({ lastNeighbours }) => lastNeighbours), AT_ONCE).flatMap(
    (group) => {
      // A neighbour that went later was the way to the rest of the mesh, but none that had gone before.
      const wasUp = (id: string): boolean =>
        routers.get(id)!.state !== "gone" || lastSeenAt(routers.get(id)!) > lastSeenAt(group[0]!);
      return connectedParts(new Map(group.map(({ id, lastNeighbours = [] }) => [id, lastNeighbours])))
        .map((part) => ({ ...extentOf(part, wasUp), linksKnown: true }));
    },
  );
  // Such a dump has only each router's last visit for when it left, and a crawl's visits lie this close.
  const unplaced = byTimeOfLeaving(gone.filter(({ lastNeighbours }) => !lastNeighbours), HOUR)
    .map((group) => ({
      ...extentOf(new Map(group.map(({ id }) => [id, []])), () => false),
      linksKnown: false,
    }));
  return [...placed, ...unplaced];
}

/** Returns the outages that last, the latest first. */
export function outagesOf(mesh: MeshWithPast): Outage[] {
  const stored = openIncidents(mesh, "outage").map((incident) => ({
    ...extentIn(mesh, incident),
    incident,
    linksKnown: true,
  }))
    // The address of a dead router may have become another's alias.
    .filter(({ routers, family }) => family || routers.some((id) => mesh.routers.get(id)!.state === "gone"));
  const covered = new Set(stored.flatMap(({ routers }) => routers));
  const others = [...mesh.routers.values()].filter(({ id, state, island }) =>
    state === "gone" && !island && !covered.has(id)
  );
  return [...stored, ...grouped(mesh, others)].map((outage: Outage): Outage => {
    const first = mesh.routers.get(outage.routers[0] ?? "");
    // A router that is up in its other address family is seen all the time.
    return compact({
      ...outage,
      lastSeen: first?.state === "gone" ? first.lastSeen : outage.incident?.since,
    });
  }).sort((a, b) =>
    (b.lastSeen ?? "").localeCompare(a.lastSeen ?? "") || b.routers.length - a.routers.length
  );
}
