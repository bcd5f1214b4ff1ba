import type { Layout, Point } from "../data/types.ts";
import { relax, stepsFor } from "./forces.ts";
import { type Graph, LINK_LENGTH, partsOf, subgraph } from "./graph.ts";
import { type Drawing, pack } from "./pack.ts";
import { sketch } from "./sketch.ts";

/** Each connected part of the graph, drawn by itself. */
async function drawParts(graph: Graph): Promise<Drawing[]> {
  const steps = stepsFor(graph);
  const drawings: Drawing[] = [];
  for (const nodes of partsOf(graph)) {
    const part = subgraph(graph, nodes);
    const points = nodes.length <= 2
      ? nodes.map((_, i): Point => [i * LINK_LENGTH, 0])
      : await relax(part, { points: sketch(part), steps });
    drawings.push({ nodes, points });
  }
  return drawings;
}

/** The largest part of the mesh, with the parts that are split off and then the lone nodes in rows below it. */
export async function layOutByLinks(graph: Graph): Promise<Layout> {
  const drawings = await drawParts(graph);
  const [main, ...splitOff] = drawings.filter(({ nodes }) => nodes.length > 1);
  return pack([
    { caption: "Split off", drawings: splitOff },
    { caption: "No known links", drawings: drawings.filter(({ nodes }) => nodes.length === 1) },
  ], main ?? { nodes: [], points: [] });
}
