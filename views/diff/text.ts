/** A line for each difference, so that grep can pick them. Scripts read this, so its layout stays as it is. */
import { describeChange } from "../../core/mesh/changes.ts";
import { formatCost, type Mesh, nameOf } from "../../core/mesh/mesh.ts";
import { printable } from "../../core/text/format.ts";
import type { Diff, NodeRef } from "./mod.ts";

type Line = [kind: string, text: string];

/** Returns a router as `192.0.2.1 (roof)`. */
export function node({ id, hostname }: NodeRef): string {
  return hostname === undefined ? id : `${id} (${hostname})`;
}

const OF_VISITS = ["failed", "recovered"];

/**
 * Returns the differences as text, without the notes; empty when there are none. With the later `mesh` it is for people:
 * links have names, and failed visits come last.
 */
export function formatDiff({ nodes, links }: Diff, mesh?: Mesh): string {
  const link = ({ source, target }: { source: string; target: string }): string =>
    [source, target].map((id) => mesh ? nameOf(mesh, id) : id).join(" - ");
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
  if (mesh) lines.sort(([a], [b]) => Number(OF_VISITS.includes(a)) - Number(OF_VISITS.includes(b)));
  return lines.map(([kind, text]) => `${kind.padEnd(10)} ${printable(text)}\n`).join("");
}
