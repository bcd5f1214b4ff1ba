/** Figures and times as people say them. */
import { DAY } from "../core/model/types.ts";
import { plural } from "../core/text/format.ts";
import { zoneAt, zonedTimestamp } from "../core/text/zone.ts";

/** `0.153` as `15%`. */
export function percent(share: number): string {
  return `${Math.round(share * 100)}%`;
}

/** Milliseconds in their largest whole unit, as `3 days`. */
export function lengthOfTime(span: number, round: (count: number) => number = Math.floor): string {
  if (span >= 2 * DAY) return plural(round(span / DAY), "day");
  const minutes = Math.max(0, round(span / 60_000));
  return minutes >= 120 ? plural(round(minutes / 60), "hour") : `${minutes} min`;
}

/** The same for an incident, to the nearest unit: three nights away are often a minute short of three days. */
export function lengthOfIncident(span: number): string {
  return lengthOfTime(span, Math.round);
}

/** A time to the minute, as `2026-12-20 05:00 UTC`. */
export function minuteOf(time: string | number): string {
  return zonedTimestamp(time).replace(/T(..:..).*/, ` $1 ${zoneAt(new Date(time).getTime()).name}`);
}

/** The day of a time, as `2026-12-20`. */
export function dayOf(time: string | number): string {
  return zonedTimestamp(time).slice(0, 10);
}

/** How long before `now` a time lies, as `3 days ago`. */
export function ago(time: string | number, now: Date): string {
  const span = now.getTime() - new Date(time).getTime();
  return span < 60_000 ? "just now" : `${lengthOfTime(span)} ago`;
}

/** The lowest and the highest of some values, as `14% to 15%`, or the one that all have. */
export function range(values: number[], format: (value: number) => string): string {
  const sorted = values.toSorted((a, b) => a - b);
  return [...new Set([sorted[0] ?? 0, sorted.at(-1) ?? 0].map(format))].join(" to ");
}

/** Milliseconds for a narrow column, as `3d`, `5h` or `20m`. */
export function shortTime(span: number): string {
  return lengthOfTime(span).replace(/ (.).*/, "$1");
}

/** A share of time, rounded down, so that only a router that never left has 100%. */
export function availabilityText(share: number): string {
  return `${Math.floor(share * 1000 + 1e-6) / 10}%`;
}
