/** The head of the page: when the mesh was crawled, and its totals. */
import { byId, element, fill } from "./dom.ts";
import { formatCount, formatTime } from "./format.ts";
import { STATE_LOOKS } from "./looks.ts";
import { crawled, data, nodes } from "./mesh.ts";

function period() {
  const times = nodes.flatMap(({ record }) => [record?.time ?? [], record?.lastError?.time ?? []].flat()).map(
    formatTime,
  ).sort();
  const [first, last] = [times[0], times.at(-1)];
  if (!first || !last) {
    return nodes.length > 0 ? "Topology only: no node was crawled" : "This dump has no nodes";
  }
  return first.slice(0, 10) === last.slice(0, 10)
    ? `Crawled ${last}`
    : `Crawled ${first.slice(0, 10)} to ${last}`;
}

/** Fills in the head of the page. */
export function showSummary() {
  const states = Object.entries(STATE_LOOKS)
    .map(([state, { label }]) => ({ label, count: nodes.filter((node) => node.state === state).length }))
    .filter(({ count }) => count > 0);
  const totals = [
    { label: "Nodes", count: nodes.length },
    ...data.links ? [{ label: "Links", count: data.links.length }] : [],
    ...crawled ? states : [],
    { label: "Findings", count: data.findings.length },
  ];
  byId("period").textContent = period();
  fill(
    byId("totals"),
    totals.map(({ label, count }) =>
      element("div", {}, [element("dt", {}, [label]), element("dd", {}, [formatCount(count)])])
    ),
  );
}
