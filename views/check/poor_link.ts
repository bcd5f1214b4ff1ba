import { withSpares } from "../../core/graph/links.ts";
import { formatCost } from "../../core/mesh/mesh.ts";
import { aboutLink, describeLink } from "./links.ts";
import { needsTopology, type Rule } from "./rule.ts";

/** Finds links with an ETX of `poorEtx` or more, the poorest first. */
export const poorLink: Rule = {
  name: "poor-link",
  summary: "a link with an ETX of --poor-etx or more",
  advice: "Align the antennas or change the channel: each packet is sent many times, on everyone's airtime.",
  obstacle: (mesh) => mesh.metric === undefined ? needsTopology(mesh) : `costs are ${mesh.metric}, not ETX`,
  find: (mesh, { poorEtx }) =>
    withSpares(mesh.links)
      .flatMap((link) =>
        link.metric === undefined && typeof link.cost === "number" && link.cost >= poorEtx
          ? { link, etx: link.cost }
          : []
      )
      .sort((a, b) => b.etx - a.etx)
      .map(({ link, etx }) => ({
        severity: "warning",
        message: `${describeLink(mesh, link)}: ETX ${formatCost(etx)}`,
        ...aboutLink(link),
      })),
};
