/** Takes crawls out of a history, which is then as if they had never been added. */
import { groupBy } from "../../core/model/values.ts";
import { tidyFacts } from "./add_visit.ts";
import type { Database } from "./database.ts";
import { removeTopologies } from "./listings.ts";
import { removeNames } from "./names.ts";
import { FOREVER, LONGEST_CRAWL, READING_TABLES } from "./schema.ts";
import { endOfVisits, lastCrawl } from "./state.ts";
import { decisive, factsUntil } from "./state_records.ts";
import { sweep } from "./sweep.ts";

/** In seconds, both ends included. */
export type Range = [from: number, to: number];

const UNARCHIVE =
  "UPDATE addresses SET archived_first = NULL, archived_last = NULL, archived_neighbours = NULL";

/** The addresses of the routers that are in the mesh after a time. */
function stayingAfter(db: Database, time: number): number[] {
  return db.column(
    `SELECT id FROM addresses WHERE router IN (
      SELECT router FROM listings CROSS JOIN entries e ON e.id = entry CROSS JOIN addresses a ON a.id = e.address
      WHERE until > (SELECT min(time) FROM topologies WHERE family = e.family AND time > ?)
    )`,
    time,
  );
}

function keepFirstSeen(db: Database, { staying, to }: { staying: number[]; to: number }): void {
  db.run(
    `INSERT INTO first_seen SELECT id, min(time) FROM (
      SELECT iif(kind = 'alias', other, address) AS id, since AS time FROM entries CROSS JOIN listings ON entry = entries.id
      WHERE kind IN ('router', 'alias') UNION ALL SELECT id, archived_first FROM addresses
    ) WHERE time <= ? AND id IN (SELECT value FROM json_each(?)) GROUP BY id
    ON CONFLICT DO UPDATE SET time = min(time, excluded.time)`,
    to,
    JSON.stringify(staying),
  );
}

/** A router that has moved is as old as its first address. The earliest that is left stands for those that are not. */
function passOnFirstSeen(db: Database): void {
  db.exec(
    `INSERT OR REPLACE INTO first_seen SELECT heir, time FROM (
      SELECT router, min(time) AS time FROM first_seen CROSS JOIN addresses ON id = first_seen.address GROUP BY router
    ) JOIN (
      SELECT router, a.id AS heir, min(since) FROM addresses a CROSS JOIN entries e ON e.address = a.id AND kind = 'router'
      CROSS JOIN listings ON entry = e.id GROUP BY router
    ) USING (router)`,
  );
}

/** Deletes the facts and readings of a range of time that no visit is left of. */
function removeUnvisited(db: Database, [from, to]: Range): void {
  tidyFacts(db, "last >= ? AND first <= ?", from, to);
  for (
    const [table, address] of [["router_readings", "r.address"], [
      "signal_readings",
      "(SELECT address FROM sources WHERE id = source)",
    ]]
  ) {
    db.run(
      `DELETE FROM ${table} AS r WHERE time BETWEEN ? AND ?
      AND NOT EXISTS (SELECT 1 FROM visits v WHERE v.address = ${address} AND v.time = r.time)`,
      from,
      to,
    );
  }
}

/** Deletes the visits of a range's crawls. The records that `staying` addresses have in the crawl after it stay whole. */
function removeVisits(
  db: Database,
  [from, to]: Range,
  { staying, ofArchives }: { staying: number[]; ofArchives: boolean },
): void {
  const isStaying = new Set(staying);
  const facts = staying.length > 0 ? factsUntil(db, endOfVisits(db, to + 1)) : [];
  const kept = [...groupBy(facts, ({ address }) => address)]
    .flatMap(([address, own]) => isStaying.has(address) ? decisive(own) : []).map(({ address, time }) =>
      `${address} ${time}`
    );
  db.run(
    `DELETE FROM visits WHERE coalesce(crawl, iif(?4, time, NULL)) BETWEEN ?1 AND ?2
    AND address || ' ' || time NOT IN (SELECT value FROM json_each(?3))`,
    from,
    to,
    JSON.stringify(kept),
    Number(ofArchives),
  );
  removeUnvisited(db, [from - LONGEST_CRAWL, to + LONGEST_CRAWL]);
}

/**
 * Deletes the crawls of a range, which must have some. Where that is `forAge`, a router that is still in the mesh keeps
 * its last good record and the time at which it was first seen.
 */
export function prune(db: Database, range: Range, { forAge }: { forAge: boolean }): void {
  const previous = lastCrawl(db, range[0] - 1) ?? -1;
  const next = db.value("SELECT min(time) FROM crawls WHERE time > ?", range[1]) ?? FOREVER;
  const [from, to]: Range = forAge ? [0, next - 1] : range;
  const staying = forAge ? stayingAfter(db, to) : [];
  if (forAge) keepFirstSeen(db, { staying, to });
  const hadArchive = db.column(
    "DELETE FROM crawls WHERE time BETWEEN ? AND ? RETURNING kind = 'archive'",
    from,
    to,
  ).some(Boolean);
  for (const family of [4, 6] as const) removeTopologies(db, family, [from, to]);
  if (forAge) passOnFirstSeen(db);
  removeNames(db, [from, to], staying);
  removeVisits(db, [from, to], { staying, ofArchives: forAge || hadArchive });
  if (forAge || hadArchive) {
    db.run(`${UNARCHIVE} WHERE archived_first <= ?2 AND archived_last >= ?1`, from, to);
  }
  if (!forAge && hadArchive && !db.value("SELECT 1 FROM crawls WHERE kind = 'archive'")) {
    // An archive's records are older than it is.
    db.exec(`${UNARCHIVE}; DELETE FROM visits WHERE crawl IS NULL`);
    removeUnvisited(db, [0, FOREVER]);
  }
  db.run("DELETE FROM link_readings WHERE time BETWEEN ? AND ?", from, to);
  for (const { name } of READING_TABLES) {
    db.run(`DELETE FROM ${name}_spans WHERE time > ? AND time + seconds <= ?`, previous, next);
  }
  db.run("DELETE FROM incidents WHERE kind = 'blind' AND since BETWEEN ? AND ?", from, to);
  sweep(db, from);
}
