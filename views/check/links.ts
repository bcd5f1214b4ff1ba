/** How findings speak of a link. */
import type { LinkReport, MeshLink } from "../../core/graph/links.ts";
import { formatCost, type Mesh, nameOf } from "../../core/mesh/mesh.ts";

/** Returns both ends, as in `192.0.2.1 (roof) - 192.0.2.2`. */
export function describeLink(mesh: Mesh, { source, target }: MeshLink): string {
  return `${nameOf(mesh, source)} - ${nameOf(mesh, target)}`;
}

/** Returns the link between a finding's two routers. */
export function linkBetween(mesh: Mesh, [source = "", target]: string[]): MeshLink | undefined {
  return mesh.routers.get(source)?.links.find((link) => link.target === target);
}

function describeReport({ lq, nlq, cost }: LinkReport): string {
  const facts = [["LQ", lq], ["NLQ", nlq], ["cost", cost]] as const;
  return facts.flatMap(([name, value]) => value === undefined ? [] : `${name} ${formatCost(value)}`).join(
    ", ",
  ) ||
    "the link";
}

/** Returns a finding's `nodes` and `evidence` for a link: its ends, and what each of them reports. */
export function aboutLink(
  { source, target, forward, reverse }: MeshLink,
): { nodes: string[]; evidence: string[] } {
  const ends = [[source, forward], [target, reverse]] as const;
  return {
    nodes: [source, target],
    evidence: ends.flatMap(([id, report]) => report ? `${id} reports ${describeReport(report)}` : []),
  };
}
