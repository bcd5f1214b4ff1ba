/** The meshviewer.json of Freifunk's Meshviewer. */
import { isUsable, type MeshLink } from "../../core/graph/links.ts";
import {
  deliveryOf,
  factsOf,
  isGateway,
  latestVisit,
  type MeshRouter,
  readingsOf,
} from "../../core/mesh/mesh.ts";
import { addressKind, sortAddresses } from "../../core/model/address.ts";
import { answered, timestamp } from "../../core/model/types.ts";
import type { MeshWithPast } from "../../monitor/past.ts";
import { jsonDocument, uniqueNames } from "./shared.ts";

const LINK_KINDS = { radio: "wifi", tunnel: "vpn", cable: "other" };

/** Meshviewer's URLs take only letters, digits and dots in an id. */
function spellId(id: string): string {
  return id.replace(/[^A-Za-z\d.]/g, ".") || "unnamed";
}

/** Meshviewer shows each address as a link, so those that no other host can reach are left out. */
function addressesOf(router: MeshRouter): string[] {
  const own = factsOf(router)?.interfaces.flatMap(({ addresses }) => addresses.map(({ ip }) => ip)) ?? [];
  const announced = [router.id, ...router.aliases].filter((id) => addressKind(id) !== undefined);
  return sortAddresses(new Set([...announced, ...own.filter((ip) => addressKind(ip) === "public")]));
}

/** Both qualities are required. ETX is 1 / (LQ x NLQ); other metrics say nothing about loss. */
function qualityByCost({ cost, metric }: MeshLink): number {
  return cost && metric === undefined ? Math.min(1, Number((1 / Math.sqrt(cost)).toFixed(3))) : 1;
}

/** Returns the mesh as a meshviewer.json. `now` stands in for the time of a dump that has no record. */
export function toMeshviewer(mesh: MeshWithPast, now: Date): string {
  const idOf = uniqueNames(mesh, spellId);
  // Most rounds of `watch` on a small mesh read the topology, and visit nobody.
  const latest = timestamp(Math.max(latestVisit(mesh) ?? 0, mesh.past?.time ?? 0) || now.getTime());
  return jsonDocument({
    timestamp: latest,
    nodes: Array.from(mesh.routers.values(), (router) => {
      const { record, state } = router;
      const readings = readingsOf(router);
      const { total, free } = readings?.memory ?? {};
      const firmware = record?.firmware;
      // A router that routes is online, whatever its web server does.
      const routes = router.links.some(isUsable) || router.linksUnknown === true;
      const answers = !!record && answered(record) && state !== "stale" && state !== "gone";
      return {
        node_id: idOf(router.id),
        hostname: router.hostname ?? router.id,
        site: router.site,
        is_online: routes || answers,
        is_gateway: isGateway(router),
        firstseen: [router.firstSeen, record?.time, latest].filter(Boolean).sort()[0],
        lastseen: routes
          ? latest
          : (state === "gone" ? router.lastSeen : undefined) ?? record?.time ?? latest,
        // Meshviewer takes the time of the boot.
        uptime: readings?.uptime === undefined
          ? undefined
          : timestamp(Math.max(0, Date.parse(readings.time) - 1000 * readings.uptime)),
        loadavg: readings?.load,
        memory_usage: total && free !== undefined ? Number((1 - free / total).toFixed(3)) : undefined,
        // Meshviewer adds these up, and would show NaN without them.
        clients: 0,
        addresses: addressesOf(router),
        firmware: firmware && { base: firmware.type, release: firmware.version },
        model: factsOf(router)?.model,
        location: router.location,
      };
    }),
    links: mesh.links.filter(isUsable).map((link) => ({
      type: LINK_KINDS[link.type ?? "cable"],
      source: idOf(link.source),
      target: idOf(link.target),
      source_addr: link.source,
      target_addr: link.target,
      source_tq: deliveryOf(link).toTarget ?? qualityByCost(link),
      target_tq: deliveryOf(link).toSource ?? qualityByCost(link),
    })),
  });
}
