/** The only module that knows uPlot: one chart of readings over time. */
/*! uPlot, (c) Leon Sorokin, MIT licence */
import uPlot from "uplot";
import type { Chronicle, Trace } from "../../data/types.ts";
import { element, muted } from "../elements/dom.ts";
import { formatShort, formatTime } from "../format.ts";
import { colourOf } from "../theme.ts";
import { chooseSpan, type Span } from "./range.ts";

export interface Curve extends Pick<Chronicle, "from" | "step"> {
  label: string;
  trace: Trace;
}

export interface Plot {
  element: HTMLElement;
  destroy(): void;
}

/** Those that differ most come first. No more can be told apart, so a chart has no more curves. */
const COLOURS = ["series-0", "series-2", "series-1", "series-3", "series-5", "series-6"];
const HEIGHT = 130;
const FONT = "11px Inter, system-ui, sans-serif";

const READINGS: Record<Trace["reading"], { title: string; unit: string; range?: uPlot.Scale.Range }> = {
  quality: { title: "Link quality", unit: "%", range: [0, 100] },
  cost: { title: "Link cost", unit: "" },
  signal: { title: "Signal", unit: " dBm", range: (_, least, most) => [least - 3, most + 3] },
  load: { title: "Load", unit: "", range: (_, __, most) => [0, Math.max(most * 1.1, 0.1)] },
};

const DATE = uPlot.fmtDate("{MMM} {D}");
const CLOCK = uPlot.fmtDate("{HH}:{mm}");
const inUtc = (time: number) => uPlot.tzDate(new Date(time), "Etc/UTC");

/** A curve's times and values. Where readings are missing, a null breaks the line. */
function tableOf({ trace: { gaps, values }, from, step }: Curve, span: Span): [number[], (number | null)[]] {
  const table: [number[], (number | null)[]] = [[], []];
  let time = from;
  gaps.forEach((gap, place) => {
    time += gap * step;
    if (time + step <= span.from || time > span.to) return;
    // Old readings are thinned, so a gap is measured against those before it.
    const usual = Math.max(...gaps.slice(Math.max(place - 3, 1), place), gaps[place + 1] ?? 0, 1);
    if (table[0].length > 0 && gap > usual * 2.5) table[0].push(time - step), table[1].push(null);
    table[0].push(Math.max(time, span.from));
    table[1].push(values[place]!);
  });
  return table;
}

/** Returns the chart of one reading, or nothing if no curve has a value in the span. */
export function plot(
  reading: Trace["reading"],
  { curves, span }: { curves: Curve[]; span: Span },
): Plot | undefined {
  const { title, unit, range } = READINGS[reading];
  const all = curves.map((curve) => ({ label: curve.label, table: tableOf(curve, span) }))
    .filter(({ table }) => table[0].length > 0);
  const shown = all.slice(0, COLOURS.length);
  if (shown.length === 0) return undefined;
  const axis = {
    stroke: colourOf("muted"),
    font: FONT,
    grid: { stroke: colourOf("line"), width: 1 },
    ticks: { show: false },
  };
  const frame = element("div");
  const chart = new uPlot(
    {
      width: 300,
      height: HEIGHT,
      ms: 1,
      padding: [8, 22, 0, 0],
      tzDate: inUtc,
      scales: { x: { range: [span.from, span.to] }, y: range ? { range } : {} },
      axes: [
        {
          ...axis,
          size: 22,
          space: 60,
          values: (_, times) => times.map(inUtc).map((at) => CLOCK(at) === "00:00" ? DATE(at) : CLOCK(at)),
        },
        { ...axis, size: 38, space: 24, values: (_, values) => values.map(formatShort) },
      ],
      series: [
        { label: "Time", value: (_, time) => time === null ? "" : formatTime(time) },
        ...shown.map(({ label, table }, place): uPlot.Series => ({
          label,
          stroke: colourOf(COLOURS[place]!),
          width: 1.5,
          // A reading with no neighbour would have no line.
          points: { show: table[0].length < 8, size: 4 },
          value: (_, value) => typeof value === "number" ? `${value}${unit}` : "",
        })),
      ],
      cursor: { y: false, drag: { setScale: false, dist: 8 } },
      hooks: {
        setSelect: [(self) => {
          const { left, width } = self.select;
          if (width > 0) chooseSpan({ from: self.posToVal(left, "x"), to: self.posToVal(left + width, "x") });
        }],
      },
    },
    uPlot.join(shown.map(({ table }) => table)),
    frame,
  );
  const values = shown.flatMap(({ table }) => table[1]).filter((value) => value !== null);
  Object.assign(frame, {
    role: "img",
    ariaLabel: `${title}: from ${Math.min(...values)} to ${Math.max(...values)}${unit}`,
  });
  const observer = new ResizeObserver(() => chart.setSize({ width: frame.clientWidth, height: HEIGHT }));
  observer.observe(frame);
  const note = all.length > shown.length ? `, the first ${shown.length} of ${all.length}` : "";
  return {
    element: element("figure", {}, [
      element("figcaption", {}, [title, muted((unit && ` in ${unit.trim()}`) + note)]),
      frame,
    ]),
    destroy() {
      observer.disconnect();
      chart.destroy();
    },
  };
}
