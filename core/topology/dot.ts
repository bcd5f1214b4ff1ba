/** The graphs of olsrd's dot_draw plugin. */
import { numberedLines } from "../text/decode.ts";
import { shorten } from "../text/format.ts";
import type { TopologyBuilder } from "./builder.ts";
import { readCost } from "./tables.ts";

const EDGE = /^"([^"]*)"\s*->\s*"([^"]*)"(.*)/;

/** Whether the text holds a directed graph in the DOT language. */
export function isDot(text: string): boolean {
  return /^[ \t]*digraph\b/im.test(text);
}

/** Adds the first graph to `builder`: the plugin sends a further one after every change. */
export function readDot(text: string, builder: TopologyBuilder): void {
  let last = 0;
  for (const [number, raw] of numberedLines(text)) {
    const line = raw.trim();
    if (line.startsWith("}")) return;
    last = number;
    if (!line.includes("->")) continue;
    const [, from = "", to = "", attributes = ""] = EDGE.exec(line) ?? [];
    const label = /label\s*=\s*"([^"]*)"/i.exec(attributes)?.[1]?.trim();
    // From 0.5.6 on, 0.000 stands at a neighbour to which the router has no best link: that is no cost.
    const cost = label === "0.000" ? undefined : readCost(label);
    const added = label?.toUpperCase() === "HNA"
      ? builder.network(to, from)
      : builder.link({ lastHop: from, destination: to, cost });
    if (!added) builder.problem(`line ${number}`, `not an edge of dot_draw; skipped: ${shorten(line, 80)}`);
  }
  builder.problem(`line ${last}`, "the graph is cut off here, so links may be missing");
}
