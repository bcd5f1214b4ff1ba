/** The past of a router or a link: when it was there, what it measured, and what happened to it. */
import type { Chronicle, PagePast, Trace } from "../../data/types.ts";
import { type Child, element, muted, refill } from "../elements/dom.ts";
import { eventList } from "../elements/events.ts";
import { formatDuration, formatTime } from "../format.ts";
import { fetchJson } from "../live.ts";
import { type MeshNode, nodeCalled } from "../mesh.ts";
import { state, watch } from "../state.ts";
import { type Curve, type Plot, plot } from "./plot.ts";
import { currentSpan, rangeControls, type Span } from "./range.ts";

/** A router, and a chronicle that tells of it. */
interface Source {
  node: MeshNode;
  chronicle: Chronicle;
}

/** It outlasts a refresh, so that the panel keeps its height while the next charts are fetched. */
const body = element("div");
const frame = element("section", { id: "history" }, [element("h3", {}, ["History"]), rangeControls(), body]);
let routers: MeshNode[] = [];
let plots: Plot[] = [];
let turn = 0;

async function sourceOf(node: MeshNode, { past, span }: { past: PagePast; span: Span }): Promise<Source> {
  const query = new URLSearchParams({ router: node.id, from: String(span.from), to: String(span.to) });
  return { node, chronicle: past.chronicle ?? await fetchJson<Chronicle>(`past.json?${query}`) };
}

/** A bar that is broken where the router was gone, and the same in words. */
function presence({ node, chronicle }: Source, span: Span): HTMLElement {
  const clip = ({ from, to }: Span): Span => ({ from: Math.max(from, span.from), to: Math.min(to, span.to) });
  const absences = chronicle.absences.filter(({ router }) => router === node.id).map(clip).filter((
    { from, to },
  ) => from <= to);
  const piece = (className: string, { from, to }: Span) => {
    const part = element("span", { className, title: `${formatTime(from)} to ${formatTime(to)}` });
    const percent = (length: number) => `${100 * length / (span.to - span.from)}%`;
    Object.assign(part.style, { right: percent(span.to - to), width: percent(Math.max(to - from, 0)) });
    return part;
  };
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
    element("div", { className: "presence" }, [
      since <= span.to && piece("there", clip({ from: since, to: span.to })),
      ...absences.map((absence) => piece("away", absence)),
    ]),
  ]);
}

function curvesOf(sources: Source[], reading: Trace["reading"]): Curve[] {
  const nameOf = (id: string) => nodeCalled(state.mesh, id)?.name ?? id;
  const isLink = sources.length > 1;
  const curves = sources.flatMap(({ node, chronicle }, side) => {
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
        return { label, trace, from: chronicle.from, step: chronicle.step };
      });
  });
  // A radio's own signal is that of all its peers together, so it only stands in for theirs.
  const ofPeers = curves.filter(({ trace }) => trace.peer);
  const worst = ({ trace }: Curve) => Math.min(...trace.values) * (reading === "cost" ? -1 : 1);
  return (ofPeers.length > 0 ? ofPeers : curves).sort((a, b) => isLink ? 0 : worst(a) - worst(b));
}

function show(sources: Source[], span: Span): void {
  const old = plots;
  plots = (["quality", "cost", "signal", "load"] as const)
    .flatMap((reading) => plot(reading, { curves: curvesOf(sources, reading), span }) ?? []);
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
  const [span, own] = [currentSpan(past), ++turn];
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
