/** The stretch of the history that the details show, and the controls that choose it. */
import { DAY } from "../../../core/model/types.ts";
import type { PagePast } from "../../data/types.ts";
import { element } from "../elements/dom.ts";
import { state, update } from "../state.ts";

/** In milliseconds. */
export interface Span {
  from: number;
  to: number;
}

const PRESETS = { "1d": "Day", "7d": "Week", "30d": "Month", "365d": "Year", "all": "All" };

function isoOf(time: number): string {
  return new Date(time).toISOString();
}

/** Returns the stretch that the reader has asked for, as far as there is a history of it. */
export function currentSpan({ from: first, to: last, chronicle }: PagePast): Span {
  const [, days] = /^(\d+)d$/.exec(state.range) ?? [];
  const [from, to] = days ? [last - Number(days) * DAY, last] : state.range.split("..").map(Date.parse);
  const start = Math.max(chronicle?.from ?? first, first);
  const span = { from: Math.max(from || start, start), to: Math.min(to || last, last) };
  return span.from < span.to ? span : { from: start, to: last };
}

/** Shows this stretch, to the minute. */
export function chooseSpan({ from, to }: Span): void {
  update({ range: [from, to].map((time) => `${isoOf(time).slice(0, 16)}Z`).join("..") });
}

/** Buttons for the usual stretches, and two fields for any other. A file holds a month at most. */
export function rangeControls(past: PagePast): HTMLElement {
  const span = currentSpan(past);
  const presets = Object.entries(PRESETS).slice(0, past.chronicle ? 3 : undefined).map(([range, label]) =>
    element("button", {
      type: "button",
      ariaPressed: String(state.range === range),
      onclick: () => update({ range }),
    }, [label])
  );
  const field = (end: keyof Span, ariaLabel: string) => {
    const input = element("input", { type: "date", ariaLabel, value: isoOf(span[end]).slice(0, 10) });
    // Not at each change: a date that is half typed is a date too.
    input.onblur = input.onkeyup = input.onchange = (event: Event) => {
      const typing = event.type !== "blur" && (event as KeyboardEvent).key !== "Enter" && input.dataset.typed;
      if (typing || !input.value || input.value === isoOf(span[end]).slice(0, 10)) return;
      chooseSpan({ ...span, [end]: input.valueAsNumber + (end === "to" ? DAY - 1 : 0) });
    };
    input.onkeydown = () => input.dataset.typed = "yes";
    return input;
  };
  return element("div", { className: "range" }, [
    element("div", { role: "group", ariaLabel: "How far back" }, presets),
    element("div", {}, [field("from", "From"), "to", field("to", "To")]),
  ]);
}
