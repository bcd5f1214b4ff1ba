/** Whether two records are of one box. identity.ts decides by this which addresses are one router. */
import type { OkRecord } from "../model/types.ts";

/** In seconds. A visit has the time of its end, and may have read the uptime minutes before. */
export const BOOT_SLACK = 300;

/** Returns a record's MACs, each once. */
export function macsOf(facts: OkRecord | undefined): string[] {
  return [...new Set(facts?.interfaces.flatMap(({ mac }) => mac ?? []))];
}

/** Returns how many signs there are that two records are of different boxes: other names, and no MAC in common. */
export function signsOfOtherBox(a: OkRecord | undefined, b: OkRecord | undefined): number {
  const [ours, theirs] = [macsOf(a), macsOf(b)];
  const byMacs = ours.length > 0 && theirs.length > 0 && !ours.some((mac) => theirs.includes(mac));
  return Number(byMacs) + Number(!!a?.hostname && !!b?.hostname && a.hostname !== b.hostname);
}

/** Firmware makes up the MACs of bridges and virtual radios, and marks them as locally administered. */
function isMadeUp(mac: string): boolean {
  return /^.[26ae]/.test(mac);
}

/** Returns whether two records have a MAC in common, and do not each have one from the factory that the other lacks. */
export function haveSameHardware(a: OkRecord | undefined, b: OkRecord | undefined): boolean {
  const [ours, theirs] = [macsOf(a), macsOf(b)];
  const hasOwn = (these: string[], those: string[]): boolean =>
    these.some((mac) => !isMadeUp(mac) && !those.includes(mac));
  return ours.some((mac) => theirs.includes(mac)) && !(hasOwn(ours, theirs) && hasOwn(theirs, ours));
}

/** In seconds since 1970; NaN without an uptime. */
function bootOf({ time, uptime = NaN }: OkRecord): number {
  return Date.parse(time) / 1000 - uptime;
}

/**
 * Returns the latest records of the two boxes that have last answered in turn, given an address's `visits`, oldest first.
 * A box that stands in for another is no such pair, and neither is a name that is changed back: the first box must have
 * been running while the second answered. Where uptimes do not show that, both must have come back.
 */
export function boxesInTurn(visits: OkRecord[]): [OkRecord, OkRecord] | undefined {
  const turns = visits.filter((visit, index) =>
    !visits[index + 1] || signsOfOtherBox(visit, visits[index + 1]) > 0
  );
  const starts = visits.filter((visit, index) =>
    index === 0 || signsOfOtherBox(visits[index - 1], visit) > 0
  );
  const isBack = (index: number): boolean =>
    index >= 2 && signsOfOtherBox(turns[index - 2], starts[index]) === 0;
  const clash = starts.findLastIndex((back, index) => {
    if (!isBack(index)) return false;
    const other = turns[index - 1]!;
    const isOneBoot = Math.abs(bootOf(back) - bootOf(other)) <= BOOT_SLACK;
    const ranMeanwhile = bootOf(back) < Date.parse(other.time) / 1000 - BOOT_SLACK;
    return signsOfOtherBox(back, other) === 1 && isOneBoot ? false : ranMeanwhile || isBack(index - 1);
  });
  return clash < 0 ? undefined : [turns[clash]!, turns[clash - 1]!];
}
