/** Which routers have kept the last crawls waiting. */
import { groupBy } from "../../core/model/values.ts";
import { wasSilent } from "../../core/net/connect.ts";
import type { Database } from "./database.ts";

/** Returns how many of each address's last two visits until a time were silent, counted from the latest. */
export function silencesUntil(db: Database, time: number): Map<string, number> {
  const rows = db.all<{ address: string; error: string | null }>(
    `SELECT a.address, iif(status = 'error', json_extract(json, '$.error'), NULL) AS error
    FROM addresses a CROSS JOIN visits v ON v.address = a.id
      AND v.time IN (SELECT time FROM visits WHERE address = a.id AND time <= ? ORDER BY time DESC LIMIT 2)
    CROSS JOIN facts f ON f.id = v.facts ORDER BY a.id, v.time DESC`,
    time,
  );
  return new Map(Array.from(groupBy(rows, ({ address }) => address), ([address, visits]) => {
    const [last, before] = visits.map(({ error }) => error !== null && wasSilent(JSON.parse(error)));
    return [address, !last ? 0 : before ? 2 : 1];
  }));
}
