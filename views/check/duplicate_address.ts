import { liveInterfaces } from "../../core/mesh/identity.ts";
import { factsOf, type MeshRouter, nameOf, presentRouters } from "../../core/mesh/mesh.ts";
import { addressKind, inNetwork, sortByAddress } from "../../core/model/address.ts";
import { groupBy } from "../../core/model/values.ts";
import { announcements } from "./announced.ts";
import type { Rule } from "./rule.ts";

/** Carrier-grade NAT, DS-Lite and site-local addresses repeat from uplink to uplink, as private ones do. */
const REUSED = ["100.64.0.0/10", "192.0.0.0/29", "fec0::/10"].map(inNetwork);

interface Claim {
  ip: string;
  router: MeshRouter;
  interface?: string;
  announced(ip: string): string | undefined;
}

function claimsOf(router: MeshRouter): Claim[] {
  const places = new Map<string, string | undefined>(
    [router.id, ...router.aliases].map((ip) => [ip, undefined]),
  );
  for (const { name, addresses } of liveInterfaces(factsOf(router))) {
    for (const { ip } of addresses) places.set(ip, name);
  }
  const announced = announcements(router);
  return Array.from(places, ([ip, name]) => ({ ip, router, interface: name, announced }));
}

/** Finds an address on two routers. A private one counts only when a router announces it. */
export const duplicateAddress: Rule = {
  name: "duplicate-address",
  summary: "one address on two routers",
  advice: "Give each router an address of its own, or stop announcing a LAN that others use too.",
  *find(mesh) {
    const byIp = groupBy(presentRouters(mesh).flatMap(claimsOf), ({ ip }) => ip);
    const shared = [...byIp].filter(([, claims]) => claims.length > 1);
    for (const [ip, claims] of sortByAddress(shared, ([ip]) => ip)) {
      const kind = addressKind(ip);
      if (kind !== "public" && kind !== "private") continue;
      const isPublic = kind === "public" && !REUSED.some((contains) => contains(ip));
      const announcers = claims.filter(({ announced }) => announced(ip)).length;
      if (!isPublic && announcers === 0) continue;
      yield {
        // With one announcer the mesh's routes are right, and only the other holders cannot reach it.
        severity: isPublic || announcers > 1 ? "error" : "warning",
        message: `${ip} is on ${claims.length} routers`,
        nodes: claims.map(({ router }) => router.id),
        about: [ip],
        evidence: claims.map(({ router, interface: name, announced }) => {
          const how = announced(ip) ?? (mesh.hasTopology ? "not announced" : undefined);
          return `${nameOf(mesh, router.id)}: ${[name && `on ${name}`, how].filter(Boolean).join(", ")}`;
        }),
      };
    }
  },
};
