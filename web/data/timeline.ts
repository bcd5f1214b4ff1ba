/** The whole mesh over time: how many routers were up, and its incidents. */
import { groupBy } from "../../core/model/values.ts";
import type { MeshWithPast, Past } from "../../monitor/past.ts";
import { pageIncident } from "./incidents.ts";
import type { Count, Span, Timeline } from "./types.ts";

/** A file's timeline cannot ask for more when the reader zooms in, so there are more steps than pixels. */
const STEPS = 2000;
const MOST_INCIDENTS = 2000;

/** The number of routers that are up at the span's start, and after each change. None before the first crawl. */
function countsOf(mesh: MeshWithPast & { past: Past }, span: Span): Count[] {
  const changes = new Map<number, number>();
  const note = (time: number, change: number): void => {
    const at = Math.max(time, span.from);
    if (at <= span.to) changes.set(at, (changes.get(at) ?? 0) + change);
  };
  for (const id of mesh.routers.keys()) {
    for (const { from, to = Infinity } of mesh.past.upTimes(id)) note(from, 1), note(to, -1);
  }
  let up = 0;
  return [...changes].sort(([a], [b]) => a - b).map(([time, change]) => [time, up += change]);
}

/** Keeps the first, the lowest and the last count of each step, so that the shortest outage still shows. */
function thinned(counts: Count[], { from, to }: Span): Count[] {
  const steps = groupBy(counts, ([time]) => Math.floor(STEPS * (time - from) / (to - from)));
  return [...steps.values()].flatMap((own) => [
    ...new Set([own[0]!, own.reduce((low, count) => count[1] < low[1] ? count : low), own.at(-1)!]),
  ]);
}

/** Returns the timeline of a span. */
export function timelineOf(mesh: MeshWithPast & { past: Past }, span: Span): Timeline {
  const incidents = mesh.past.incidents({ since: span.from }).filter(({ since, routers }) =>
    // `watch` can become blind after its last crawl. And a mesh may leave out routers that are long gone.
    (Date.parse(since) <= span.to || span.to >= mesh.past.time) &&
    (routers.length === 0 || routers.some((address) => mesh.byAddress.has(address)))
  );
  return {
    up: thinned(countsOf(mesh, span), span),
    incidents: incidents.slice(-MOST_INCIDENTS).reverse().map((incident) => pageIncident(mesh, incident)),
    leftOut: Math.max(0, incidents.length - MOST_INCIDENTS),
  };
}
