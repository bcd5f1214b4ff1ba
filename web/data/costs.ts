/** Sorts links into a few grades of cost, which the page shows as colours. */
import type { Mesh } from "../../core/mesh/mesh.ts";
import type { Grade } from "./types.ts";

export interface CostScale {
  metric: string;
  labels: Record<Grade, string>;
  gradeOf(cost: number | null | undefined): Grade;
}

const SHORT = new Intl.NumberFormat("en", { notation: "compact", maximumSignificantDigits: 3 });

function medianCost({ links }: Mesh): number {
  const costs = links.flatMap(({ cost }) => cost && cost > 0 ? [cost] : []).sort((a, b) => a - b);
  return costs[(costs.length - 1) >> 1] ?? 1;
}

/** The grades for a mesh. A perfect ETX is 1; other metrics have no such mark, so their median stands in. */
export function costScale(mesh: Mesh): CostScale {
  const unit = mesh.metric === undefined ? 1 : medianCost(mesh);
  const bands = [["good", unit * 2], ["fair", unit * 4], ["poor", unit * 10]] as const;
  const [fair, poor, bad] = bands.map(([, end]) => SHORT.format(end));
  return {
    metric: mesh.metric ?? "ETX",
    labels: {
      good: `under ${fair}`,
      fair: `${fair} to ${poor}`,
      poor: `${poor} to ${bad}`,
      bad: `${bad} or more`,
      infinite: "infinite",
      unknown: "not given",
    },
    gradeOf(cost) {
      if (cost === null) return "infinite";
      return cost === undefined ? "unknown" : bands.find(([, end]) => cost < end)?.[0] ?? "bad";
    },
  };
}
