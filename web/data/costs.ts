/** Sorts links into a few grades of cost, which the page shows as colours. */
import type { MeshLink } from "../../core/graph/links.ts";
import type { Mesh } from "../../core/mesh/mesh.ts";
import { groupBy } from "../../core/model/values.ts";
import type { Grade } from "./types.ts";

export interface CostScale {
  metric: string;
  labels: Record<Grade, string>;
  gradeOf(link: MeshLink): Grade;
}

/** Each grade ends at so many times the cost of a good link. */
const BANDS = [["good", 2], ["fair", 4], ["poor", 10]] as const;

const SHORT = new Intl.NumberFormat("en", { notation: "compact", maximumSignificantDigits: 3 });

function medianCost(links: MeshLink[]): number {
  const costs = links.flatMap(({ cost }) => cost && cost > 0 ? [cost] : []).sort((a, b) => a - b);
  return costs[(costs.length - 1) >> 1] ?? 1;
}

/** The grades for a mesh. A perfect ETX is 1; other metrics have no such mark, so the median of each stands in. */
export function costScale(mesh: Mesh): CostScale {
  const byMetric = groupBy(mesh.links, ({ metric }) => metric);
  const units = new Map(Array.from(byMetric, ([metric, links]) => [metric, metric ? medianCost(links) : 1]));
  const [fair, poor, bad] = BANDS.map(([, end]) => SHORT.format(end * (units.get(mesh.metric) ?? 1)));
  return {
    metric: mesh.metric ?? "ETX",
    labels: {
      good: `under ${fair}`,
      fair: `${fair} to ${poor}`,
      poor: `${poor} to ${bad}`,
      bad: `${bad} or more`,
      infinite: "infinite",
      unknown: "not given",
      lost: "lost",
    },
    gradeOf({ cost, metric }) {
      if (cost === null) return "infinite";
      if (cost === undefined) return "unknown";
      return BANDS.find(([, end]) => cost < end * (units.get(metric) ?? 1))?.[0] ?? "bad";
    },
  };
}
