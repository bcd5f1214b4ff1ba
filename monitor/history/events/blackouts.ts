/** Crawls that saw too little of the mesh to be believed. */
import { Database } from "../database.ts";
import { standingsAt } from "../state_topology.ts";

/** After this many seconds, so small a mesh is taken for the truth, unless it is empty. */
const LONGEST_BLACKOUT = 7 * 86_400;

/** Marks the topologies from `since` on that have less than half the routers of the last that was no blackout. */
export function markBlackouts(db: Database, since: number): void {
  for (const family of [4, 6]) {
    const sql =
      "SELECT time, routers FROM topologies WHERE family = ? AND time < ? AND NOT blackout ORDER BY time DESC LIMIT 1";
    let settled = db.get<{ time: number; routers: number }>(sql, family, since);
    let began: number | undefined;
    const rows = db.all<{ time: number; routers: number; blackout: number }>(
      "SELECT time, routers, blackout FROM topologies WHERE family = ? AND time > ? ORDER BY time",
      family,
      settled?.time ?? -1,
    );
    for (const row of rows) {
      const blackout = !!settled && 2 * row.routers < settled.routers &&
        (row.time - (began ??= row.time) < LONGEST_BLACKOUT || row.routers === 0);
      if (!blackout) [settled, began] = [row, undefined];
      if (blackout === !row.blackout) {
        db.run(
          "UPDATE topologies SET blackout = ? WHERE family = ? AND time = ?",
          Number(blackout),
          family,
          row.time,
        );
      }
    }
  }
}

/** Returns since when topologies have been blackouts, if the last one until `time` was. */
export function blackoutAt(db: Database, time: number): number | undefined {
  const dark = standingsAt(db, time).find(({ last, settled }) => last > settled);
  return dark &&
    db.value("SELECT min(time) FROM topologies WHERE family = ? AND time > ?", dark.family, dark.settled);
}
