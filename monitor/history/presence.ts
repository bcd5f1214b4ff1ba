/** When each main address had a path, and from that a router's absences and availability. */
import { type Family, familyOf } from "../../core/graph/tables.ts";
import { HOUR } from "../../core/model/types.ts";
import { compact } from "../../core/model/values.ts";
import type { Presence } from "../incidents/state.ts";
import type { Database } from "./database.ts";
import { toSeconds } from "./schema.ts";

interface Row {
  address: string;
  time: number;
  state: Presence["state"];
  last_seen: number | null;
  lost: number;
  neighbours: string;
  replaces: string | null;
}

/** Stores how an address stands from a time on. */
export function storePresence(
  db: Database,
  address: string,
  { state, since, loss, replaces }: Presence,
): void {
  db.run(
    "INSERT OR REPLACE INTO presence VALUES ((SELECT id FROM addresses WHERE address = ?), ?, ?, ?, ?, ?, ?)",
    address,
    toSeconds(since),
    state,
    loss && toSeconds(loss.lastSeen),
    loss && toSeconds(loss.time),
    loss && JSON.stringify(loss.neighbours),
    replaces && JSON.stringify(replaces),
  );
}

/** Returns for each address its first entry and what has held between two times, oldest first. */
export function presenceUntil(
  db: Database,
  { from, to }: { from: number; to: number },
): Map<string, Presence[]> {
  const rows = db.each<Row>(
    `SELECT a.id, a.address, time, state, last_seen, lost, neighbours, replaces FROM addresses a CROSS JOIN presence p ON p.address = a.id
    WHERE time BETWEEN coalesce((SELECT max(time) FROM presence WHERE address = a.id AND time <= ?1), 0) AND ?2
    UNION SELECT a.id, a.address, time, state, last_seen, lost, neighbours, replaces FROM addresses a CROSS JOIN presence p ON p.address = a.id
    WHERE time = (SELECT min(time) FROM presence WHERE address = a.id AND time <= ?2) ORDER BY 1, 3`,
    from,
    to,
  );
  const logs = new Map<string, Presence[]>();
  for (const { address, time, state, last_seen, lost, neighbours, replaces } of rows) {
    if (!logs.has(address)) logs.set(address, []);
    logs.get(address)!.push(compact({
      state,
      since: time * 1000,
      loss: last_seen === null
        ? undefined
        : { lastSeen: last_seen * 1000, time: lost * 1000, neighbours: JSON.parse(neighbours) },
      replaces: replaces === null ? undefined : JSON.parse(replaces),
    }));
  }
  return logs;
}

/** A stretch of a router's time, in milliseconds. */
export interface Stretch {
  state: Presence["state"];
  from: number;
  to?: number;
}

/** Returns a router's stretches until a time, oldest first. It is up while any of its addresses is. */
export function stretchesOf(db: Database, addresses: string[], time: number): Stretch[] {
  const rows = db.all<Pick<Row, "address" | "time" | "state">>(
    `SELECT a.address, time, state FROM json_each(?) CROSS JOIN addresses a ON a.address = value
    CROSS JOIN presence p ON p.address = a.id WHERE time <= ? ORDER BY time`,
    JSON.stringify(addresses),
    time,
  );
  const states = new Map<string, Presence["state"]>();
  const stretches: Stretch[] = [];
  rows.forEach(({ address, time, state: own }, index) => {
    states.set(address, own);
    const state = (["up", "blackout", "gone"] as const).find((each) => [...states.values()].includes(each))!;
    const last = stretches.at(-1);
    if (rows[index + 1]?.time === time || last?.state === state) return;
    if (last) last.to = time * 1000;
    stretches.push({ state, from: time * 1000 });
  });
  return stretches;
}

/** A gap between two topologies is a pause when it is this many times the usual one around it, and as many hours. */
const LONG = 3;

/** How many gaps on either side show what is usual. Crawls may be nightly in one year, and minutes apart in the next. */
const AROUND = 4;

/** The times at which nobody looked: each pause but for one usual gap, and all after the last topology. */
function pausesOf(db: Database, family: Family, until: number): [from: number, to: number][] {
  const sql =
    "SELECT json_group_array(time * 1000) FROM (SELECT time FROM topologies WHERE family = ? AND time <= ? ORDER BY time)";
  const times: number[] = JSON.parse(db.value<string>(sql, family, until)!);
  const gaps = times.slice(1).map((time, index) => time - times[index]!);
  const pauses = gaps.flatMap((gap, index): [number, number][] => {
    if (gap <= LONG * HOUR) return [];
    const near = gaps.slice(Math.max(0, index - AROUND), index + AROUND + 1).sort((a, b) => a - b);
    const usual = Math.max(HOUR, near[(near.length - 1) >> 1]!);
    return gap > LONG * usual ? [[times[index]! + usual, times[index + 1]!]] : [];
  });
  return [...pauses, [times.at(-1) ?? 0, Infinity]];
}

/**
 * Returns a function from a router's addresses, of which the first tells the family, to its availability until a time.
 * It counts from `since`, in milliseconds.
 */
export function availabilities(
  db: Database,
  until: number,
): (addresses: string[], since?: number) => number | undefined {
  const byFamily = new Map<Family, [number, number][]>();
  return (addresses, since = 0) => {
    const family = familyOf(addresses[0] ?? "");
    const pauses = byFamily.get(family) ?? pausesOf(db, family, until);
    byFamily.set(family, pauses);
    const stretches = stretchesOf(db, addresses, until).filter(({ to = Infinity }) => to > since)
      .map((stretch) => ({ ...stretch, from: Math.max(stretch.from, since) }));
    const [up = 0, gone = 0] = ["up", "gone"].map((counted) =>
      stretches.filter(({ state }) => state === counted).reduce((sum, { from, to = until * 1000 }) => {
        const paused = pauses.reduce(
          (all, [start, end]) => all + Math.max(0, Math.min(end, to) - Math.max(start, from)),
          0,
        );
        return sum + to - from - paused;
      }, 0)
    );
    if (stretches.length === 0) return undefined;
    // An outage that the last crawl showed has lasted no time yet, and still counts.
    if (!stretches.some(({ state }) => state === "gone")) return 1;
    return Math.min(0.9999, Number((up / (up + gone || 1)).toFixed(4)));
  };
}
