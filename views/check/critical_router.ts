import { partsOf, type Visit } from "../../core/mesh/cuts.ts";
import { nameOf } from "../../core/mesh/mesh.ts";
import { plural } from "../../core/text/format.ts";
import { needsTopology, type Rule, severityOfCut } from "./rule.ts";

/** The pieces that a part falls into without one router, the largest first, each with a neighbour in it. */
function piecesWithout({ part, parent, children, order }: Visit): { size: number; neighbour: string }[] {
  const pieces = children.filter(({ low }) => low >= order)
    .map(({ size, router }) => ({ size, neighbour: router.id }));
  const rest = pieces.reduce((left, { size }) => left - size, part.length - 1);
  if (parent) pieces.unshift({ size: rest, neighbour: parent.router.id });
  return pieces.sort((a, b) => b.size - a.size);
}

/** Finds routers whose loss splits the mesh. All but the largest piece count as cut off. */
export const criticalRouter: Rule = {
  name: "critical-router",
  summary: "a router whose loss splits the mesh",
  advice: "Build a link around this router, or give it backup power and keep a spare.",
  obstacle: needsTopology,
  *find(mesh, { minCutOff }) {
    for (const visit of partsOf(mesh).flat()) {
      const lost = piecesWithout(visit).slice(1);
      const cutOff = lost.reduce((sum, { size }) => sum + size, 0);
      if (cutOff === 0 || cutOff < minCutOff) continue;
      yield {
        severity: severityOfCut(cutOff),
        message: `losing ${nameOf(mesh, visit.router.id)} cuts off ${plural(cutOff, "router")}`,
        nodes: [visit.router.id],
        cutOff,
        evidence: lost.map(({ size, neighbour }) =>
          nameOf(mesh, neighbour) + (size > 1 ? ` and ${size - 1} more with it` : "")
        ),
      };
    }
  },
};
