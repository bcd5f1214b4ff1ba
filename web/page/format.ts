/** Numbers and times as the page writes them. */
import { availabilityText, percent } from "../../views/words.ts";
import type { PageNode } from "../data/types.ts";

const WHOLE = new Intl.NumberFormat("en");
const SHORT = new Intl.NumberFormat("en", { notation: "compact", maximumSignificantDigits: 3 });
const ZONED = new Intl.DateTimeFormat(undefined, { timeZoneName: "short" });

/** The reader's time zone, as `Europe/Vienna`. */
export const ZONE: string = ZONED.resolvedOptions().timeZone;

/** Orders `roof-2` before `roof-10`. */
export const naturally = new Intl.Collator("en", { numeric: true }).compare;

/** `1,000`. */
export function formatCount(count: number): string {
  return WHOLE.format(count);
}

/** `0.25`, `2.11M`. */
export function formatShort(value: number): string {
  return SHORT.format(value);
}

/** `1 router`, `1,000 routers`. */
export function counted(count: number, noun: string): string {
  return `${formatCount(count)} ${noun}${count === 1 ? "" : "s"}`;
}

/** `1.25`, `2.11M`, `∞`. Like most that follow, it gives no text for no value. */
export function formatCost(cost: number | null | undefined): string {
  if (cost === undefined) return "";
  if (cost === null) return "∞";
  return cost < 100 ? cost.toFixed(2) : formatShort(cost);
}

/** `80%`. */
export function formatShare(share: number | undefined): string {
  return share === undefined ? "" : percent(share);
}

/** `99.9%`, and `100%` only for a router that was never gone. */
export function formatAvailability(share: number | undefined): string {
  return share === undefined ? "" : availabilityText(share);
}

/** `-60 dBm`. */
export function withUnit(value: number | undefined, unit: string): string {
  return value === undefined ? "" : `${value} ${unit}`;
}

/** `640 m`, `2.41 km`. */
export function formatDistance(metres: number): string {
  return metres < 999.5 ? `${Math.round(metres)} m` : `${Number((metres / 1000).toPrecision(3))} km`;
}

/** `29.3 MiB`. */
export function formatBytes(bytes: number): string {
  return `${Number((bytes / 2 ** 20).toFixed(1))} MiB`;
}

/** `40 min`, `3 h 5 min`, `12 d 4 h`. */
export function formatDuration(seconds: number | undefined): string {
  if (seconds === undefined) return "";
  const [days, hours, minutes] = [seconds / 86_400, seconds / 3600 % 24, seconds / 60 % 60].map(Math.floor);
  const parts = days
    ? [`${days} d`, hours && `${hours} h`]
    : [hours && `${hours} h`, minutes && `${minutes} min`];
  return parts.filter(Boolean).join(" ") || `${Math.round(seconds)} s`;
}

/** `2026-12-20 06:00` in the reader's zone, from a dump's time or from milliseconds. */
export function formatMinute(time: string | number): string {
  const date = new Date(time);
  const shifted = new Date(date.getTime() - date.getTimezoneOffset() * 60_000);
  return shifted.toJSON()?.slice(0, 16).replace("T", " ") ?? String(time);
}

/** `2026-12-20 06:00 CET`. */
export function formatTime(time: string | number): string {
  const date = new Date(time);
  if (Number.isNaN(date.getTime())) return String(time);
  const zone = ZONED.formatToParts(date).find(({ type }) => type === "timeZoneName");
  return `${formatMinute(time)} ${zone?.value}`;
}

/** A text of `check`, with its times in the reader's zone. */
export function withOwnTimes(text: string): string {
  return text.replace(
    /(\d{4}-\d\d-\d\d) (\d\d:\d\d) UTC/g,
    (_, day, clock) => formatTime(`${day}T${clock}Z`),
  );
}

/** `OpenWrt 21.02`, or the type and version of a firmware that has no common name. */
export function firmwareName({ firmware }: Pick<PageNode, "firmware">): string {
  return firmware ? firmware.name ?? `${firmware.type} ${firmware.version ?? ""}`.trim() : "";
}
