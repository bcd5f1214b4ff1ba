/** The stretch of the history that the details show, and the controls that choose it. */
import { DAY } from "../../../core/model/types.ts";
import type { PagePast } from "../../data/types.ts";
import { element } from "../elements/dom.ts";
import { state, update, watch } from "../state.ts";

/** In milliseconds. */
export interface Span {
  from: number;
  to: number;
}

const PRESETS = { "1d": "Day", "7d": "Week", "30d": "Month", "365d": "Year", "all": "All" };

/** A history of one crawl spans no time, and a chart needs some. */
const SHORTEST = 600_000;

function isoOf(time: number): string {
  return new Date(time).toISOString();
}

/** Returns the stretch that the reader has asked for, as far as there is a history of it. */
export function currentSpan({ from: first, to: last, chronicle }: PagePast): Span {
  const [, days] = /^(\d+)d$/.exec(state.range) ?? [];
  const [from, to] = days ? [last - Number(days) * DAY, last] : state.range.split("..").map(Date.parse);
  const start = Math.min(Math.max(chronicle?.from ?? first, first), last - SHORTEST);
  const span = { from: Math.max(from || start, start), to: Math.min(to || last, last) };
  return span.from < span.to ? span : { from: start, to: last };
}

/** Shows this stretch, to the minute. */
export function chooseSpan({ from, to }: Span): void {
  update({ range: [from, to].map((time) => `${isoOf(time).slice(0, 16)}Z`).join("..") });
}

function presetButton([range, label]: [string, string]): HTMLElement {
  const button = element("button", { type: "button", onclick: () => update({ range }) }, [label]);
  watch(["range"], () => button.ariaPressed = String(state.range === range));
  return button;
}

function dateField(end: keyof Span, ariaLabel: string): HTMLElement {
  const input = element("input", { type: "date", ariaLabel });
  const spanNow = () => state.mesh.data.past && currentSpan(state.mesh.data.past);
  let [shown, typing] = ["", false];
  const take = () => {
    const span = spanNow();
    typing = false;
    if (!span || !input.value || input.value === shown) return;
    chooseSpan({ ...span, [end]: input.valueAsNumber + (end === "to" ? DAY - 1 : 0) });
  };
  // A date that is half typed is a date too, so one from the keyboard counts only at Enter, or on leaving.
  input.onkeydown = ({ key }) => key === "Enter" ? take() : void (typing = true);
  input.onchange = () => typing || take();
  input.onblur = take;
  watch(["mesh", "range"], () => {
    if (!typing) input.value = shown = isoOf(spanNow()?.[end] ?? 0).slice(0, 10);
  });
  return input;
}

/** Buttons for the usual stretches, and two fields for any other. A file holds a month at most. */
export function rangeControls(): HTMLElement {
  const presets = Object.entries(PRESETS).slice(0, state.mesh.data.round ? undefined : 3);
  return element("div", { className: "range" }, [
    element("div", { role: "group", ariaLabel: "How far back" }, presets.map(presetButton)),
    element("div", {}, [dateField("from", "From"), "to", dateField("to", "To")]),
  ]);
}
