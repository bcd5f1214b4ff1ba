/** The head of the page: when the mesh was crawled, and its totals. */
import { byId, element, fill } from "./elements/dom.ts";
import { formatCount, formatTime } from "./format.ts";
import { STATE_LOOKS } from "./looks.ts";
import { state, watch } from "./state.ts";

function period(): string {
  const { nodes, data: { past, round } } = state.mesh;
  if (past) {
    return `${round ? "Live, as of" : "As of"} ${formatTime(past.to)}, with a history since ${
      formatTime(past.from).slice(0, 10)
    }`;
  }
  const times = nodes.flatMap(({ record }) => [record?.time ?? [], record?.lastError?.time ?? []].flat())
    .map(formatTime).sort();
  const [first, last] = [times[0], times.at(-1)];
  if (!first || !last) {
    return nodes.length > 0 ? "Topology only: no router was crawled" : "This dump has no routers";
  }
  return first.slice(0, 10) === last.slice(0, 10)
    ? `Crawled ${last}`
    : `Crawled ${first.slice(0, 10)} to ${last}`;
}

function totals(): { label: string; count: number; key?: string }[] {
  const { nodes, links, data, crawled } = state.mesh;
  const states = Object.entries(STATE_LOOKS)
    .map(([key, { label }]) => ({ key, label, count: nodes.filter((node) => node.state === key).length }))
    .filter(({ count }) => count > 0);
  return [
    { label: "Routers", count: nodes.length },
    ...data.links ? [{ label: "Links", count: links.filter(({ grade }) => grade !== "lost").length }] : [],
    ...crawled ? states : [],
    { label: "Problems", count: data.causes.filter(({ severity }) => severity !== "info").length },
  ];
}

function showSummary(): void {
  const { past, round, tiles } = state.mesh.data;
  byId("period").textContent = period();
  fill(
    byId("totals"),
    totals().map(({ label, count, key = "" }) =>
      element("div", { className: key }, [
        element("dt", {}, [label]),
        element("dd", {}, [formatCount(count)]),
      ])
    ),
  );
  byId("blackout").textContent = past?.blackout
    ? `${past.blackout.message}, since ${formatTime(past.blackout.since)}. ` +
      "Most likely the crawler's own link is down. This page shows those routers as they were before."
    : "";
  byId("origin").textContent = round
    ? "This page refreshes by itself."
    : `This file holds all its data, and uses ${tiles ? "the network only for the map" : "no network"}.`;
}

/** Keeps the head and the foot of the page true to the mesh. */
export function startSummary(): void {
  watch(["mesh"], showSummary);
}
