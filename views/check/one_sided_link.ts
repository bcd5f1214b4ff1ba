import { deliveryOf, isUsable, nameOf } from "../../core/mesh/mesh.ts";
import { aboutLink } from "./links.ts";
import { needsTopology, type Rule } from "./rule.ts";

/** Operators steer traffic with an LQ multiplier of 0.4 or 0.5 at one end, which must stay below this. */
const RATIO = 3;
/** A link that is bad both ways is poor rather than one-sided. */
const GOOD = 0.5;

function percent(share: number): string {
  return `${Math.round(share * 100)}%`;
}

/** Finds usable links on which one end hears the other far better than it is heard. */
export const oneSidedLink: Rule = {
  name: "one-sided-link",
  summary: "a link that delivers three times as much one way as the other",
  advice:
    "Look for noise at the end that hears badly, low transmit power at the other, or a LinkQualityMult.",
  obstacle: (mesh) =>
    mesh.links.length > 0 && mesh.links.every((link) => deliveryOf(link).toSource === undefined)
      ? "the topology has no link qualities"
      : needsTopology(mesh),
  *find(mesh) {
    for (const link of mesh.links.filter(isUsable)) {
      const { toSource, toTarget } = deliveryOf(link);
      if (toSource === undefined || toTarget === undefined) continue;
      const [worse, better] = [Math.min(toSource, toTarget), Math.max(toSource, toTarget)];
      if (better < GOOD || better < worse * RATIO) continue;
      const [deaf, other] = toSource < toTarget ? [link.source, link.target] : [link.target, link.source];
      yield {
        severity: "warning",
        message: `${nameOf(mesh, deaf)} hears ${percent(worse)} of ${nameOf(mesh, other)}, ` +
          `which hears ${percent(better)} of it`,
        ...aboutLink(link),
      };
    }
  },
};
