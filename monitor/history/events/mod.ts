/** A history's events. They follow from its topologies and visits alone, and are stored so that SQL can ask for them. */
import { trimMemory } from "../../../core/system/memory.ts";
import type { MeshEvent } from "../../past.ts";
import { Database, type Value } from "../database.ts";
import { fromSeconds } from "../schema.ts";
import { markBlackouts } from "./blackouts.ts";
import { presenceEvents } from "./presence.ts";
import { renewRouters } from "./routers.ts";
import { visitEvents } from "./visits.ts";

interface EventRow {
  time: number;
  event: MeshEvent["event"];
  node: string | null;
  behind: string | null;
  field: string | null;
  interface: string | null;
  old: string | number | null;
  new: string | number | null;
}

/** Tells the events again from `added` on, the time of the earliest crawl that has been added. */
export function retell(db: Database, added: number): void {
  trimMemory();
  markBlackouts(db, added);
  // Crawls can overlap. An earlier one may have visited a router later, and so no longer be the first to show a change.
  const overlapping = db.value(
    "SELECT min(crawl) FROM addresses CROSS JOIN visits ON visits.address = id WHERE time > ?",
    added,
  );
  const since = Math.min(added, overlapping ?? added, renewRouters(db) ?? added);
  db.run("DELETE FROM events WHERE time >= ?", since);
  for (const source of [presenceEvents, visitEvents]) {
    for (const [time, told] of source(db, since)) {
      const { event, node, behind, field, interface: name, from, to } = told as Record<string, Value>;
      db.run(
        "INSERT INTO events VALUES (?, ?, ?, ?, ?, ?, ?, ?)",
        time,
        event,
        node,
        behind,
        field,
        name,
        from,
        to,
      );
    }
  }
}

/** Returns the events of a range of time, both ends included, oldest first: all, or those of some addresses. */
export function eventsBetween(
  db: Database,
  { since, until, nodes }: { since: number; until: number; nodes?: string[] },
): MeshEvent[] {
  const sql =
    `SELECT * FROM events WHERE time BETWEEN ?1 AND ?2 AND (?3 IS NULL OR node IN (SELECT value FROM json_each(?3)))
    ORDER BY time, rowid`;
  return db.all<EventRow>(sql, since, until, nodes && JSON.stringify(nodes))
    .map(({ time, old, new: to, ...row }) => ({
      time: fromSeconds(time),
      ...Object.fromEntries(Object.entries(row).filter(([, value]) => value !== null)),
      ...row.event === "changed" ? { from: old, to } : row.event === "moved" && { from: old },
    } as MeshEvent));
}
