/** The past of a router or a link: when it was there, what it measured, and what happened to it. */
import { groupBy } from "../../../core/model/values.ts";
import type { Chronicle, PagePast, Span, Trace } from "../../data/types.ts";
import { type Child, element, muted, refill } from "../elements/dom.ts";
import { eventList } from "../elements/events.ts";
import { formatDuration } from "../format.ts";
import { fetchJson, spanQuery } from "../live.ts";
import { type MeshNode, nodeCalled } from "../mesh.ts";
import { state, watch } from "../state.ts";
import { type Line, type Plot, plot, type PlotOptions } from "../time/plot.ts";
import { currentSpan, rangeControls } from "../time/range.ts";
import { tableOf, within } from "../time/spans.ts";
import { strip } from "../time/strip.ts";

/** A router, and a chronicle that tells of it. */
interface Source {
  node: MeshNode;
  chronicle: Chronicle;
}

interface Curve extends Pick<Line, "label" | "table"> {
  trace: Trace;
}

/** Those that differ most come first. No more can be told apart, so a chart has no more curves. */
const COLOURS = ["series-0", "series-2", "series-1", "series-3", "series-5", "series-6"];
const NOISE_DASHES = [[5, 3], [2, 2], [8, 2, 2, 2]];

const CHARTS: (Pick<PlotOptions, "title" | "unit" | "range"> & { reading: Trace["reading"] })[] = [
  { reading: "quality", title: "Link quality", unit: "%", range: () => [0, 100] },
  { reading: "cost", title: "Link cost" },
  { reading: "signal", title: "Signal", unit: " dBm", range: (least, most) => [least - 3, most + 3] },
  { reading: "load", title: "Load", range: (_, most) => [0, Math.max(most * 1.1, 0.1)] },
];

/** It outlasts a refresh, so that the panel keeps its height while the next charts are fetched. */
const body = element("div");
const frame = element("section", { id: "history" }, [element("h3", {}, ["History"]), rangeControls(), body]);
let routers: MeshNode[] = [];
let plots: Plot[] = [];
let turn = 0;

async function sourceOf(node: MeshNode, { past, span }: { past: PagePast; span: Span }): Promise<Source> {
  const query = `${new URLSearchParams({ router: node.id })}&${spanQuery(span)}`;
  return { node, chronicle: past.chronicle ?? await fetchJson<Chronicle>(`past.json?${query}`) };
}

function absencesOf({ node, chronicle }: Source, span: Span): Span[] {
  return within(chronicle.absences.filter(({ router }) => router === node.id), span);
}

/** A bar that is broken where the router was gone, and the same in words. */
function presence(source: Source, span: Span): HTMLElement {
  const [{ node }, absences] = [source, absencesOf(source, span)];
  const away = absences.reduce((sum, { from, to }) => sum + to - from, 0);
  const times = absences.length === 1 ? "once" : `${absences.length} times`;
  const since = Date.parse(node.firstSeen ?? "");
  const text = !(since <= span.to)
    ? "was not in the topology"
    : absences.length === 0
    ? "was never gone"
    : `was gone ${times}`;
  return element("figure", {}, [
    element("figcaption", {}, [
      `${node.name} ${text}`,
      away > 0 && muted(`, for ${formatDuration(away / 1000)}`),
    ]),
    strip([
      ...within([{ from: since, to: span.to, className: "there" }], span),
      ...absences.map(({ from, to }) => ({ from, to, className: "away" })),
    ], span),
  ]);
}

/** The curves that have a value in the span. */
function curvesOf(sources: Source[], { reading, span }: { reading: Trace["reading"]; span: Span }): Curve[] {
  const nameOf = (id: string) => nodeCalled(state.mesh, id)?.name ?? id;
  const isLink = sources.length > 1;
  return sources.flatMap(({ node, chronicle }, side) => {
    // A cost belongs to both ends of its link.
    const ownOf = (trace: Trace) =>
      !isLink && reading === "cost" && trace.peer === node.id
        ? { ...trace, router: node.id, peer: trace.router }
        : trace;
    return chronicle.traces.filter((trace) => trace.reading === reading).map(ownOf)
      .filter(({ router, peer }) =>
        router === node.id && (!isLink || !peer || peer === sources[1 - side]?.node.id)
      )
      .map((trace): Curve => {
        const own = [(isLink || !trace.radio) && node.name, trace.radio].filter(Boolean).join(" ");
        const label = !trace.peer ? own : isLink ? `at ${node.name}` : `from ${nameOf(trace.peer)}`;
        return { label, trace, table: tableOf(trace, { chronicle, span }) };
      });
  }).filter(({ table }) => table[0].length > 0);
}

