import { cutOffByLink, walkOrder } from "../../core/mesh/cuts.ts";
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
    for (const { via } of walkOrder(mesh)) {
      const piece = via && cutOffByLink(mesh, via);
      // That a router with one link depends on it is no news, and would bury the other findings.
      if (!via || !piece || piece.size < Math.max(2, minCutOff)) continue;
      const cutOff = piece.size;
      const { nodes, evidence } = aboutLink(via);
      yield {
        severity: severityOfCut(cutOff),
        message: `losing ${describeLink(mesh, via)} cuts off ${cutOff} routers`,
        nodes,
        cutOff,
        evidence: [`${nameOf(mesh, piece.neighbour)} and ${cutOff - 1} more with it`, ...evidence],
      };
    }
  },
};
