/** The head of the page: when the mesh was crawled, and how many routers are up and down. */
import { byId, element, refill } from "./elements/dom.ts";
import { counted, formatCount, formatTime, ZONE } from "./format.ts";
import { standingsOf } from "./mesh.ts";
import { state, update, watch } from "./state.ts";
import { showAlarm } from "./tab.ts";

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

function showCounts(): void {
  const { links, past } = state.mesh.data;
  byId("totals").hidden = !links && !past;
  refill(
    byId("totals"),
    Array.from(standingsOf(state.mesh), ([label, { length }]) =>
      element("button", {
        type: "button",
        className: length === 0 ? "none" : label === "up" ? "up" : "down",
        ariaPressed: String(state.bar === label),
        onclick: () => update({ bar: state.bar === label ? "" : label }),
      }, [`${formatCount(length)} ${label}`])),
  );
}

function showSummary(): void {
  const { links, data: { round, tiles, alarm } } = state.mesh;
  const linkCount = links.filter(({ grade }) => grade !== "lost").length;
  byId("period").textContent = period();
  byId("scope").textContent = `${linkCount > 0 ? `${counted(linkCount, "link")} · ` : ""}Times in ${ZONE}`;
  showAlarm(alarm);
  byId("origin").textContent = round
    ? "This page refreshes by itself."
    : `This file holds all its data, and uses ${tiles ? "the network only for the map" : "no network"}.`;
}

/** Keeps the head and the foot of the page true to the mesh. */
export function startSummary(): void {
  watch(["mesh"], showSummary);
  watch(["mesh", "bar"], showCounts);
}
