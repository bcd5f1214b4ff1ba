/** The routers that had an outage in the last month, the least available first. */
import { DAY } from "../../../core/model/types.ts";
import type { Period } from "../../data/types.ts";
import { nodeAnchor } from "../elements/anchors.ts";
import { table } from "../details/parts.ts";
import { byId, element, muted, refill } from "../elements/dom.ts";
import { counted, formatAvailability, formatMinute } from "../format.ts";
import type { MeshNode } from "../mesh.ts";
import { state, watch } from "../state.ts";

export const PERIOD_NAMES = ["Day", "Week", "Month"];

/** `97.2%`, and the number of outages if there were any. */
export function periodText({ availability, outages }: Period): HTMLElement {
  return element("span", { className: "period" }, [
    formatAvailability(availability),
    outages > 0 && muted(` ${counted(outages, "outage")}`),
  ]);
}

/** The longest period decides. */
function worstFirst({ periods: own = [] }: MeshNode, { periods: other = [] }: MeshNode): number {
  const differences = own.map(({ availability = 1 }, place) =>
    availability - (other[place]?.availability ?? 1)
  );
  return differences.findLast((difference) => difference !== 0) ?? 0;
}

/** Keeps the table true to the mesh. */
export function startAvailability(): void {
  const columns = [
    { title: "Router", cell: (node: MeshNode) => nodeAnchor(node) },
    ...PERIOD_NAMES.map((title, place) => ({
      title,
      cell: ({ periods = [] }: MeshNode) => periods[place] && periodText(periods[place]),
    })),
  ];
  watch(["mesh"], () => {
    const troubled = state.mesh.nodes.filter(({ periods }) => periods).sort(worstFirst);
    const others = state.mesh.nodes.filter(({ periods, availability }) =>
      !periods && availability !== undefined
    );
    const { from = 0, to = Infinity } = state.mesh.data.past ?? {};
    const since = to - from < 30 * DAY ? `since ${formatMinute(from)}` : "in 30 days";
    refill(byId("availability"), [
      ...troubled.length > 0 ? table(troubled, { key: "availability", columns }) : [],
      others.length > 0 &&
      element("p", { className: "muted" }, [`${counted(others.length, "router")} had no outage ${since}.`]),
    ]);
  });
}
