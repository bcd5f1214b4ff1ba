/** The mesh as it was when an incident began. */
import { isGateway } from "../../core/mesh/mesh.ts";
import type { MeshWithPast, Past } from "../../monitor/past.ts";
import type { CheckOptions } from "../../views/check/mod.ts";
import { costScale } from "./costs.ts";
import { pageLinks } from "./graph.ts";
import { isLongAgo } from "./incidents.ts";
import type { Moment, PageIncident } from "./types.ts";

/** Of all moments in a file together. Each takes about twenty bytes, and a read of the history. */
const ROUTERS_AND_LINKS_IN_A_FILE = 20_000;
const MOMENTS_IN_A_FILE = { least: 3, most: 50 };

/** Returns the state of the time at which an incident began, under the ids of `mesh`. */
export function momentOf(
  mesh: MeshWithPast & { past: Past },
  incident: PageIncident,
  check: CheckOptions = {},
): Moment {
  const now = new Date(incident.since ?? mesh.past.time);
  const then = mesh.past.meshAt(now.getTime());
  return {
    incident,
    routers: Array.from(then.routers.values(), (router) => ({
      id: mesh.byAddress.get(router.id)?.id,
      state: router.state,
      gateway: isGateway(router) || undefined,
      longGone: router.state === "gone" && isLongAgo(router.lastSeen, { ...check, now }) || undefined,
    })),
    links: pageLinks(then, costScale(then).gradeOf).map(({ source, target, grade, type }) =>
      type ? [source, target, grade, type] : [source, target, grade]
    ),
  };
}

/** Returns the moments that a file has room for: of the newest incidents, and of a router's repeated ones last. */
export function momentsInAFile(
  mesh: MeshWithPast & { past: Past },
  incidents: PageIncident[],
  check?: CheckOptions,
): Moment[] {
  const { least, most } = MOMENTS_IN_A_FILE;
  const room = ROUTERS_AND_LINKS_IN_A_FILE / (mesh.routers.size + mesh.links.length);
  const seen = new Set<string>();
  const firsts = incidents.filter(({ kind, heads }) => seen.size < seen.add(`${kind} ${heads}`).size);
  return [...new Set([...firsts, ...incidents])].slice(0, Math.min(Math.max(room, least), most))
    .map((incident) => momentOf(mesh, incident, check));
}
