/** The zone in which people type and read times. It is a setting of the process, as its language would be. */
import { timestamp } from "../model/types.ts";

/** Undefined for UTC, which needs no tables. */
let clock: Intl.DateTimeFormat | undefined;

/** Sets the zone, by a name such as `Europe/Vienna`, or `local`. Throws a `RangeError` when there is no such zone. */
export function setZone(name: string): void {
  const timeZone = name.toLowerCase() === "local" ? undefined : name;
  const chosen = name === "UTC" ? undefined : new Intl.DateTimeFormat("en-GB", {
    timeZone,
    timeZoneName: "short",
    hourCycle: "h23",
    ...Object.fromEntries(
      ["year", "month", "day", "hour", "minute", "second"].map((part) => [part, "numeric"]),
    ),
  });
  clock = chosen?.resolvedOptions().timeZone === "UTC" ? undefined : chosen;
}

/** Returns by how many milliseconds the zone is ahead of UTC at a time, and what it is called then. */
export function zoneAt(time: number): { offset: number; name: string } {
  if (!clock) return { offset: 0, name: "UTC" };
  const parts = new Map(clock.formatToParts(time).map(({ type, value }) => [type as string, value]));
  const part = (name: string): number => Number(parts.get(name));
  const shown = Date.UTC(
    part("year"),
    part("month") - 1,
    part("day"),
    part("hour"),
    part("minute"),
    part("second"),
  );
  return { offset: shown - Math.floor(time / 1000) * 1000, name: parts.get("timeZoneName") ?? "" };
}

/** Returns the time at which the zone's clocks show what those of UTC show at `shown`. */
export function fromZone(shown: number): number {
  return shown - zoneAt(shown - zoneAt(shown).offset).offset;
}

/** Returns a time as in `2026-12-20T06:00:00+01:00`, or in UTC as a dump has it. */
export function zonedTimestamp(time: string | number): string {
  const instant = new Date(time).getTime();
  const { offset } = zoneAt(instant);
  const suffix = clock ? `${offset < 0 ? "-" : "+"}${timestamp(Math.abs(offset)).slice(11, 16)}` : "Z";
  return timestamp(instant + offset).replace("Z", suffix);
}
