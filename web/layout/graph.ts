/** The graph as the layouts see it: nodes are numbers, and each has a list of its neighbours. */

export type Graph = readonly (readonly number[])[];

/** The length that a link aims for. All other distances in a layout are measured against it. */
export const LINK_LENGTH = 40;

/** The graph of `size` nodes with these links. */
export function graphOf(size: number, links: Iterable<{ source: number; target: number }>): Graph {
  const graph = Array.from({ length: size }, (): number[] => []);
  for (const { source, target } of links) {
    graph[source]!.push(target);
    graph[target]!.push(source);
  }
  return graph;
}

/** The hops from the nearest of `starts` to each node that can be reached, nearest first. */
export function hopsFrom(graph: Graph, starts: readonly number[]): Map<number, number> {
  const hops = new Map(starts.map((node) => [node, 0]));
  // A map's iterator also visits what is added on the way, so the map is its own queue.
  for (const [node, distance] of hops) {
    for (const next of graph[node]!) if (!hops.has(next)) hops.set(next, distance + 1);
  }
  return hops;
}

/** The nodes of each connected part, the largest part first. */
export function partsOf(graph: Graph): number[][] {
  const seen = new Set<number>();
  const parts: number[][] = [];
  for (const start of graph.keys()) {
    if (seen.has(start)) continue;
    const part = [...hopsFrom(graph, [start]).keys()];
    for (const node of part) seen.add(node);
    parts.push(part);
  }
  return parts.sort((a, b) => b.length - a.length);
}

/** Whole parts of a graph as a graph of their own, whose node `i` is `nodes[i]`. */
export function subgraph(graph: Graph, nodes: readonly number[]): Graph {
  const places = new Map(nodes.map((node, place) => [node, place]));
  return nodes.map((node) => graph[node]!.map((next) => places.get(next)!));
}
