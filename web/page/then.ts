/** The mesh that the graph draws while an incident is chosen. */
import type { Moment, PageIncident, PageLink } from "../data/types.ts";
import { join, type PageMesh } from "./mesh.ts";

function linksThen({ byId }: PageMesh, { routers, links }: Moment): PageLink[] {
  const places = routers.map(({ id = "" }) => byId.get(id)?.index);
  return links.flatMap(([one, other, grade, type]) => {
    const [source, target] = [places[one], places[other]];
    return source === undefined || target === undefined || source === target
      ? []
      : { source, target, grade, type };
  });
}

/**
 * Returns the mesh of the moment, or without one that of now, with what the incident has cost marked as lost. Every
 * node keeps its place. The marks are needed also with a moment: an outage can grow, and a blackout makes nobody gone.
 */
export function meshDuring(mesh: PageMesh, incident: PageIncident, moment: Moment | undefined): PageMesh {
  const isLoss = (incident.kind === "outage" || incident.kind === "blackout") && !incident.family;
  const lost = new Set(isLoss ? incident.routers : []);
  const then = moment && new Map(moment.routers.map((router) => [router.id, router]));
  const nodes = mesh.nodes.map(({ id, index, ...now }) => {
    const { state, gateway = false, longGone } = then?.get(id) ?? now;
    const isMissing = then && !then.has(id) && !lost.has(id);
    const own = lost.has(id) ? { state: "gone" as const } : { state, longGone };
    return { ...mesh.data.nodes[index]!, ...own, gateway, isMissing };
  });
  const pairOf = (ends: (number | undefined)[]) => ends.toSorted().join();
  const links = new Map(
    (moment ? linksThen(mesh, moment) : mesh.data.links ?? []).map((link): [string, PageLink] => [
      pairOf([link.source, link.target]),
      [link.source, link.target].some((end) => lost.has(nodes[end]!.id)) ? { ...link, grade: "lost" } : link,
    ]),
  );
  for (const ends of incident.links) {
    const [source, target] = ends.map((id) => mesh.byId.get(id)?.index);
    if (source === undefined || target === undefined) continue;
    links.set(pairOf([source, target]), { source, target, grade: "lost" });
  }
  return join({ ...mesh.data, nodes, links: [...links.values()], findings: [] });
}
