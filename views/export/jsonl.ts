/** JSON Lines: a router a line, for jq. */
import { deliveryOf, type Mesh, otherEnd, stateOf } from "../../core/mesh/mesh.ts";
import { toJson } from "../../core/text/format.ts";

/** Returns each router's record as the dump has it, with its place in the topology. */
export function toJsonl(mesh: Mesh): string {
  return Array.from(mesh.routers.values(), (router) => {
    const { id, aliases, networks, record } = router;
    const neighbours = router.links.map((link) => {
      const { toSource, toTarget } = deliveryOf(link);
      const [lq, nlq] = link.source === id ? [toSource, toTarget] : [toTarget, toSource];
      return { id: otherEnd(link, id), lq, nlq, cost: link.cost };
    });
    return `${toJson({ id, state: stateOf(router), ...record, aliases, networks, neighbours })}\n`;
  }).join("");
}
