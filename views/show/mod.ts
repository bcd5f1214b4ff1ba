/** All that a mesh knows of one router. */
import { isUsable } from "../../core/graph/links.ts";
import { cutOffByRouter } from "../../core/mesh/cuts.ts";
import { isGateway, type MeshRouter, otherEnd } from "../../core/mesh/mesh.ts";
import { nextHop, routeOf } from "../../core/mesh/routes.ts";
import { sortAddresses } from "../../core/model/address.ts";
import { compact } from "../../core/model/values.ts";
import { soleHead } from "../../monitor/incidents/groups.ts";
import type { Incident } from "../../monitor/incidents/incident.ts";
import { outagesOf } from "../../monitor/outages.ts";
import type { MeshEvent, MeshWithPast } from "../../monitor/past.ts";
import { type CheckOptions, examine, type Finding } from "../check/mod.ts";
import { incidentObject } from "../incidents.ts";
import { type RouterObject, withOwner } from "../router.ts";

/** What `show --format json` prints; docs/list-and-show.md describes each field. */
export type Portrait = RouterObject & {
  /** From the router to its cheapest gateway; empty when it reaches none. */
  route: string[];
  /** The routers that its loss would cut off from every gateway, or has cut off. */
  dependents: string[];
  /** The routers whose route leads through it. */
  routedThrough: string[];
  /** Of a gone router: the one whose loss cut it off. */
  behind?: string;
  findings: Finding[];
  events?: MeshEvent[];
  /** The last ones that it had a part in. */
  incidents?: (Incident & { message: string })[];
};

const RECENT_EVENTS = 10;

function routedThrough(mesh: MeshWithPast, router: MeshRouter): string[] {
  const reached = [router.id];
  for (const id of reached) {
    for (const link of mesh.routers.get(id)?.links ?? []) {
      const other = otherEnd(link, id);
      if (nextHop(mesh, other) === link) reached.push(other);
    }
  }
  return sortAddresses(reached.slice(1));
}

/** Those that would reach no gateway without the router; where it has none itself, all but the largest piece. */
function dependentsOf(mesh: MeshWithPast, router: MeshRouter): string[] {
  if (!routeOf(mesh, router.id)) return cutOffByRouter(mesh, router.id).flatMap((piece) => piece.routers());
  const served = new Set([...mesh.routers.values()].filter(isGateway).map(({ id }) => id));
  for (const id of served) {
    if (id === router.id) continue;
    for (const link of mesh.routers.get(id)?.links.filter(isUsable) ?? []) served.add(otherEnd(link, id));
  }
  return routedThrough(mesh, router).filter((id) => !served.has(id));
}

/** Returns the router with its place in the mesh, its findings, and from a history its last events. */
export function portraitOf(mesh: MeshWithPast, router: MeshRouter, options: CheckOptions = {}): Portrait {
  const { id, state } = router;
  const outage = state === "gone" ? outagesOf(mesh).find(({ routers }) => routers.includes(id)) : undefined;
  const head = outage && soleHead(outage);
  const dependents = !outage
    ? dependentsOf(mesh, router)
    : head === id
    ? outage.routers.filter((other) => other !== id)
    : [];
  return compact({
    ...withOwner(mesh, router),
    route: routeOf(mesh, id)?.routers ?? [],
    dependents: sortAddresses(dependents),
    routedThrough: routedThrough(mesh, router),
    behind: head === id ? undefined : head,
    findings: examine(mesh, options).findings.filter(({ nodes }) => nodes.includes(id)),
    events: mesh.past?.events({ router: id }).slice(-RECENT_EVENTS),
    incidents: mesh.past?.incidents({ router: id }).slice(-RECENT_EVENTS).map((incident) =>
      incidentObject(mesh, incident)
    ),
  });
}
