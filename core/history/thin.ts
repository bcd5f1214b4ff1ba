/** Reduces old readings to the low, mean and high of each hour, and later of each day. Facts and events stay. */
import { Database } from "./database.ts";
import { DAY_SPAN, FOREVER, HOUR_SPAN, READING_TABLES, type ReadingTable } from "./schema.ts";
import { samplesOf, summaryOf } from "./series.ts";
import { standingsAt } from "./state_topology.ts";

/** The age in seconds from which readings are kept by the hour, and by the day. */
const [HOURLY_AFTER, DAILY_AFTER] = [2 * DAY_SPAN, 14 * DAY_SPAN];

/** Moves a table's readings or hourly spans from before `end` into spans of `seconds`. Returns how many they were. */
function reduce(
  db: Database,
  table: ReadingTable,
  { kind, seconds, range }: { kind: "readings" | "spans"; seconds: number; range: [number, number] },
): number {
  const values = Object.keys(table.values);
  const only = kind === "spans" ? ` AND seconds < ${seconds}` : "";
  const summaries = values.flatMap((value) =>
    summaryOf(value).map((sql, part) => part === 1 ? `round(${sql})` : sql)
  );
  // A span is there already when old dumps were added after thinning.
  const either = (column: string, both: string): string =>
    `${column} = coalesce(${both}, ${column}, excluded.${column})`;
  const updates = values.flatMap((value) => [
    either(`${value}_low`, `min(${value}_low, excluded.${value}_low)`),
    either(
      `${value}_mean`,
      `round(1.0 * (${value}_mean * count + excluded.${value}_mean * excluded.count) / (count + excluded.count))`,
    ),
    either(`${value}_high`, `max(${value}_high, excluded.${value}_high)`),
  ]);
  db.run(
    `INSERT INTO ${table.name}_spans SELECT time - time % ${seconds} AS start, subject, ${seconds}, sum(count), ${
      summaries.join(", ")
    }
    FROM (${samplesOf(table, kind)}${only}) WHERE true GROUP BY start, subject
    ON CONFLICT DO UPDATE SET count = count + excluded.count, ${updates.join(", ")}`,
    ...range,
  );
  return db.run(`DELETE FROM ${table.name}_${kind} WHERE time BETWEEN ?1 AND ?2${only}`, ...range);
}

/** Of visits that showed the same facts in a row, those stay that begin or end the row or a day, or lie at a reboot. */
function thinVisits(db: Database, [start, end]: [number, number]): void {
  db.run(
    `DELETE FROM visits WHERE (address, time) IN (
      SELECT address, time FROM (
        SELECT visits.address, time, lag(facts) OVER w = facts AND lead(facts) OVER w = facts
          AND coalesce(lag(uptime) OVER w, -1) <= coalesce(uptime, -1) AND coalesce(uptime, -1) <= coalesce(lead(uptime) OVER w, -1)
          AND lead(time) OVER w / ${DAY_SPAN} = time / ${DAY_SPAN} AS idle
        FROM addresses CROSS JOIN visits ON visits.address = id WHERE time BETWEEN ?1 - ${DAY_SPAN} AND ?2
        WINDOW w AS (PARTITION BY visits.address ORDER BY time)
      ) WHERE idle
    )`,
    start,
    end,
  );
}

/** Thins what is old at `now`, but never the latest topology. Returns how many readings and hours were reduced. */
export function thin(db: Database, now: number): number {
  const latest = Math.min(...standingsAt(db, FOREVER).map(({ settled }) => settled));
  const endBefore = (age: number, span: number): number => {
    const time = Math.min(now - age, latest);
    return time - time % span - 1;
  };
  const [hourly, daily] = [endBefore(HOURLY_AFTER, HOUR_SPAN), endBefore(DAILY_AFTER, DAY_SPAN)];
  // All before the first crawl that is not yet by the day has been done, and need not be read again.
  const first = db.value("SELECT min(time) FROM crawls WHERE thinned < ?", DAY_SPAN) ?? now;
  const start = Math.min(first, daily) - DAY_SPAN;
  let reduced = 0;
  for (const table of READING_TABLES) {
    reduced += reduce(db, table, { kind: "readings", seconds: DAY_SPAN, range: [0, daily] }) +
      reduce(db, table, { kind: "readings", seconds: HOUR_SPAN, range: [0, hourly] }) +
      reduce(db, table, { kind: "spans", seconds: DAY_SPAN, range: [start, daily] });
  }
  if (first <= daily) thinVisits(db, [start, daily]);
  for (const [seconds, end] of [[HOUR_SPAN, hourly], [DAY_SPAN, daily]]) {
    db.run(
      "UPDATE crawls SET thinned = ?1 WHERE time BETWEEN ?2 AND ?3 AND thinned < ?1",
      seconds,
      first,
      end,
    );
  }
  return reduced;
}
