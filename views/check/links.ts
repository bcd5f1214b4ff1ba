/** How findings speak of a link. */
import type { LinkReport, MeshLink } from "../../core/graph/links.ts";
import { formatCost, type Mesh, nameOf } from "../../core/mesh/mesh.ts";

/** Returns the worst link between a finding's two routers. */
export function linkBetween(mesh: Mesh, [source = "", target]: string[]): MeshLink | undefined {
  const link = mesh.routers.get(source)?.links.find((link) => link.target === target);
  return link?.spares?.at(-1) ?? link;
}

/** Returns ` by radio` or the like for one of several links between two routers, and else nothing. */
export function whichLink(mesh: Mesh, link: MeshLink): string {
  const main = mesh.routers.get(link.source)?.links.find(({ target }) => target === link.target);
  return main?.spares ? ` by ${link.type}` : "";
}

/** Returns both ends, as in `192.0.2.1 (roof) - 192.0.2.2`. */
export function describeLink(mesh: Mesh, link: MeshLink): string {
  return `${nameOf(mesh, link.source)} - ${nameOf(mesh, link.target)}${whichLink(mesh, link)}`;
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
