import { isUsable, type MeshLink, withSpares } from "../../core/graph/links.ts";
import { deliveryOf, nameOf } from "../../core/mesh/mesh.ts";
import { percent } from "../words.ts";
import { aboutLink, whichLink } from "./links.ts";
import { needsTopology, type Rule } from "./rule.ts";

/** Operators steer traffic with an LQ multiplier of 0.4 or 0.5 at one end, which must stay below this. */
const RATIO = 3;
/** A link that is bad both ways is poor rather than one-sided. */
const GOOD = 0.5;

/** Returns the end that hears less of the other, and the share of packets that arrives each way, if known. */
export function sidesOf(
  link: MeshLink,
): { deaf: string; unheard: string; worse: number; better: number } | undefined {
  const { toSource, toTarget } = deliveryOf(link);
  if (toSource === undefined || toTarget === undefined) return undefined;
  return toSource < toTarget
    ? { deaf: link.source, unheard: link.target, worse: toSource, better: toTarget }
    : { deaf: link.target, unheard: link.source, worse: toTarget, better: toSource };
}

/** Finds usable links on which one end hears the other far better than it is heard. */
export const oneSidedLink: Rule = {
  name: "one-sided-link",
  summary: "a link that is three times as good one way as the other",
  advice:
    "Look for noise at the end that hears badly, low transmit power at the other, or a LinkQualityMult.",
  obstacle: (mesh) =>
    mesh.links.length > 0 && mesh.links.every((link) => deliveryOf(link).toSource === undefined)
      ? "the topology has no link qualities"
      : needsTopology(mesh),
  *find(mesh) {
    for (const link of withSpares(mesh.links).filter(isUsable)) {
      const sides = sidesOf(link);
      if (!sides || sides.better < GOOD || sides.better < sides.worse * RATIO) continue;
      const { deaf, unheard, worse, better } = sides;
      yield {
        severity: "warning",
        message:
          `${nameOf(mesh, deaf)} hears ${percent(worse)} of ${nameOf(mesh, unheard)}${
            whichLink(mesh, link)
          }, ` +
          `which hears ${percent(better)} of it`,
        ...aboutLink(link),
      };
    }
  },
};
