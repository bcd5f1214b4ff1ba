import { isUsable, withSpares } from "../../core/graph/links.ts";
import { aboutLink, describeLink } from "./links.ts";
import { needsTopology, type Rule } from "./rule.ts";

/** Finds links that the routing daemon will not use, in one direction or both. */
export const infiniteLink: Rule = {
  name: "infinite-link",
  summary: "a link with an infinite cost",
  advice: "No traffic takes this link. If it should, check antennas, cables and the line of sight.",
  obstacle: needsTopology,
  *find(mesh) {
    for (const link of withSpares(mesh.links)) {
      if (isUsable(link)) continue;
      const oneWay = typeof (link.forward?.cost ?? link.reverse?.cost) === "number";
      const message = `${describeLink(mesh, link)}: infinite cost${oneWay ? " in one direction" : ""}`;
      yield { severity: "warning", message, ...aboutLink(link) };
    }
  },
};
