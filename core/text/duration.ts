/** Uptimes as routers print them. */

/** By the first letter of the word, which is the same in most languages that a firmware speaks. */
const UNITS: [RegExp, number][] = [
  [/^(?:y|jahr)/, 365 * 86_400],
  [/^w/, 7 * 86_400],
  [/^(?:d|tag|j|g)/, 86_400],
  [/^(?:h|st|or|u[ur])/, 3600],
  [/^m(?:$|i|n)/, 60],
  [/^s/, 1],
];

/** `4:05` or `4:05:06`, else a number with its unit. */
const PART = /(\d+):(\d\d)(?::(\d\d))? ?h?|(\d+(?:\.\d+)?) ?(\p{L}*)(?:\(\p{L}+\))?/gu;
const LONGEST = 200;

/**
 * The seconds in `90`, `3 days, 4:05`, `3 Tage 4 Std`, `3d 04h 05min 06s` or a whole line of `uptime`.
 * Undefined when the text holds no duration, or a number whose unit is unknown.
 */
export function parseDuration(text: string): number | undefined {
  const line = text.slice(0, LONGEST).toLowerCase().replace(/\s+/g, " ").trim();
  // /proc/uptime has the idle time as a second number.
  if (/^\d+(?:\.\d+)?(?: \d+\.\d+)?$/.test(line)) return parseFloat(line);
  const span = line.replace(/^.*?\bup /, "").replace(/\d+ users?\b.*|\bload.*/, "");
  if (!/^\d/.test(span)) return undefined;
  let total = 0;
  for (const [, hours, minutes, seconds = 0, count, unit = ""] of span.matchAll(PART)) {
    total += hours
      ? Number(hours) * 3600 + Number(minutes) * 60 + Number(seconds)
      : Number(count) * (UNITS.find(([word]) => word.test(unit))?.[1] ?? NaN);
  }
  return Number.isFinite(total) ? total : undefined;
}
