/** The only module that knows d3-force. Its chance comes from a fixed seed, so a mesh is always drawn alike. */
import { setImmediate } from "node:timers/promises";
// @ts-types="@types/d3-force"
import { forceLink, forceManyBody, forceSimulation, forceX, forceY } from "d3-force";
import type { Point } from "../data/types.ts";
import { type Graph, LINK_LENGTH } from "./graph.ts";

/** Steps times nodes and links. It bounds the time that a layout takes, whatever the size of the mesh. */
const WORK = 1_000_000;
const MOST_STEPS = 300;
const NODES_BETWEEN_PAUSES = 1000;

/** How many steps of `relax` each part of this graph may take. */
export function stepsFor(graph: Graph): number {
  const size = graph.reduce((total, neighbours) => total + 1 + neighbours.length / 4, 1);
  return Math.min(MOST_STEPS, Math.floor(WORK / size));
}

export interface RelaxOptions {
  /** Where each node starts. */
  points: readonly Point[];
  steps: number;
}

/** The points after links have pulled their ends together and nodes have pushed each other away. */
export async function relax(graph: Graph, { points, steps }: RelaxOptions): Promise<Point[]> {
  const nodes = points.map(([x, y]) => ({ x, y }));
  const links = graph.flatMap((neighbours, source) =>
    neighbours.filter((target) => target > source).map((target) => {
      // Where many routers all hear each other, as on one switch, they need more room.
      const crowd = Math.min(neighbours.length, graph[target]!.length);
      return { source, target, length: LINK_LENGTH * (0.4 + 0.25 * Math.sqrt(crowd)) };
    })
  );
  const simulation = forceSimulation(nodes).stop().alphaDecay(1 - 0.005 ** (1 / Math.max(steps, 1)));
  simulation
    .force("links", forceLink(links).distance(({ length }) => length))
    .force("repulsion", forceManyBody().theta(1.2).strength(-90))
    // Pulling harder from above and below gives the drawing the shape of a screen.
    .force("x", forceX().strength(0.035))
    .force("y", forceY().strength(0.055));
  for (let step = 0; step < steps; step++) {
    simulation.tick();
    // Each step makes much garbage, and collecting it as early as elsewhere would triple the time.
    if (step * nodes.length % NODES_BETWEEN_PAUSES < nodes.length) await setImmediate();
  }
  return nodes.map(({ x, y }) => [x, y]);
}
