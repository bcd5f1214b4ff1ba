/** Reduces old readings to the low, mean and high of each hour, and later of each day. Facts, events and incidents stay. */
import { BOOT_SLACK } from "../../core/mesh/boxes.ts";
import { groupBy } from "../../core/model/values.ts";
import { Database } from "./database.ts";
import { lastTopologies } from "./listings.ts";
import { DAY_SPAN, HOUR_SPAN, READING_TABLES, type ReadingTable } from "./schema.ts";
import { samplesOf, summaryOf } from "./series.ts";

/** The age in seconds from which readings are kept by the hour, and by the day. */
const [HOURLY_AFTER, DAILY_AFTER] = [2 * DAY_SPAN, 14 * DAY_SPAN];

/** Moves a table's readings or hourly spans in a range of time into spans of `seconds`. Returns how many they were. */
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

/** The SQL for a time of boot that is the same at the visit before, or after. Uptimes that neither gave count as that. */
function isSteady(other: "lag" | "lead"): string {
  const [uptime, time] = ["uptime", "time"].map((column) => `(${other}(${column}) OVER w - ${column})`);
  return `coalesce(${uptime} * ${time} >= 0 AND abs(${uptime} - ${time}) <= ${BOOT_SLACK}, uptime IS NULL AND ${other}(uptime) OVER w IS NULL)`;
}

/** Of visits that showed the same facts in a row, those stay that begin or end the row or a day, or lie at a reboot. */
function thinVisits(db: Database, day: [start: number, end: number]): void {
  db.run(
    `DELETE FROM visits WHERE (address, time) IN (
      SELECT address, time FROM (
        SELECT visits.address, time, lag(facts) OVER w = facts AND lead(facts) OVER w = facts
          AND ${isSteady("lag")} AND ${isSteady("lead")}
          AND time >= ?1 AS idle
        FROM addresses CROSS JOIN visits ON visits.address = id WHERE time BETWEEN ?1 - ${DAY_SPAN} AND ?2
        WINDOW w AS (PARTITION BY visits.address ORDER BY time)
      ) WHERE idle
    )`,
    ...day,
  );
}

/** Of the rounds of `watch` in which nothing happened, and which have no readings, drops all but the first of each hour. */
function dropIdleRounds(db: Database, range: [start: number, end: number]): void {
  const turns = new Set(db.column(
    `SELECT since FROM listings WHERE since BETWEEN ?1 AND ?2 + ${HOUR_SPAN} UNION SELECT until FROM listings WHERE until BETWEEN ?1 AND ?2 + ${HOUR_SPAN}`,
    ...range,
  ));
  const busy = new Set(db.column(
    `SELECT time FROM (
      SELECT time FROM presence UNION ALL SELECT time FROM incident_stages UNION ALL SELECT until FROM incidents UNION ALL SELECT time FROM names
    ) WHERE time BETWEEN ?1 AND ?2`,
    ...range,
  ));
  const rounds = db.all<
    { time: number; family: number; previous: number | null; next: number | null; mayGo: number }
  >(
    `SELECT time, family, lag(time) OVER w AS previous, lead(time) OVER w AS next,
      kind = 'crawl' AND thinned = 0 AND NOT EXISTS (SELECT 1 FROM link_readings r WHERE r.time = crawls.time) AS mayGo
    FROM crawls CROSS JOIN topologies USING (time) WHERE time BETWEEN ?1 AND ?2 AND family IN (4, 6) WINDOW w AS (PARTITION BY family ORDER BY time)`,
    ...range,
  );
  const hourOf = (time: number | null): number | null => time && Math.floor(time / HOUR_SPAN);
  for (const [time, families] of groupBy(rounds, ({ time }) => time)) {
    // The round before a change tells when routers were last seen, and the one before a pause when that began.
    const isIdle = !turns.has(time) && !busy.has(time) &&
      families.every(({ mayGo, previous, next }) =>
        mayGo && hourOf(previous) === hourOf(time) && next !== null && next - time < HOUR_SPAN &&
        !turns.has(next)
      );
    if (!isIdle) continue;
    for (const { family } of families) {
      db.run("DELETE FROM topologies WHERE family = ? AND time = ?", family, time);
    }
    for (const table of ["crawls", "named_crawls"]) db.run(`DELETE FROM ${table} WHERE time = ?`, time);
  }
}

/** Thins what is old at `now`, but never the latest topology. Returns how many readings and hours were reduced. */
export function thin(db: Database, now: number): number {
  const latest = Math.max(0, ...lastTopologies(db, now).map(([, time]) => time));
  const endBefore = (age: number, span: number): number => {
    const time = Math.min(now - age, latest);
    return time - time % span - 1;
  };
  const [hourly, daily] = [endBefore(HOURLY_AFTER, HOUR_SPAN), endBefore(DAILY_AFTER, DAY_SPAN)];
  // The only crawl of a day is left alone: a low, mean and high would take more room than its one reading.
  const days = db.all<{ day: number }>(
    `SELECT time - time % ${DAY_SPAN} AS day FROM crawls WHERE time <= ?1 GROUP BY day
    HAVING count(*) > 1 AND min(thinned) < iif(day <= ?2, ${DAY_SPAN}, ${HOUR_SPAN})`,
    hourly,
    daily,
  );
  let reduced = 0;
  for (const { day } of days) {
    const seconds = day <= daily ? DAY_SPAN : HOUR_SPAN;
    const range: [number, number] = [day, Math.min(day + DAY_SPAN - 1, hourly)];
    dropIdleRounds(db, range);
    for (const table of READING_TABLES) {
      reduced += reduce(db, table, { kind: "readings", seconds, range });
      if (seconds === DAY_SPAN) reduced += reduce(db, table, { kind: "spans", seconds, range });
    }
    if (seconds === DAY_SPAN) thinVisits(db, range);
    db.run("UPDATE crawls SET thinned = ?1 WHERE time BETWEEN ?2 AND ?3 AND thinned < ?1", seconds, ...range);
  }
  return reduced;
}
