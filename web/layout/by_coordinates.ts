import type { Location } from "../../core/model/types.ts";
import type { Layout, Point } from "../data/types.ts";
import { drawParts } from "./by_links.ts";
import { relax, stepsFor } from "./forces.ts";
import { type Graph, hopsFrom, LINK_LENGTH, partsOf, subgraph } from "./graph.ts";
import { boxOf, pack } from "./pack.ts";
import { unstack } from "./sketch.ts";

const METRES_PER_DEGREE = 111_195;
/** The least that the map spans, so that routers on one roof do not fill it. */
const LEAST_METRES = 200;

function quantile(values: number[], share: number): number {
  return values.toSorted((a, b) => a - b)[Math.floor((values.length - 1) * share)]!;
}

/** Metres east and south of the middle of the mesh. Over a town or a region, the earth is flat enough. */
function project(locations: Location[]): Point[] {
  const north = quantile(locations.map(({ latitude }) => latitude), 0.5);
  const east = quantile(locations.map(({ longitude }) => longitude), 0.5);
  const narrowing = Math.cos(north * Math.PI / 180);
  return locations.map(({ latitude, longitude }) => [
    ((longitude - east + 540) % 360 - 180) * narrowing * METRES_PER_DEGREE,
    (north - latitude) * METRES_PER_DEGREE,
  ]);
}

/** Which points are far from all the rest, as when an owner has swapped latitude and longitude. */
function findStrays(points: Point[]): boolean[] {
  const distances = points.map(([x, y]) => Math.hypot(x, y));
  const reach = Math.max(quantile(distances, 0.8) * 8, 20_000);
  return distances.map((distance) => distance > reach);
}

/** A point for each node: its own if it is `known`, or else that of the nearest node with one. */
function borrowPoints(graph: Graph, known: ReadonlyMap<number, Point>): Map<number, Point> {
  const points = new Map(known);
  for (const node of hopsFrom(graph, [...known.keys()]).keys()) {
    if (!points.has(node)) points.set(node, points.get(graph[node]!.find((next) => points.has(next))!)!);
  }
  return points;
}

/**
 * A map with north at the top, or undefined when no node has a location. Nodes without one lie near their
 * neighbours; parts of the mesh without any go below the map.
 */
export async function layOutByCoordinates(
  graph: Graph,
  locations: (Location | undefined)[],
): Promise<Layout | undefined> {
  const located = [...locations.keys()].filter((node) => locations[node]);
  if (located.length === 0) return undefined;
  const metres = project(located.map((node) => locations[node]!));
  const strays = findStrays(metres);
  const { width, height } = boxOf(metres.filter((_, i) => !strays[i]));
  const metresPerUnit = Math.max(width, height, LEAST_METRES) / (LINK_LENGTH * 2 * Math.sqrt(graph.length));
  const exact = metres.map(([x, y]): Point => [x / metresPerUnit, y / metresPerUnit]);
  const known = new Map(unstack(exact, LINK_LENGTH / 10).map((point, i) => [located[i]!, point]));

  // The located nodes come first in `borrowed`, so node `i` of the map is `located[i]`.
  const borrowed = borrowPoints(graph, known);
  const nodes = [...borrowed.keys()];
  const start = unstack([...borrowed.values()], LINK_LENGTH / 4).map((point, i) =>
    known.get(nodes[i]!) ?? point
  );
  const steps = nodes.length > located.length ? Math.ceil(stepsFor(graph) / 3) : 0;
  const points = await relax(subgraph(graph, nodes), {
    points: start,
    steps,
    pinned: new Set(located.keys()),
  });

  const reach = boxOf(exact.filter((_, i) => !strays[i]));
  const margin = Math.max(reach.width, reach.height, LINK_LENGTH * 10);
  const inView = ([x, y]: Point) => Math.max(Math.abs(x), Math.abs(y)) <= margin * 1.5;
  const lost = partsOf(graph).filter((part) => !borrowed.has(part[0]!));
  const layout = pack([{ caption: "No coordinates", drawings: await drawParts(graph, lost) }], {
    main: { nodes, points },
    box: boxOf(points.filter(inView)),
  });
  const away = new Set(nodes.filter((_, i) => !inView(points[i]!)));
  const focus = away.size > 0 ? [...graph.keys()].filter((node) => !away.has(node)) : undefined;
  return { ...layout, focus, metresPerUnit };
}