/** A radio's own signal is that of all its peers together, so it only stands in for theirs. */
function ofPeers(curves: Curve[]): Curve[] {
  return curves.some(({ trace }) => trace.peer) ? curves.filter(({ trace }) => trace.peer) : curves;
}

/** One line for each radio that hears these signals. All its peers have the same noise, so any can stand in for it. */
function noiseBeside(signals: Curve[], { sources, span }: { sources: Source[]; span: Span }): Line[] {
  const curves = curvesOf(sources, { reading: "noise", span }).filter(({ trace: { router, radio } }) =>
    signals.some(({ trace }) => trace.router === router && (!trace.radio || !radio || trace.radio === radio))
  );
  const radios = [...groupBy(curves, ({ trace }) => `${trace.router} ${trace.radio}`).values()];
  return radios.slice(0, NOISE_DASHES.length).map((own, place) => {
    const { trace, table } = own.find(({ trace }) => !trace.peer) ?? own[0]!;
    const where = sources.length > 1 ? state.mesh.byId.get(trace.router)?.name : trace.radio;
    return {
      label: where ? `noise at ${where}` : "noise",
      table,
      colour: "muted",
      dashes: NOISE_DASHES[place],
    };
  });
}

/** Returns the chart of one reading, or nothing if it has no value in the span. */
function chartOf(
  { reading, ...chart }: typeof CHARTS[number],
  { sources, span }: { sources: Source[]; span: Span },
): Plot | undefined {
  const worst = ({ trace }: Curve) => Math.min(...trace.values) * (reading === "cost" ? -1 : 1);
  const all = ofPeers(curvesOf(sources, { reading, span })).sort((a, b) =>
    sources.length > 1 ? 0 : worst(a) - worst(b)
  );
  const shown = all.slice(0, COLOURS.length);
  if (shown.length === 0) return undefined;
  const noise = reading === "signal" ? noiseBeside(shown, { sources, span }) : [];
  const lines = [...shown.map((curve, place) => ({ ...curve, colour: COLOURS[place]! })), ...noise];
  const shades = sources.flatMap((source) => absencesOf(source, span));
  const { element: drawing, destroy } = plot({ ...chart, lines, span, shades });
  const caption = element("figcaption", {}, [
    chart.title,
    noise.length > 0 && " and noise",
    chart.unit && muted(` in ${chart.unit.trim()}`),
    all.length > shown.length && muted(`, the first ${shown.length} of ${all.length}`),
  ]);
  return { element: element("figure", {}, [caption, drawing]), destroy };
}

function show(sources: Source[], span: Span): void {
  const old = plots;
  plots = CHARTS.flatMap((chart) => chartOf(chart, { sources, span }) ?? []);
  const events = sources.flatMap(({ node, chronicle }) =>
    chronicle.events.filter(({ router }) => router === node.id)
  )
    .filter(({ time }) => Date.parse(time) >= span.from && Date.parse(time) <= span.to)
    .sort((a, b) => b.time.localeCompare(a.time));
  refill(body, [
    ...sources.map((source) => presence(source, span)),
    ...plots.map(({ element }) => element),
    plots.length === 0 && element("p", { className: "muted" }, ["There is no reading in this time."]),
    events.length > 0 && eventList(events, { key: "own events", named: sources.length > 1 }),
  ]);
  for (const { destroy } of old) destroy();
}

async function load(): Promise<void> {
  const { past } = state.mesh.data;
  if (!past || routers.length === 0) return;
  const [asked, own] = [currentSpan(past), ++turn];
  // A file's timeline reaches further back than its readings. A young history's charts begin before both.
  const { from = 0 } = past.chronicle ?? {};
  const span = { ...asked, from: from > past.from ? Math.max(asked.from, from) : asked.from };
  if (span.from >= span.to) {
    return refill(body, [element("p", {}, ["This file has the readings of the last 30 days only."])]);
  }
  const sources = await Promise.all(routers.map((node) => sourceOf(node, { past, span }))).catch(() =>
    undefined
  );
  if (own !== turn) return;
  if (sources) show(sources, span);
  else refill(body, [element("p", {}, ["The history could not be fetched."])]);
}

watch(["range", "theme"], () => frame.isConnected && load());

/** The history of one router, or of the link between two; nothing if the mesh has none. It is filled a moment later. */
export function historyOf(nodes: MeshNode[]): Child {
  const idsOf = (some: MeshNode[]) => some.map(({ id }) => id).join(" ");
  if (idsOf(nodes) !== idsOf(routers)) body.replaceChildren();
  routers = nodes;
  load();
  return state.mesh.data.past && frame;
}
