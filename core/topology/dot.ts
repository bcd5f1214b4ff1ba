/** The graphs of olsrd's dot_draw plugin. */
import type { Link } from "../model/types.ts";
import { numberedLines } from "../text/decode.ts";
import { shorten } from "../text/format.ts";
import type { TopologyBuilder } from "./builder.ts";
import { readCost } from "./tables.ts";

const EDGE = /^"([^"]*)"\s*->\s*"([^"]*)"(.*)/;

/** Whether the text holds a directed graph in the DOT language. */
export function isDot(text: string): boolean {
  return /^[ \t]*digraph\b/im.test(text);
}

/**
 * Adds the first graph to `builder`: the plugin sends a further one after every change.
 * Returns whether that graph is closed.
 */
export function readDot(text: string, builder: TopologyBuilder): boolean {
  const edges: (Link & { style?: string })[] = [];
  let isClosed = false;
  let countsHops = false;
  for (const [number, raw] of numberedLines(text)) {
    const line = raw.trim();
    if ((isClosed = line.startsWith("}"))) break;
    if (!line.includes("->")) continue;
    const [, from = "", to = "", attributes = ""] = EDGE.exec(line) ?? [];
    const label = /label\s*=\s*"([^"]*)"/i.exec(attributes)?.[1]?.trim();
    // Only the asked router's own links have a style, and a dashed one leads to a neighbour that does not hear it.
    const style = /style\s*=\s*"?(\w+)/i.exec(attributes)?.[1]?.toLowerCase();
    if (label?.toUpperCase() === "HNA") {
      if (builder.network(to, from)) continue;
    } else if (from.trim() && to.trim()) {
      // From 0.5.6 on, 0.000 stands where there is no cost.
      const cost = label === "0.000" ? undefined : readCost(label);
      countsHops ||= label === "0.000" && !style;
      if (style) builder.asked(from);
      edges.push({ lastHop: from, destination: to, cost, style: cost ? undefined : style });
      continue;
    }
    builder.problem(`line ${number}`, `not an edge of dot_draw; skipped: ${shorten(line, 80)}`);
  }
  // Where hops are counted, olsrd calls all its own links infinite.
  countsHops &&= !edges.some(({ cost }) => cost);
  for (const { style, ...link } of edges) {
    builder.link({ ...link, cost: style === "dashed" ? null : style && countsHops ? undefined : link.cost });
  }
  return isClosed;
}
