/** What is doubtful about the times in dumps. The order of a merge decides all the same, so these are warnings. */
import { isDeepStrictEqual } from "node:util";
import { type Dump, HOUR, type NodeRecord, timestamp, type Topology } from "../model/types.ts";
import { plural } from "../text/format.ts";

/** The clocks of two machines may differ by this much. */
const CLOCK_SLACK = HOUR / 6;
/** The shards of one crawl may have read their topologies this far apart. */
const SHARD_SLACK = 6 * HOUR;
const STALE_JOURNAL = 12 * HOUR;

function lastVisit({ time, lastError }: NodeRecord): number {
  return Math.max(Date.parse(time), Date.parse(lastError?.time ?? time));
}

/** The time of a dump's last visit, or of its topology if that is later; 0 when it has neither. */
export function newestTime({ time, nodes }: Dump): number {
  let newest = time ? Date.parse(time) : 0;
  for (const record of nodes.values()) newest = Math.max(newest, lastVisit(record));
  return newest;
}

function shown(time: number): string {
  return timestamp(new Date(time));
}

/** A warning if the dump has times after `now`. */
export function futureWarning(dump: Dump, now: Date): string | undefined {
  const newest = newestTime(dump);
  if (newest <= now.getTime() + CLOCK_SLACK) return undefined;
  return `it has times in the future, up to ${shown(newest)}: the clock was wrong then, or is wrong now`;
}

/** A warning if a journal is too old to be part of a crawl that goes on `now`. */
export function staleWarning(journal: Dump, now: Date): string | undefined {
  const newest = newestTime(journal);
  if (journal.nodes.size === 0 || now.getTime() - newest < STALE_JOURNAL) return undefined;
  return `it is old, from ${
    shown(newest)
  }, and its routers are not asked again; for that, leave out --resume`;
}

/** Returns a function that is shown each step of a merge beforehand, and gives a warning if it goes back in time. */
export function orderChecker(now: Date): (merged: Dump, later: Dump) => string | undefined {
  let kept: { topology: Topology; time: number } | undefined;
  // A time in the future has its own warning, and says nothing about the order.
  const isBefore = (a: number, b: number): boolean => a > 0 && a < b && b <= now.getTime() + CLOCK_SLACK;
  return (merged, later) => {
    let older = 0;
    for (const [address, record] of later.nodes) {
      const earlier = merged.nodes.get(address);
      if (earlier && isBefore(lastVisit(record), lastVisit(earlier))) older++;
    }
    const parts = older > 0 ? [`its records of ${plural(older, "router")}`] : [];
    const { topology } = later;
    if (topology) {
      const time = later.time ? Date.parse(later.time) : newestTime(later);
      const isOlder = kept && isBefore(time, kept.time) && kept.time - time > SHARD_SLACK;
      if (isOlder && !isDeepStrictEqual(topology, kept?.topology)) parts.push("its topology");
      kept = { topology, time };
    }
    if (parts.length === 0) return undefined;
    return `it is older than what was read before it (${
      parts.join(", and ")
    }), but counts as the later one; ` +
      "give dumps in order from old to new";
  };
}
