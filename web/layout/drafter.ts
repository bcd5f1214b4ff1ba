/** Keeps a drawing still from one round of `watch` to the next, so that a reader finds each router where it was. */
import type { Layout, Point } from "../data/types.ts";
import { layOutByLinks } from "./by_links.ts";
import { type Graph, hopsFrom, LINK_LENGTH } from "./graph.ts";
import { beside } from "./sketch.ts";

/** Once more than this share of the links is new, the old drawing would mislead. */
const MOST_NEW_LINKS = 0.25;

interface Draft {
  /** The links that it was drawn for. */
  links: Set<string>;
  points: Map<string, Point>;
  captions: Layout["captions"];
}

function linksOf(graph: Graph, ids: readonly string[]): string[] {
  return graph.flatMap((others, node) => others.map((other) => `${ids[node]} ${ids[other]}`));
}

/** The old points, and for each new node one beside a neighbour; undefined if it has none with a point. */
function extend({ points: old }: Draft, { graph, ids }: { graph: Graph; ids: readonly string[] }) {
  const points = ids.map((id) => old.get(id));
  for (const node of hopsFrom(graph, [...ids.keys()].filter((node) => points[node])).keys()) {
    if (points[node]) continue;
    const anchor = graph[node]!.map((other) => points[other]).find((point) => point)!;
    points[node] = beside(anchor, { turn: node, distance: LINK_LENGTH * 0.7 });
  }
  return points.every((point) => point !== undefined) ? points : undefined;
}

export class Drafter {
  #last?: Draft;

  /** Returns a layout for the graph whose node `i` is the router `ids[i]`. */
  async draw(graph: Graph, ids: readonly string[]): Promise<Layout> {
    const [last, links] = [this.#last, linksOf(graph, ids)];
    const fresh = links.filter((link) => !last?.links.has(link));
    const kept = last && fresh.length <= links.length * MOST_NEW_LINKS && extend(last, { graph, ids });
    const { points, captions } = kept
      ? { points: kept, captions: last.captions }
      : await layOutByLinks(graph);
    this.#last = {
      links: kept ? last.links : new Set(links),
      points: new Map(points.map((point, node) => [ids[node]!, point])),
      captions,
    };
    return { points, captions };
  }
}
