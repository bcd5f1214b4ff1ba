/** Times and durations as people type them. */
import { DAY, HOUR, MINUTE, timestamp, WEEK } from "../model/types.ts";
import { fromZone, zoneAt } from "./zone.ts";

/** A lone capital is none of them: `6M` may be meant as months. */
const UNITS: [RegExp, number][] = [
  [/^s$|^[sS]ec(ond)?s?$/, 1000],
  [/^m$|^[mM]in(ute)?s?$/, MINUTE],
  [/^h$|^[hH]ours?$/, HOUR],
  [/^d$|^[dD]ays?$/, DAY],
  [/^w$|^[wW]eeks?$/, WEEK],
  [/^mo$|^[mM]onths?$/, 30 * DAY],
  [/^y$|^[yY]ears?$/, 365 * DAY],
];

const DATE = /^(\d{4}-\d\d-\d\d)(?:[T ](\d\d:\d\d)(:\d\d(?:\.\d+)?)? ?(Z|UTC|[+-]\d\d:?\d\d)?)?$/i;

/** Returns a duration such as `90m`, `1.5h` or `2 days` in milliseconds, or undefined when `text` is none. */
export function parsePeriod(text: string): number | undefined {
  const [, count, word = ""] = /^(\d{1,9}(?:\.\d+)?) ?([a-zA-Z]+)$/.exec(text.trim()) ?? [];
  const unit = UNITS.find(([words]) => words.test(word))?.[1];
  return unit && Number(count) * unit;
}

/**
 * Returns a date, a date and time, `today`, `yesterday` or an age before `now`, in milliseconds since 1970; undefined when
 * `text` is none. Without a zone it is in that of zone.ts. A day alone is its start, or with `endOfDay` its end.
 */
export function parseTime(text: string, { now = Date.now(), endOfDay = false } = {}): number | undefined {
  const age = parsePeriod(text.replace(/ ago\s*$/i, ""));
  if (age !== undefined) return Math.max(0, now - age);
  const daysBack = ["today", "yesterday"].indexOf(text.trim().toLowerCase());
  const written = daysBack < 0
    ? text.trim()
    : timestamp(now + zoneAt(now).offset - daysBack * DAY).slice(0, 10);
  const [, day, minute, second = ":00", zone] = DATE.exec(written) ?? [];
  // Date would take February 30 for a day in March.
  if (!day || new Date(day).toJSON()?.slice(0, 10) !== day) return undefined;
  const clock = minute ? minute + second : endOfDay ? "23:59:59" : "00:00:00";
  const time = Date.parse(
    `${day}T${clock}${zone?.replace(/^(utc|z)$/i, "Z").replace(/(\d\d)(\d\d)/, "$1:$2") ?? "Z"}`,
  );
  return Number.isNaN(time) ? undefined : zone ? time : fromZone(time);
}
