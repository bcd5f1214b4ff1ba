import { cutOffByRouter, walkOrder } from "../../core/mesh/cuts.ts";
import { nameOf } from "../../core/mesh/mesh.ts";
import { plural } from "../../core/text/format.ts";
import { needsTopology, type Rule, severityOfCut } from "./rule.ts";

/** Finds routers whose loss splits the mesh. All but the largest piece count as cut off. */
export const criticalRouter: Rule = {
  name: "critical-router",
  summary: "a router whose loss splits the mesh",
  advice: "Build a link around this router, or give it backup power and keep a spare.",
  obstacle: needsTopology,
  *find(mesh, { minCutOff }) {
    for (const { router } of walkOrder(mesh)) {
      const lost = cutOffByRouter(mesh, router.id);
      const cutOff = lost.reduce((sum, { size }) => sum + size, 0);
      if (cutOff === 0 || cutOff < minCutOff) continue;
      yield {
        severity: severityOfCut(cutOff),
        message: `losing ${nameOf(mesh, router.id)} cuts off ${plural(cutOff, "router")}`,
        nodes: [router.id],
        cutOff,
        evidence: lost.map(({ size, neighbour }) =>
          nameOf(mesh, neighbour) + (size > 1 ? ` and ${size - 1} more with it` : "")
        ),
      };
    }
  },
};
