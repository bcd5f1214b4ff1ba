/** Positions as owners type them: `48,2083`, `3.75 W`, `N 48° 12.5'` or `48°12'30"`. What is ambiguous is not read. */
import type { Location } from "../model/types.ts";

type Typed = string | number | null | undefined;

interface Coordinate {
  degrees: number;
  /** Known from a hemisphere. */
  axis?: keyof Location;
}

/** The patterns below are tried only on short texts. */
const LONGEST = 80;
const UNSET = /^(?:nil|null|none|n\/a|[-?]|\s)*$/i;

/** A lone `O` is missing: it is east in German, and west in French and Spanish. */
const HEMISPHERES: [RegExp, keyof Location, sign: number][] = [
  [/^n(?:orth|ord)?$/, "latitude", 1],
  [/^s(?:outh|[uü]d)?$/, "latitude", -1],
  [/^(?:e|ea?st|ost)$/, "longitude", 1],
  [/^w(?:est)?$/, "longitude", -1],
];

const NUMBER = String.raw`(\d+(?:[.,]\d*)?|\.\d+)`;
const DEGREE = "(?:[°º˚:]|deg|d)";
const MINUTE = "['′’‘´`:]";
const SECOND = `(?:["″”“]|${MINUTE}{2})`;
const COORDINATE = new RegExp(
  `^([a-zü]*) ?([-+−–]?) ?${NUMBER}(?:(?: ?${DEGREE} ?| )${NUMBER}(?:(?: ?${MINUTE} ?| )${NUMBER} ?${SECOND}?| ?${MINUTE})?| ?${DEGREE})?` +
    " ?([a-zü]*)[,;]?$",
);

function coordinate(typed: Typed): Coordinate | undefined {
  if (typeof typed === "number") return { degrees: typed };
  if (!typed || typed.length > LONGEST) return undefined;
  // As a spreadsheet may write it.
  if (/^\s*-?\d+([.,]\d+)?e[-+]?\d+\s*$/i.test(typed)) return { degrees: Number(typed.replace(",", ".")) };
  const match = COORDINATE.exec(typed.trim().replace(/\s+/g, " ").toLowerCase());
  if (!match) return undefined;
  const [, before = "", sign = "", whole, minutes, seconds, after = ""] = match;
  const parts = [whole, minutes, seconds].flatMap((part) => part ? Number(part.replace(",", ".")) : []);
  const [, axis, direction] = HEMISPHERES.find(([word]) => word.test(before || after)) ?? [];
  const isNegative = sign !== "" && sign !== "+";
  const isSound = parts.slice(0, -1).every(Number.isInteger) && parts.slice(1).every((part) => part < 60) &&
    !(before && after) && (axis || !(before || after)) && !(isNegative && direction === 1);
  if (!isSound) return undefined;
  const sum = parts.reduce((sum, part, index) => sum + part / 60 ** index, 0);
  // Six decimals are a tenth of a metre.
  return { degrees: (isNegative ? -1 : direction ?? 1) * (minutes ? Number(sum.toFixed(6)) : sum), axis };
}

/** The place; `none` when it is unset, or 0, 0 as on unconfigured routers; undefined when it cannot be read. */
export function readPosition(latitude: Typed, longitude: Typed): Location | "none" | undefined {
  const isUnset = (typed: Typed): boolean =>
    Number.isNaN(typed) || UNSET.test(String(typed ?? "").slice(0, LONGEST));
  if (isUnset(latitude) && isUnset(longitude)) return "none";
  const both = [coordinate(latitude), coordinate(longitude)];
  const [north, east] = both[0]?.axis === "longitude" && both[1]?.axis === "latitude" ? both.reverse() : both;
  if (!north || !east || north.axis === "longitude" || east.axis === "latitude") return undefined;
  if (north.degrees === 0 && east.degrees === 0) return "none";
  const isOnEarth = Math.abs(north.degrees) <= 90 && Math.abs(east.degrees) <= 180;
  // Adding 0 turns -0, which JSON cannot hold, into 0.
  return isOnEarth ? { latitude: north.degrees + 0, longitude: east.degrees + 0 } : undefined;
}

/** The halves of a text that holds both. Unless just one cut gives a position, all of it is left as the latitude. */
export function splitPosition(text: string): { latitude: string; longitude: string } {
  // A comma between digits parts the two only after a decimal point: `48,2` is one number.
  const gaps = text.length > LONGEST ? [] : text.matchAll(/\s*(?:[;/]|,(?!\d)|(?<=\D|\.\d+),)\s*|\s+/g);
  const [only, other] = Array.from(gaps, ({ index, 0: gap }) => ({
    latitude: text.slice(0, index),
    longitude: text.slice(index + gap.length),
  })).filter(({ latitude, longitude }) => readPosition(latitude, longitude));
  return only && !other ? only : { latitude: text, longitude: "" };
}
