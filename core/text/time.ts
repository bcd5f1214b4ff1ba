/** Times and durations as people type them. */

const UNITS: Record<string, number> = { s: 1000, m: 60_000, h: 3_600_000, d: 86_400_000, w: 7 * 86_400_000 };

const DATE = /^(\d{4}-\d\d-\d\d)(?:[T ](\d\d:\d\d)(:\d\d(?:\.\d+)?)? ?(Z|UTC|[+-]\d\d:?\d\d)?)?$/i;

/** Returns a duration such as `90m` or `1.5h` in milliseconds, or undefined when `text` is none. */
export function parsePeriod(text: string): number | undefined {
  const [, count, unit = ""] = /^(\d{1,9}(?:\.\d+)?) ?([a-z])$/.exec(text.trim()) ?? [];
  return UNITS[unit] && Number(count) * UNITS[unit];
}

/**
 * Returns a date, a date and time, or an age before `now`, in milliseconds since 1970; undefined when `text` is none.
 * Without a zone it is UTC, as every time that we print. A date alone is the start of that day, or with `endOfDay` its end.
 */
export function parseTime(text: string, { now = Date.now(), endOfDay = false } = {}): number | undefined {
  const age = parsePeriod(text);
  if (age !== undefined) return Math.max(0, now - age);
  const [, day, minute, second = ":00", zone = "Z"] = DATE.exec(text.trim()) ?? [];
  // Date would take February 30 for a day in March.
  if (!day || new Date(day).toJSON()?.slice(0, 10) !== day) return undefined;
  const clock = minute ? minute + second : endOfDay ? "23:59:59" : "00:00:00";
  const time = Date.parse(
    `${day}T${clock}${zone.replace(/^(utc|z)$/i, "Z").replace(/(\d\d)(\d\d)/, "$1:$2")}`,
  );
  return Number.isNaN(time) ? undefined : time;
}
