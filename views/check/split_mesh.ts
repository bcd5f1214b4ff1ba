import { type Family, familyOf } from "../../core/graph/tables.ts";
import { partsOf } from "../../core/mesh/cuts.ts";
import { type MeshRouter, nameOf, otherEnd } from "../../core/mesh/mesh.ts";
import { sortAddresses } from "../../core/model/address.ts";
import { describeLink } from "./links.ts";
import { needsTopology, type Rule } from "./rule.ts";

/** The part with the most routers of one family that are up. IPv4 and IPv6 are routed apart, so each has its own. */
function mainPart(parts: MeshRouter[][], family: Family): MeshRouter[] | undefined {
  let [main, most]: [MeshRouter[] | undefined, number] = [undefined, 0];
  for (const part of parts) {
    const count = part.filter(({ id, island }) => !island && familyOf(id) === family).length;
    if (count > most) [main, most] = [part, count];
  }
  return main;
}

/** Finds parts of the topology that no usable link joins to the rest. One that has had a path is an outage instead. */
export const splitMesh: Rule = {
  name: "split-mesh",
  summary: "a part that no usable link joins to the rest",
  advice:
    "Repair the link that joined this part. One that broke just before the first crawl will go in minutes.",
  obstacle: needsTopology,
  *find(mesh) {
    const parts = partsOf(mesh);
    const mains = [mainPart(parts, 4), mainPart(parts, 6)];
    for (const part of parts) {
      // Each source has a part of its own. A router whose links are unknown may well join the two.
      const isFine = ({ id, state, linksUnknown }: MeshRouter): boolean =>
        mesh.asked.includes(id) || state === "gone" || !!linksUnknown;
      if (mains.includes(part) || part.some(isFine)) continue;
      const members = new Set(part.map(({ id }) => id));
      const nodes = sortAddresses(members);
      const broken = part.flatMap(({ id, links }) =>
        links.filter((link) => !members.has(otherEnd(link, id)))
      );
      const names = nodes.map((id) => nameOf(mesh, id));
      yield {
        severity: nodes.length > 1 ? "error" : "warning",
        message: `${names[0]} ${
          names.length > 1 ? `and ${names.length - 1} more are` : "is"
        } split off from the mesh`,
        nodes,
        cutOff: nodes.length,
        evidence: [
          ...broken.map((link) => `the link ${describeLink(mesh, link)} is infinite`),
          ...names.slice(1).map((name) => `${name} is in this part`),
        ],
      };
    }
  },
};
