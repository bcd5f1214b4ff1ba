/** Texts and numbers from values as a firmware spells them. What is unreadable is undefined. */
import { LIMITS } from "../model/limits.ts";
import { shorten } from "../text/format.ts";

export type Loose = string | number | null | undefined;

/** On one line and of bounded length; undefined when blank. */
export function text(value: Loose): string | undefined {
  return shorten(String(value ?? "").trim(), LIMITS.text).replace(/\s+/g, " ") || undefined;
}

/** The number, or the one that the text starts with. */
export function quantity(value: Loose): number | undefined {
  const number = typeof value === "number" ? value : parseFloat(value?.replace(",", ".") ?? "");
  // Adding 0 turns -0, which JSON cannot hold, into 0.
  return Number.isFinite(number) ? number + 0 : undefined;
}

/** As `quantity`, if that is an integer from `min` to `max`. */
export function whole(value: Loose, min: number, max: number): number | undefined {
  const number = quantity(value);
  return number !== undefined && Number.isInteger(number) && number >= min && number <= max
    ? number
    : undefined;
}

/** Drivers report 0 or -256 dBm when they have measured nothing. */
export function level(value: Loose): number | undefined {
  return whole(Math.round(quantity(value) ?? NaN), -150, -1);
}
