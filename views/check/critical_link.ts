import { partsOf } from "../../core/mesh/cuts.ts";
import { nameOf } from "../../core/mesh/mesh.ts";
import { aboutLink, describeLink } from "./links.ts";
import { needsTopology, type Rule, severityOfCut } from "./rule.ts";

/** Finds links whose loss splits the mesh. The smaller side counts as cut off. */
export const criticalLink: Rule = {
  name: "critical-link",
  summary: "a link whose loss cuts off two routers or more",
  advice: "Build a second link between the two sides.",
  obstacle: needsTopology,
  *find(mesh, { minCutOff }) {
    for (const { router, part, parent, via, low, size } of partsOf(mesh).flat()) {
      if (!parent || !via || low <= parent.order) continue;
      const cutOff = Math.min(size, part.length - size);
      // That a router with one link depends on it is no news, and would bury the other findings.
      if (cutOff < Math.max(2, minCutOff)) continue;
      const far = cutOff === size ? router : parent.router;
      const { nodes, evidence } = aboutLink(via);
      yield {
        severity: severityOfCut(cutOff),
        message: `losing ${describeLink(mesh, via)} cuts off ${cutOff} routers`,
        nodes,
        cutOff,
        evidence: [`${nameOf(mesh, far.id)} and ${cutOff - 1} more with it`, ...evidence],
      };
    }
  },
};
