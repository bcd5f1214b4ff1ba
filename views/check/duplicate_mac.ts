import { liveInterfaces } from "../../core/mesh/identity.ts";
import { factsOf, nameOf, presentRouters } from "../../core/mesh/mesh.ts";
import { groupBy } from "../../core/model/values.ts";
import type { Rule } from "./rule.ts";

/** Placeholders of interfaces without hardware, and VRRP's addresses, which routers share on purpose. */
const SHARED = /^(ff:ff:ff:ff:ff:ff|00:00:00:00:00:00|00:00:5e:00:0[12]:..)$/;

/** Finds a MAC on two routers. Bridges and VLANs repeat one within a router, which is no fault. */
export const duplicateMac: Rule = {
  name: "duplicate-mac",
  summary: "one MAC on two routers",
  advice: "Remove the MAC from the copied configuration, or set another: on one segment, both lose packets.",
  *find(mesh) {
    const claims = presentRouters(mesh).flatMap((router) =>
      Array.from(
        groupBy(liveInterfaces(factsOf(router)), ({ mac }) => mac),
        ([mac, on]) => ({ mac, router, on }),
      )
    );
    for (const [mac, holders] of groupBy(claims, ({ mac }) => mac)) {
      if (mac === undefined || SHARED.test(mac) || holders.length < 2) continue;
      yield {
        severity: "warning",
        message: `${mac} is on ${holders.length} routers`,
        nodes: holders.map(({ router }) => router.id),
        about: [mac],
        evidence: holders.map(({ router, on }) =>
          `${nameOf(mesh, router.id)}: on ${on.map(({ name }) => name).sort().join(", ")}`
        ),
      };
    }
  },
};
