/** NetJSON's NetworkGraph, for OpenWISP (through netdiff) and netjsongraph.js. */
import { isUsable } from "../../core/graph/links.ts";
import { deliveryOf, type Mesh } from "../../core/mesh/mesh.ts";
import { inert, jsonDocument, propertiesOf, uniqueNames } from "./shared.ts";

/** Returns the mesh as a NetworkGraph, without its infinite links. */
export function toNetjson(mesh: Mesh): string {
  const idOf = uniqueNames(mesh, inert);
  return jsonDocument({
    type: "NetworkGraph",
    protocol: "OLSR",
    // Required, but a mesh runs many versions of its daemon.
    version: "unknown",
    metric: mesh.metric ?? "ETX",
    nodes: Array.from(mesh.routers.values(), (router) => {
      const { id, hostname, location, aliases } = router;
      return {
        id: idOf(id),
        label: hostname ?? id,
        local_addresses: [...new Set(aliases.map(inert))],
        properties: {
          ...propertiesOf(router),
          location: location && { lat: location.latitude, lng: location.longitude },
        },
      };
    }),
    links: mesh.links.filter(isUsable).map((link) => {
      const { toSource, toTarget } = deliveryOf(link);
      return {
        source: idOf(link.source),
        target: idOf(link.target),
        // Required; 1 is the schema's default.
        cost: link.cost ?? 1,
        properties: {
          link_quality: toSource,
          neighbor_link_quality: toTarget,
          type: link.type,
          metric: mesh.metric ? undefined : link.metric,
        },
      };
    }),
  });
}
