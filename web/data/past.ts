/** What the page shows of a history: its latest events, its timeline, and stretches of its readings. */
import { latestVisit } from "../../core/mesh/mesh.ts";
import { DAY, MINUTE } from "../../core/model/types.ts";
import { groupBy } from "../../core/model/values.ts";
import type { MeshWithPast, Past, Series } from "../../monitor/past.ts";
import type { CheckOptions } from "../../views/check/mod.ts";
import { pageEvent } from "./events.ts";
import { momentsInAFile } from "./moments.ts";
import { timelineOf } from "./timeline.ts";
import type { Chronicle, PagePast, Trace } from "./types.ts";

const DAYS_IN_A_FILE = 30;
/** Of all traces together; each takes about five bytes. A larger mesh gets longer steps. */
const VALUES_IN_A_FILE = 350_000;
/** Of one trace. A chart has no more pixels. */
const MOST_VALUES = 750;
const EVENTS = { recent: 100, ofEachInAFile: 50, ofOne: 500 };
const TOLD_BY_INCIDENTS = ["went", "returned", "blackout"];

const STEPS = [1, 5, 15, 30, 60, 120, 180, 360, 720].map((minutes) => minutes * MINUTE);

function stepFor(span: number, values: number): number {
  const least = span / Math.min(values, MOST_VALUES);
  return STEPS.find((step) => step >= least) ?? Math.ceil(least / DAY) * DAY;
}

/** What a series is to the page, with the factor and the decimals of its values; nothing if it is not charted. */
function meaningOf(
  series: Series,
): [Omit<Trace, "gaps" | "values">, factor: number, decimals: number] | undefined {
  const { router } = series;
  const peer = "peer" in series ? series.peer : undefined;
  switch (series.reading) {
    case "lq":
      return [{ reading: "quality", router, peer }, 100, 0];
    case "nlq":
      return [{ reading: "quality", router: series.peer, peer: router }, 100, 0];
    case "cost":
      return [{ reading: "cost", router, peer }, 1, 2];
    case "signal":
    case "noise":
      return [{ reading: series.reading, router, peer, radio: series.interface }, 1, 0];
    case "load":
      return [{ reading: "load", router }, 1, 2];
  }
}

function tracesOf(all: Series[], { from, step }: { from: number; step: number }): Trace[] {
  const linkOf = (series: Series) => series.of === "link" && `${series.router} ${series.peer}`;
  // ETX follows from the two qualities, so only a link without those needs its cost.
  const rated = new Set(all.filter(({ reading }) => reading === "lq").map(linkOf));
  return all.flatMap((series) => {
    const meaning = meaningOf(series);
    if (!meaning || series.reading === "cost" && rated.has(linkOf(series))) return [];
    const [subject, factor, decimals] = meaning;
    const steps = series.points.map(({ time }) => Math.floor((time - from) / step));
    return {
      ...subject,
      gaps: steps.map((count, place) => count - (steps[place - 1] ?? 0)),
      values: series.points.map(({ mean }) => Number((mean * factor).toFixed(decimals))),
    };
  });
}

/** Returns a stretch of one router's history, its links' included, or else that of all routers. */
export function chronicleOf(
  mesh: MeshWithPast & { past: Past },
  query: { from: number; to: number; router?: string },
): Chronicle {
  const { past, routers, links } = mesh;
  const { router, to } = query;
  const values = router ? MOST_VALUES : VALUES_IN_A_FILE / (2 * (links.length + routers.size));
  const step = stepFor(to - query.from, Math.max(values, DAYS_IN_A_FILE));
  const from = Math.floor(query.from / step) * step;
  const events = groupBy(
    past.events({ router, since: from }).map((event) => pageEvent(mesh, event)),
    (event) => event.router,
  );
  const most = router ? EVENTS.ofOne : EVENTS.ofEachInAFile;
  const traces = tracesOf(past.series({ from, to, step, router }), { from, step });
  const named = new Set([router, ...traces.flatMap((trace) => [trace.router, trace.peer])]);
  return {
    from,
    to,
    step,
    events: [...events.values()]
      .flatMap((own) => own.filter(({ time }) => Date.parse(time) <= to).slice(-most).reverse()),
    absences: [...routers.values()].filter(({ id }) => !router || named.has(id))
      .flatMap(({ id }) =>
        past.absences(id).map((span) => ({ router: id, from: Math.max(from, span.from), to: span.to ?? to }))
      )
      .filter((absence) => absence.from <= Math.min(absence.to, to)),
    traces,
  };
}

/** Returns what every page has of the mesh's history, and for a file also what a served page would ask for. */
export function pagePast(
  mesh: MeshWithPast,
  { isFile, check }: { isFile: boolean; check?: CheckOptions },
): PagePast | undefined {
  const { past } = mesh;
  if (!past) return undefined;
  // A crawl is dated by its topology, and its visits come after that.
  const to = Math.max(past.time, latestVisit(mesh) ?? 0);
  const first = [...mesh.routers.values()]
    .reduce((time, { firstSeen }) => firstSeen ? Math.min(time, Date.parse(firstSeen)) : time, to);
  const since = Math.max(first, to - DAYS_IN_A_FILE * DAY);
  const recent = past.events({ since }).filter(({ event }) => !TOLD_BY_INCIDENTS.includes(event))
    .slice(-EVENTS.recent).reverse().map((event) => pageEvent(mesh, event));
  if (!isFile) return { from: first, to, recent };
  const whole = { ...mesh, past };
  const timeline = timelineOf(whole, { from: first, to });
  return {
    from: first,
    to,
    recent,
    chronicle: chronicleOf(whole, { from: since, to }),
    timeline,
    moments: momentsInAFile(whole, timeline.incidents, check),
  };
}
