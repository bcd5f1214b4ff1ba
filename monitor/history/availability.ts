/** The share of time in which the topology named a router. */
import { type Family, familyOf } from "../../core/graph/tables.ts";
import { Database } from "./database.ts";

/** A gap is long when it is this many times the usual one around it. */
const LONG = 3;

/** How many gaps on either side show what is usual. Crawls may be nightly in one year, and minutes apart in the next. */
const AROUND = 4;

/** One family's topologies, and for each the time that all before it stand for. */
interface Clock {
  times: number[];
  elapsed: number[];
}

/** A topology stands for the time until the next, or for the usual gap if that is long. A blackout stands for none. */
function clockOf(db: Database, family: number, until: number): Clock {
  const rows = db.all<{ time: number; blackout: number }>(
    "SELECT time, blackout FROM topologies WHERE family = ? AND time <= ? ORDER BY time",
    family,
    until,
  );
  const gaps = rows.slice(1).map(({ time }, place) => time - rows[place]!.time);
  const elapsed = [0];
  rows.forEach(({ blackout }, place) => {
    const near = gaps.slice(Math.max(0, place - AROUND), place + AROUND + 1).sort((a, b) => a - b);
    const usual = near[(near.length - 1) >> 1] ?? 1;
    const gap = gaps[place] ?? Infinity;
    elapsed.push(elapsed[place]! + (blackout ? 0 : gap > LONG * usual ? usual : gap));
  });
  return { times: rows.map(({ time }) => time), elapsed };
}

function elapsedBefore({ times, elapsed }: Clock, time: number): number {
  let [low, high] = [0, times.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (times[middle]! < time) low = middle + 1;
    else high = middle;
  }
  return elapsed[low]!;
}

/** Returns a function from a router's addresses, of which the first tells the family, to its availability until a time. */
export function availabilities(db: Database, until: number): (addresses: string[]) => number | undefined {
  const clocks = new Map<Family, Clock>();
  return (addresses) => {
    const family = familyOf(addresses[0] ?? "");
    const clock = clocks.get(family) ?? clockOf(db, family, until);
    clocks.set(family, clock);
    const stretches = addresses.flatMap((address) =>
      db.all<{ since: number; until: number }>(
        `SELECT since, until FROM addresses CROSS JOIN entries ON entries.address = addresses.id CROSS JOIN listings ON entry = entries.id
        WHERE addresses.address = ? AND kind = 'router' AND family = ?`,
        address,
        family,
      )
    ).map(({ since, until }) => [elapsedBefore(clock, since), elapsedBefore(clock, until)] as const).sort((
      [a],
      [b],
    ) => a - b);
    let [named, reached] = [0, 0];
    for (const [start, end] of stretches) {
      named += Math.max(0, end - Math.max(start, reached));
      reached = Math.max(reached, end);
    }
    const whole = clock.elapsed.at(-1)! - (stretches[0]?.[0] ?? Infinity);
    return whole > 0 ? Number((named / whole).toFixed(4)) : undefined;
  };
}
