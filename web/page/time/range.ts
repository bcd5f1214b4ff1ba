/** The stretch of the history that the timeline and the details show, and the controls that choose it. */
import { DAY } from "../../../core/model/types.ts";
import type { PagePast, Span } from "../../data/types.ts";
import { element } from "../elements/dom.ts";
import { formatMinute } from "../format.ts";
import { state, update, watch } from "../state.ts";

const PRESETS = { "1d": "Day", "7d": "Week", "30d": "Month", "365d": "Year", "all": "All" };

/** A history of one crawl spans no time, and a chart needs some. */
const SHORTEST = 600_000;

/** Returns the stretch that the reader has asked for, as far as there is a history of it. */
export function currentSpan({ from: first, to: last }: PagePast): Span {
  const [, days] = /^(\d+)d$/.exec(state.range) ?? [];
  const [from, to] = days ? [last - Number(days) * DAY, last] : state.range.split("..").map(Date.parse);
  const start = Math.min(first, last - SHORTEST);
  const span = { from: Math.max(from || start, start), to: Math.min(to || last, last) };
  return span.from < span.to ? span : { from: start, to: last };
}

/** Shows this stretch, to the minute. */
export function chooseSpan({ from, to }: Span): void {
  update({ range: [from, to].map((time) => `${new Date(time).toISOString().slice(0, 16)}Z`).join("..") });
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
    // A time without a zone is the reader's.
    const time = Date.parse(`${input.value}T${end === "to" ? "23:59" : "00:00"}`);
    if (!Number.isNaN(time)) chooseSpan({ ...span, [end]: time });
  };
  // A date that is half typed is a date too, so one from the keyboard counts only at Enter, or on leaving.
  input.onkeydown = ({ key }) => key === "Enter" ? take() : void (typing = true);
  input.onchange = () => typing || take();
  input.onblur = take;
  watch(["mesh", "range"], () => {
    if (!typing) input.value = shown = formatMinute(spanNow()?.[end] ?? 0).slice(0, 10);
  });
  return input;
}

/** Buttons for the usual stretches, and two fields for any other. */
export function rangeControls(): HTMLElement {
  return element("div", { className: "range" }, [
    element("div", { role: "group", ariaLabel: "How far back" }, Object.entries(PRESETS).map(presetButton)),
    element("div", {}, [dateField("from", "From"), "to", dateField("to", "To")]),
  ]);
}
