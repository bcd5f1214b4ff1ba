import { macsOf } from "../../core/mesh/boxes.ts";
import { liveInterfaces } from "../../core/mesh/identity.ts";
import { factsOf, type MeshRouter, nameOf, presentRouters } from "../../core/mesh/mesh.ts";
import { addressKind, inNetwork, sortByAddress } from "../../core/model/address.ts";
import { DAY, type OkRecord } from "../../core/model/types.ts";
import { groupBy } from "../../core/model/values.ts";
import type { MeshWithPast } from "../../monitor/past.ts";
import { minuteOf } from "../words.ts";
import { announcements } from "./announced.ts";
import type { Finding, Rule } from "./rule.ts";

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

/** Two boxes that answer on one address are looked for in a month, and are a finding until one has been away for a week. */
const [LOOKED_AT, SHOWN_FOR] = [30 * DAY, 7 * DAY];

function describeBox(facts: OkRecord | undefined, ip: string): string | undefined {
  const own = liveInterfaces(facts).find(({ addresses }) => addresses.some((address) => address.ip === ip));
  const mac = own?.mac ?? macsOf(facts)[0];
  return mac && `MAC ${mac}`;
}

/** The topology shows one router where two have the same main address. Only the visits tell them apart. */
function* answeringInTurn({ past, byAddress }: MeshWithPast): Iterable<Omit<Finding, "rule" | "advice">> {
  for (const [ip, boxes] of past?.clashes(past.time - LOOKED_AT) ?? []) {
    const router = byAddress.get(ip);
    if (!router?.inTopology || past!.time - Date.parse(boxes[1].time) > SHOWN_FOR) continue;
    yield {
      severity: "error",
      message: `two routers answer on ${ip} in turn`,
      nodes: [router.id],
      about: [ip],
      evidence: boxes.map((box) =>
        [box.hostname, describeBox(box, ip), `last at ${minuteOf(box.time)}`].filter(Boolean).join(", ")
      ),
    };
  }
}

/** Finds an address on two routers. A private one counts only when a router announces it. */
export const duplicateAddress: Rule = {
  name: "duplicate-address",
  summary: "one address on two routers",
  advice: "Give each router an address of its own, or stop announcing a LAN that others use too.",
  *find(mesh) {
    yield* answeringInTurn(mesh);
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
          const facts = [name && `on ${name}`, how, describeBox(factsOf(router), ip)];
          return `${nameOf(mesh, router.id)}: ${facts.filter(Boolean).join(", ")}`;
        }),
      };
    }
  },
};
