/** The only module that knows uPlot: one chart of values over time. */
/*! uPlot, (c) Leon Sorokin, MIT licence */
import uPlot from "uplot";
import type { Span } from "../../data/types.ts";
import { element } from "../elements/dom.ts";
import { formatShort, formatTime } from "../format.ts";
import { colourOf } from "../theme.ts";
import { chooseSpan } from "./range.ts";

/** Times, and their values. A null breaks the line. */
export type Table = [times: number[], values: (number | null)[]];

export interface Line {
  label: string;
  table: Table;
  colour: string;
  dashes?: number[];
}

export interface PlotOptions {
  /** What a screen reader calls it. */
  title: string;
  unit?: string;
  lines: Line[];
  span: Span;
  /** The times in which something was down. */
  shades: Span[];
  /** The ends of the vertical axis, given the least and the most of the values. */
  range?(least: number, most: number): [number, number];
  /** Whether the values are whole numbers, each of which holds until the next. */
  isCount?: boolean;
  /** Is given the few pixels round a click, as times. */
  onClick?(near: Span): void;
}

export interface Plot {
  element: HTMLElement;
  destroy(): void;
}

/** The pixels on either side of the time axis. */
export const INSETS = { left: 38, right: 22 };

const HEIGHT = 130;
const FONT = "11px Inter, system-ui, sans-serif";
/** In pixels. A shorter drag is a click. */
const LEAST_DRAG = 8;

const DATE = uPlot.fmtDate("{MMM} {D}");
const CLOCK = uPlot.fmtDate("{HH}:{mm}");

function shade(chart: uPlot, shades: Span[]): void {
  const { ctx: pen, bbox: { left, top, width, height } } = chart;
  const pixelOf = (time: number) => Math.min(Math.max(chart.valToPos(time, "x", true), left), left + width);
  // One path, so that shades which overlap are no darker.
  const path = new Path2D();
  for (const { from, to } of shades) {
    path.rect(pixelOf(from) - 1, top, pixelOf(to) - pixelOf(from) + 2, height);
  }
  pen.save();
  pen.fillStyle = colourOf("shade");
  pen.fill(path);
  pen.restore();
}

/** The places of the values that have a break on both sides, and so no line. */
function lonePlaces(values: ArrayLike<number | null | undefined>): number[] {
  const own = Array.from(values, (value, place) => ({ value, place })).filter(({ value }) =>
    value !== undefined
  );
  const hasValue = (index: number) => typeof own[index]?.value === "number";
  return own.filter((_, index) => hasValue(index) && !hasValue(index - 1) && !hasValue(index + 1))
    .map(({ place }) => place);
}

/** Returns a chart. A drag across it chooses that stretch of time. */
export function plot({ title, unit = "", lines, span, shades, range, isCount, onClick }: PlotOptions): Plot {
  const axis = {
    stroke: colourOf("muted"),
    font: FONT,
    grid: { stroke: colourOf("line"), width: 1 },
    ticks: { show: false },
  };
  const frame = element("div", { className: "plot" });
  const chart = new uPlot(
    {
      width: 300,
      height: HEIGHT,
      ms: 1,
      padding: [8, INSETS.right, 0, 0],
      scales: {
        x: { range: [span.from, span.to] },
        y: range ? { range: (_, least, most) => range(least, most) } : {},
      },
      axes: [
        {
          ...axis,
          size: 22,
          space: 60,
          values: (_, times) =>
            times.map((time) => new Date(time)).map((at) => CLOCK(at) === "00:00" ? DATE(at) : CLOCK(at)),
        },
        {
          ...axis,
          size: INSETS.left,
          space: 24,
          values: (_, values) =>
            values.map((value) => !isCount ? formatShort(value) : Number.isInteger(value) ? value : null),
        },
      ],
      series: [
        { label: "Time", value: (_, time) => time === null ? "" : formatTime(time) },
        ...lines.map(({ label, colour, dashes }): uPlot.Series => ({
          label,
          stroke: colourOf(colour),
          width: 1.5,
          dash: dashes,
          ...isCount && { paths: uPlot.paths.stepped?.({ align: 1 }) },
          points: { show: false, size: 4, filter: (self, series) => lonePlaces(self.data[series] ?? []) },
          value: (_, value) => typeof value === "number" ? `${value}${unit}` : "",
        })),
      ],
      cursor: { y: false, drag: { setScale: false, dist: LEAST_DRAG } },
      hooks: {
        drawClear: [(self) => shade(self, shades)],
        setSelect: [(self) => {
          const { left, width } = self.select;
          if (width > 0) chooseSpan({ from: self.posToVal(left, "x"), to: self.posToVal(left + width, "x") });
        }],
      },
    },
    uPlot.join(lines.map(({ table }) => table)),
    frame,
  );
  chart.over.onclick = ({ offsetX: x }) =>
    onClick?.({ from: chart.posToVal(x - LEAST_DRAG, "x"), to: chart.posToVal(x + LEAST_DRAG, "x") });
  const values = lines.flatMap(({ table, dashes }) => dashes ? [] : table[1]).filter((value) =>
    value !== null
  );
  Object.assign(frame, {
    role: "img",
    ariaLabel: `${title}: from ${Math.min(...values)} to ${Math.max(...values)}${unit}`,
  });
  const observer = new ResizeObserver(() => chart.setSize({ width: frame.clientWidth, height: HEIGHT }));
  observer.observe(frame);
  return {
    element: frame,
    destroy() {
      observer.disconnect();
      chart.destroy();
    },
  };
}
