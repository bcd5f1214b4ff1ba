/** A line for each difference, so that grep can pick them. Scripts read this, so its layout stays as it is. */
import { describeChange } from "../../core/mesh/changes.ts";
import { formatCost } from "../../core/mesh/mesh.ts";
import { printable } from "../../core/text/format.ts";
import type { Diff, NodeRef } from "./mod.ts";

type Line = [kind: string, text: string];

/** Returns a router as `192.0.2.1 (roof)`. */
export function node({ id, hostname }: NodeRef): string {
  return hostname === undefined ? id : `${id} (${hostname})`;
}

function link({ source, target }: { source: string; target: string }): string {
  return `${source} - ${target}`;
}

/** Returns the differences as text, without the notes; empty when there are none. */
export function formatDiff({ nodes, links }: Diff): string {
  const lines: Line[] = [
    ...nodes.came.map((each): Line => ["came", node(each)]),
    ...nodes.went.map((each): Line => ["went", node(each)]),
    ...nodes.failed.map((
      each,
    ): Line => ["failed", `${node(each)}: ${each.error.kind}: ${each.error.message}`]),
    ...nodes.recovered.map((each): Line => ["recovered", `${node(each)}: was ${each.error.kind}`]),
    ...nodes.changed.flatMap((each) =>
      each.changes.map((it): Line => ["changed", `${node(each)}: ${describeChange(it)}`])
    ),
    ...links.came.map(({ cost, ...ends }): Line => [
      "link came",
      link(ends) + (cost === undefined ? "" : `: cost ${formatCost(cost)}`),
    ]),
    ...links.went.map((each): Line => ["link went", link(each) + (each.infinite ? ": now infinite" : "")]),
    ...links.changed.map((each): Line => [
      "link cost",
      `${link(each)}: ${formatCost(each.old)} -> ${formatCost(each.new)}`,
    ]),
  ];
  return lines.map(([kind, text]) => `${kind.padEnd(10)} ${printable(text)}\n`).join("");
}
