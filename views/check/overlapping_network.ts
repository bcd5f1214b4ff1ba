import { isDefaultRoute, nameOf } from "../../core/mesh/mesh.ts";
import { prefixOf } from "../../core/model/prefix.ts";
import { groupBy } from "../../core/model/values.ts";
import { needsTopology, type Rule } from "./rule.ts";

/** Finds a network inside a wider one that another router announces. Of several wider ones, the narrowest counts. */
export const overlappingNetwork: Rule = {
  name: "overlapping-network",
  summary: "a router announces a part of another's network",
  advice: "Unless that is meant, renumber one: the narrower network takes all traffic for its addresses.",
  obstacle: needsTopology,
  *find(mesh) {
    const claims = [...mesh.routers.values()].flatMap(({ id, networks }) =>
      networks.filter((network) => !isDefaultRoute(network))
        .map((network) => ({ id, network, prefix: prefixOf(network) }))
    );
    const byPrefix = groupBy(claims, ({ prefix }) => prefix);
    for (const { id, network, prefix } of claims) {
      let owners: typeof claims | undefined;
      for (let length = prefix.length - 1; length > 0 && !owners; length--) {
        owners = byPrefix.get(prefix.slice(0, length));
      }
      if (!owners?.[0] || owners.some((owner) => owner.id === id)) continue;
      const wider = owners[0].network;
      yield {
        severity: "info",
        message: `${nameOf(mesh, id)} announces ${network}, a part of ${wider}`,
        nodes: [id, ...owners.map((owner) => owner.id)],
        about: [network, wider],
        evidence: owners.map((owner) => `${nameOf(mesh, owner.id)} announces ${wider}`),
      };
    }
  },
};
