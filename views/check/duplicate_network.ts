import { isDefaultRoute, nameOf } from "../../core/mesh/mesh.ts";
import { groupBy } from "../../core/model/values.ts";
import { needsTopology, type Rule } from "./rule.ts";

/** Finds a network that several gateways announce, the default route aside. */
export const duplicateNetwork: Rule = {
  name: "duplicate-network",
  summary: "one network announced by several gateways",
  advice: "Unless all of them lead to the same hosts, renumber one: traffic goes to whichever is nearest.",
  obstacle: needsTopology,
  *find(mesh) {
    const claims = [...mesh.routers.values()].flatMap((router) =>
      router.networks.map((network) => ({ network, router }))
    );
    for (const [network, gateways] of groupBy(claims, ({ network }) => network)) {
      if (isDefaultRoute(network) || gateways.length < 2) continue;
      yield {
        severity: "warning",
        message: `${network} is announced by ${gateways.length} gateways`,
        nodes: gateways.map(({ router }) => router.id),
        about: [network],
        evidence: gateways.map(({ router }) => `${nameOf(mesh, router.id)} announces it`),
      };
    }
  },
};
