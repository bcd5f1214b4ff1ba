/** NetJSON's NetworkGraph, for OpenWISP (through netdiff) and netjsongraph.js. */
import { deliveryOf, factsOf, isUsable, type Mesh } from "../../core/mesh/mesh.ts";
import { jsonDocument, propertiesOf, uniqueNames } from "./shared.ts";

/** netjsongraph.js puts ids, labels and properties into its page as HTML, so no value may open a tag. */
function inert<T>(value: T): T | string {
  return typeof value === "string" ? value.replaceAll("<", "‹").replaceAll(">", "›") : value;
}

/** Returns the mesh as a NetworkGraph, without its infinite links. */
export function toNetjson(mesh: Mesh): string {
  const idOf = uniqueNames(mesh, inert);
  return jsonDocument({
    type: "NetworkGraph",
    protocol: "OLSR",
    // Required, but a mesh runs many versions of its daemon.
    version: "unknown",
    metric: inert(mesh.metric ?? "ETX"),
    nodes: Array.from(mesh.routers.values(), (router) => {
      const { hostname, location } = factsOf(router) ?? {};
      return {
        id: idOf(router.id),
        label: inert(hostname ?? router.id),
        local_addresses: [...new Set(router.aliases.map(inert))],
        properties: {
          ...Object.fromEntries(
            Object.entries(propertiesOf(router)).map(([key, value]) => [key, inert(value)]),
          ),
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
        properties: { link_quality: toSource, neighbor_link_quality: toTarget },
      };
    }),
  });
}
