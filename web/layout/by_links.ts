import type { Layout } from "../data/types.ts";
import { relax, stepsFor } from "./forces.ts";
import { type Graph, LINK_LENGTH, partsOf, subgraph } from "./graph.ts";
import { type Drawing, pack } from "./pack.ts";
import { sketch } from "./sketch.ts";

/** Each of these connected parts of the graph, drawn by itself. */
export function drawParts(graph: Graph, parts: number[][]): Drawing[] {
  const steps = stepsFor(graph);
  return parts.map((nodes): Drawing => {
    if (nodes.length <= 2) return { nodes, points: nodes.map((_, i) => [i * LINK_LENGTH, 0]) };
    const part = subgraph(graph, nodes);
    return { nodes, points: relax(part, { points: sketch(part), steps }) };
  });
}

/** The largest part of the mesh, with the parts that are split off and then the lone nodes in rows below it. */
export function layOutByLinks(graph: Graph): Layout {
  const drawings = drawParts(graph, partsOf(graph));
  const [main, ...splitOff] = drawings.filter(({ nodes }) => nodes.length > 1);
  return pack([
    { caption: "Split off", drawings: splitOff },
    { caption: "No known links", drawings: drawings.filter(({ nodes }) => nodes.length === 1) },
  ], { main: main ?? { nodes: [], points: [] } });
}
