/** A mesh's routers and links, as the page takes them. */
import type { MeshLink } from "../../core/graph/links.ts";
import { cutOffByLink, cutOffByRouter } from "../../core/mesh/cuts.ts";
import {
  deliveryOf,
  factsOf,
  firmwareOf,
  isGateway,
  type MeshRouter,
  otherEnd,
} from "../../core/mesh/mesh.ts";
import { nextHop } from "../../core/mesh/routes.ts";
import { isIp, isIpv6 } from "../../core/model/address.ts";
import { DAY } from "../../core/model/types.ts";
import { memoised } from "../../core/model/values.ts";
import type { MeshWithPast, Past } from "../../monitor/past.ts";
import { type Grade, type PageLink, type PageNode, type Period, ROUTER_FIELDS } from "./types.ts";

const placesOf = memoised((mesh: MeshWithPast) =>
  new Map(Array.from(mesh.routers.keys(), (id, place) => [id, place]))
);

function placeIn(mesh: MeshWithPast, address: string | undefined): number | undefined {
  const router = address === undefined ? undefined : mesh.byAddress.get(address);
  return router && placesOf(mesh).get(router.id);
}

/** Returns the places of the routers that have these addresses. */
export function placesIn(mesh: MeshWithPast, addresses: readonly string[]): number[] {
  return addresses.flatMap((address) => placeIn(mesh, address) ?? []);
}

function pageFirmware(router: MeshRouter): PageNode["firmware"] {
  const firmware = firmwareOf(router);
  const family = firmware?.name?.replace(/ (v?\d.*|nightly|snapshot)$/, "");
  return firmware && { ...firmware, family: family || firmware.type };
}

function periodsOf(past: Past, id: string): Period[] | undefined {
  const absences = past.absences(id);
  const periods = [1, 7, 30].map((days) => {
    const since = past.time - days * DAY;
    return { days, since, outages: absences.filter(({ to = Infinity }) => to > since).length };
  });
  if (periods.every(({ outages }) => outages === 0)) return undefined;
  return periods.map(({ since, ...period }) => ({ ...period, availability: past.availability(id, since) }));
}

/** Returns the routers, in address order. */
export function pageNodes(mesh: MeshWithPast): PageNode[] {
  return Array.from(mesh.routers.values(), (router): PageNode => {
    const kept = Object.fromEntries(ROUTER_FIELDS.map((field) => [field, router[field]]));
    const { id } = router;
    const [hop, pieces] = [nextHop(mesh, id), cutOffByRouter(mesh, id)];
    return {
      ...kept as Pick<MeshRouter, typeof ROUTER_FIELDS[number]>,
      firmware: pageFirmware(router),
      gateway: isGateway(router),
      url: isIp(id) ? `http://${isIpv6(id) ? `[${id}]` : id}/` : undefined,
      nextHop: hop && placeIn(mesh, otherEnd(hop, id)),
      cutsOff: pieces.length > 0 ? placesIn(mesh, pieces.map(({ neighbour }) => neighbour)) : undefined,
      peerNodes: factsOf(router)?.peers?.map(({ address }) => placeIn(mesh, address) ?? null),
      availability: mesh.past?.availability(id),
      periods: mesh.past && periodsOf(mesh.past, id),
    };
  });
}

/** The links that gone routers last had, each once. */
function lostLinks(mesh: MeshWithPast): PageLink[] {
  const links = new Map<string, PageLink>();
  for (const { id, lastNeighbours = [] } of mesh.routers.values()) {
    const own = placeIn(mesh, id)!;
    for (const other of placesIn(mesh, lastNeighbours)) {
      const [source, target] = [Math.min(own, other), Math.max(own, other)];
      links.set(`${source} ${target}`, { source, target, grade: "lost" });
    }
  }
  return [...links.values()];
}

/** Returns the links of the mesh, and then those that it has lost. */
export function pageLinks(mesh: MeshWithPast, gradeOf: (link: MeshLink) => Grade): PageLink[] {
  const pageLink = (link: MeshLink): PageLink => {
    const { cost, metric, type, forward, reverse } = link;
    const piece = cutOffByLink(mesh, link);
    return {
      source: placeIn(mesh, link.source)!,
      target: placeIn(mesh, link.target)!,
      grade: gradeOf(link),
      cost,
      metric,
      type,
      ...deliveryOf(link),
      costs: forward?.cost === reverse?.cost ? undefined : { source: forward?.cost, target: reverse?.cost },
      cutsOff: piece && placesIn(mesh, [piece.neighbour]),
      spares: link.spares?.map(pageLink),
    };
  };
  return [...mesh.links.map(pageLink), ...lostLinks(mesh)];
}
