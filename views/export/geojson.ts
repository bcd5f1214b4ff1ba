/** GeoJSON (RFC 7946): a point for each router with a location, and a line for each link between two. */
import { isUsable } from "../../core/graph/links.ts";
import type { Mesh } from "../../core/mesh/mesh.ts";
import type { Location } from "../../core/model/types.ts";
import { jsonDocument, propertiesOf } from "./shared.ts";

function position({ longitude, latitude }: Location): [number, number] {
  return [longitude, latitude];
}

/** A line that crosses the antimeridian is cut there, or it would be drawn round the world (section 3.1.9). */
function line(from: Location, to: Location): object {
  const span = Math.abs(from.longitude - to.longitude);
  if (span <= 180) return { type: "LineString", coordinates: [position(from), position(to)] };
  const edge = Math.sign(from.longitude) * 180;
  const share = Math.abs(edge - from.longitude) / (360 - span) || 0;
  const latitude = from.latitude + share * (to.latitude - from.latitude);
  return {
    type: "MultiLineString",
    coordinates: [[position(from), [edge, latitude]], [[-edge, latitude], position(to)]],
  };
}

/** Returns the mesh as a FeatureCollection, without infinite links and those within one place. */
export function toGeojson(mesh: Mesh): string {
  const locationOf = (id: string) => mesh.routers.get(id)?.location;
  const points = [...mesh.routers.values()].flatMap((router) => {
    const { id } = router;
    const location = locationOf(id);
    if (!location) return [];
    const properties = { kind: "node", id, name: router.hostname ?? id, ...propertiesOf(router) };
    return { type: "Feature", id, geometry: { type: "Point", coordinates: position(location) }, properties };
  });
  const lines = mesh.links.filter(isUsable).flatMap(({ source, target, cost, type }) => {
    const [from, to] = [locationOf(source), locationOf(target)];
    if (!from || !to || (from.latitude === to.latitude && from.longitude === to.longitude)) return [];
    return {
      type: "Feature",
      geometry: line(from, to),
      properties: { kind: "link", source, target, cost, type },
    };
  });
  return jsonDocument({ type: "FeatureCollection", features: [...points, ...lines] });
}
