/** What routers have announced over time. */
import type { Database } from "./database.ts";

/** Returns each network that was announced until a time, with the last topology that had it, in milliseconds. */
export function networksUntil(db: Database, time: number): Map<string, number> {
  const rows = db.all<{ network: string; last: number }>(
    `SELECT network, (SELECT max(time) FROM topologies WHERE family = e.family AND time < min(e.until, ?1 + 1)) * 1000 AS last FROM (
      SELECT network, family, max(until) AS until FROM entries CROSS JOIN listings ON entry = id
      WHERE kind = 'network' AND since <= ?1 GROUP BY network
    ) e`,
    time,
  );
  return new Map(rows.map(({ network, last }) => [network, last]));
}
