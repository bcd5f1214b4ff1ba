/** For how long something has held. A timeline is the times at which it began and ended, in turn. */
import { WEEK } from "../../core/model/types.ts";

/** How far back the state remembers: the week before a blackout that has lasted a week. */
export const MEMORY = 2 * WEEK;

/**
 * Returns whether something is usual at `time`: it held for most of the week before, or of the history since `first`.
 * Several timelines, such as those of a router's addresses, add up.
 */
export function isUsual(timelines: number[][], { first, time }: { first: number; time: number }): boolean {
  const start = Math.max(first, time - WEEK);
  let held = 0;
  for (const timeline of timelines) {
    for (let index = 0; index < timeline.length; index += 2) {
      held += Math.max(0, Math.min(time, timeline[index + 1] ?? time) - Math.max(start, timeline[index]!));
    }
  }
  return 2 * held > time - start;
}

/** Returns the timeline with a turn at `time`, and without what ended too long before. */
export function turned(timeline: number[] = [], time: number): number[] {
  const old = timeline.filter((_, index) => timeline[index | 1]! < time - MEMORY).length;
  return [...timeline.slice(old), time];
}
