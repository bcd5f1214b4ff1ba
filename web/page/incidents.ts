/** What is down now, and the times of any incident in words. */
import { lengthOfIncident } from "../../views/words.ts";
import type { PageCause, PageIncident, Span } from "../data/types.ts";
import { anchor } from "./elements/anchors.ts";
import { byId, element, muted, refill } from "./elements/dom.ts";
import { formatMinute } from "./format.ts";
import { nodesAt } from "./mesh.ts";
import { state, watch } from "./state.ts";
import { incidentAddress } from "./subject.ts";

/** In milliseconds. The rounds of a `watch` that is blind bring no news, and the minutes still pass. */
const RECOUNT_EVERY = 20_000;

const BLACKOUT_NOTE =
  "Most likely the crawler's own link is down. The page shows those routers as they were before.";

/** Returns when an incident lasted, as far as the history reaches. */
export function spanOf({ since = "", until }: PageIncident): Span {
  const last = state.mesh.data.past?.to ?? Infinity;
  return { from: Math.min(Date.parse(since), last), to: until ? Math.min(Date.parse(until), last) : last };
}

/** `for 12 min, since 2026-12-20 05:00`. In a file, time stands still. */
export function incidentTimes({ since, until, lastSeen }: PageIncident): string {
  if (!since) return lastSeen ? `last seen ${formatMinute(lastSeen)}` : "";
  const { past, round } = state.mesh.data;
  const end = until ? Date.parse(until) : Math.max(past?.to ?? 0, round ? Date.now() : 0);
  const seconds = Math.floor((end - Date.parse(since)) / 1000);
  const length = seconds >= 60
    ? `for ${lengthOfIncident(seconds * 1000)}`
    : until
    ? `for ${seconds} s`
    : "just now";
  return until ? `${formatMinute(since)}, ${length}` : `${length}, since ${formatMinute(since)}`;
}

/** Returns the cause under which `check` tells an open incident, unless it was told to leave that out. */
export function causeOf({ id, since, routers }: PageIncident): PageCause | undefined {
  const { mesh } = state;
  const place = mesh.data.findings.findIndex(({ incident, rule, nodes }) =>
    since ? incident === id : rule === "router-gone" && nodesAt(mesh, nodes)[0]?.id === routers[0]
  );
  return mesh.data.causes.find(({ findings }) => findings.includes(place));
}

function entry(incident: PageIncident): HTMLElement {
  return element("li", { className: incident.isOld ? "old" : incident.kind }, [
    anchor(incidentAddress(incident), [
      element("b", {}, [incident.message]),
      " ",
      muted(incidentTimes(incident)),
      incident.kind === "blackout" && element("p", {}, [BLACKOUT_NOTE]),
    ]),
  ]);
}

function showDown(): void {
  const { down, links, past } = state.mesh.data;
  // Without a topology, nothing says who is up.
  byId("down").parentElement!.hidden = !links && !past && down.length === 0;
  refill(byId("down"), [
    down.length > 0
      ? element("ul", {}, down.map(entry))
      : element("p", { className: "well" }, ["Nothing is down."]),
  ]);
}

/** Keeps the list of open incidents true to the mesh and to the clock. */
export function startDown(): void {
  watch(["mesh"], showDown);
  if (state.mesh.data.round) setInterval(showDown, RECOUNT_EVERY);
}
