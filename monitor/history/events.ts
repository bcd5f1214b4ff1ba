/** The table of events. They are stored so that SQL can ask for them. */
import type { MeshEvent } from "../past.ts";
import type { Database, Value } from "./database.ts";
import { fromSeconds, toSeconds } from "./schema.ts";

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

/** Stores an event. The table has no column for a `family`, so that stands in it as a field. */
export function storeEvent(db: Database, told: MeshEvent): void {
  const { event, node, behind, family, interface: name, from, ...rest } = told as Record<string, Value>;
  const { field, to } = family ? { field: "family", to: family } : rest;
  db.run(
    "INSERT INTO events VALUES (?, ?, ?, ?, ?, ?, ?, ?)",
    toSeconds(told.time),
    event,
    node,
    behind,
    field,
    name,
    from,
    to,
  );
}

/** Deletes an event, which is known by its time, its kind and its router. */
export function deleteEvent(db: Database, told: MeshEvent): void {
  const node = "node" in told ? told.node : undefined;
  db.run(
    "DELETE FROM events WHERE time = ? AND event = ? AND node IS ?",
    toSeconds(told.time),
    told.event,
    node,
  );
}

/** Returns the events of a range of time, both ends included, oldest first: all, or those of some addresses. */
export function eventsBetween(
  db: Database,
  { since, until, nodes }: { since: number; until: number; nodes?: string[] },
): MeshEvent[] {
  const sql =
    `SELECT * FROM events WHERE time BETWEEN ?1 AND ?2 AND (?3 IS NULL OR node IN (SELECT value FROM json_each(?3)))
    ORDER BY time, rowid`;
  return db.all<EventRow>(sql, since, until, nodes && JSON.stringify(nodes)).map(
    ({ time, old, new: to, ...row }) => {
      const fields = row.field === "family" ? { ...row, field: null, family: Number(to) } : row;
      return {
        time: fromSeconds(time),
        ...Object.fromEntries(Object.entries(fields).filter(([, value]) => value !== null)),
        ...row.event === "changed" ? { from: old, to } : row.event === "moved" && { from: old },
      } as MeshEvent;
    },
  );
}
