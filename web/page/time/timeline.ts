/** What happened: how many routers were up over time, and below that a row for each thing that went wrong. */
import { groupBy } from "../../../core/model/values.ts";
import { lengthOfIncident } from "../../../views/words.ts";
import type { PageIncident, Span, Timeline } from "../../data/types.ts";
import { anchor } from "../elements/anchors.ts";
import { byId, element, fill, muted, refill } from "../elements/dom.ts";
import { gradualList } from "../elements/lists.ts";
import { counted } from "../format.ts";
import { incidentTimes, spanOf } from "../incidents.ts";
import { fetchJson, spanQuery } from "../live.ts";
import { state, update, watch } from "../state.ts";
import { incidentAddress } from "../subject.ts";
import { choose } from "../url.ts";
import { type Plot, plot, type Table } from "./plot.ts";
import { currentSpan, rangeControls } from "./range.ts";
import { within } from "./spans.ts";
import { strip } from "./strip.ts";

type Entry = Span & { incident: PageIncident };

let chart: Plot | undefined;
let turn = 0;
/** The rows whose single incidents the reader has unfolded. */
const unfolded = new Set<string>();

/** The incidents of one router, or of the same links, share a row. */
function rowKey({ incident: { kind, heads, links } }: Entry): string {
  return `${kind} ${kind === "link-lost" ? links : kind === "outage" ? heads : ""}`;
}

function repeats(key: string, entries: Entry[]): HTMLElement {
  const total = entries.reduce((sum, { from, to }) => sum + to - from, 0);
  const render = ({ incident }: Entry) => anchor(incidentAddress(incident), [incidentTimes(incident)]);
  const box = element("details", { open: unfolded.has(key) }, [
    element("summary", { className: "muted" }, [
      `${entries.length} times, for ${lengthOfIncident(total)} in all`,
    ]),
    gradualList(entries, { key, first: 10, render }),
  ]);
  box.ontoggle = () => void (box.open ? unfolded.add(key) : unfolded.delete(key));
  return box;
}

function row([key, entries]: [string, Entry[]], span: Span): HTMLElement {
  const { incident: latest } = entries[0]!;
  const pieces = entries.map(({ incident, from, to }) => ({
    from,
    to,
    className: `away ${incident.kind}${incidentAddress(incident) === state.address ? " current" : ""}`,
    onclick: () => choose(incidentAddress(incident)),
  }));
  return element("div", { className: "lane" }, [
    element("div", { className: "words" }, [
      anchor(incidentAddress(latest), [latest.message]),
      entries.length > 1 ? repeats(key, entries) : muted(incidentTimes(latest)),
    ]),
    strip(pieces, span),
  ]);
}

function upTable({ up }: Timeline, { from, to }: Span): Table {
  const countAt = (time: number) => up.findLast(([since]) => since <= time)?.[1] ?? null;
  const inner = up.filter(([time]) => from < time && time < to);
  return [
    [from, ...inner.map(([time]) => time), to],
    [countAt(from), ...inner.map(([, count]) => count), countAt(to)],
  ];
}

function entriesIn(timeline: Timeline, span: Span): Entry[] {
  return within(timeline.incidents.map((incident) => ({ ...spanOf(incident), incident })), span);
}

function showChart(timeline: Timeline, span: Span): void {
  const [old, entries] = [chart, entriesIn(timeline, span)];
  chart = plot({
    title: "Routers up",
    lines: [{ label: "Routers up", colour: "ok", table: upTable(timeline, span) }],
    span,
    // One that has lasted all the while would shade the whole chart.
    shades: entries.filter(({ from, to }) => from > span.from || to < span.to),
    range: (least, most) => [Math.max(least - 1 - (most - least) / 10, 0), most + 1 + (most - least) / 10],
    isCount: true,
    onClick(near) {
      const [newest] = within(entries, near);
      if (newest) choose(incidentAddress(newest.incident));
    },
  });
  fill(byId("up"), [chart.element]);
  old?.destroy();
}

function showRows(timeline: Timeline, span: Span): void {
  const rows = [...groupBy(entriesIn(timeline, span), rowKey)];
  const isCut = timeline.leftOut > 0 && spanOf(timeline.incidents.at(-1)!).from > span.from;
  refill(byId("lanes"), [
    rows.length > 0
      ? gradualList(rows, { key: "lanes", first: 8, render: (entry) => row(entry, span) })
      : !isCut && muted("There was no incident in this time."),
    isCut && muted(`There is no room here for ${counted(timeline.leftOut, "older incident")}.`),
  ]);
}

async function load(): Promise<void> {
  const { past } = state.mesh.data;
  if (!past) return;
  const own = ++turn;
  const timeline = past.timeline ??
    await fetchJson<Timeline>(`timeline.json?${spanQuery(currentSpan(past))}`).catch(() => undefined);
  if (own !== turn) return;
  // A file has one timeline for all ranges, and a copy makes it news.
  if (timeline) update({ timeline: { ...timeline } });
  else fill(byId("lanes"), ["The history could not be fetched."]);
}

/** Keeps the timeline on the range that the reader has chosen. A dump has none. */
export function startTimeline(): void {
  const showing = (show: typeof showChart) => () => {
    const { timeline, mesh: { data: { past } } } = state;
    if (timeline && past) show(timeline, currentSpan(past));
  };
  byId("timeline-title").after(rangeControls());
  watch(["mesh"], () => byId("past").hidden = !state.mesh.data.past);
  watch(["timeline", "theme"], showing(showChart));
  watch(["timeline", "address"], showing(showRows));
  watch(["mesh", "range"], load);
}
