/** The two ways to lose an event or a fact: pruning a time, and forgetting a router. */
import { groupBy } from "../../core/model/values.ts";
import { tidyFacts } from "./add_visit.ts";
import { Database } from "./database.ts";
import { renewRouters } from "./events/routers.ts";
import {
  FOREVER,
  LINK_READINGS,
  READING_TABLES,
  type ReadingTable,
  ROUTER_READINGS,
  SIGNAL_READINGS,
} from "./schema.ts";
import { decisive, factsUntil } from "./state_records.ts";

const UNARCHIVE =
  "UPDATE addresses SET archived_first = NULL, archived_last = NULL, archived_neighbours = NULL";

function tablesOf({ name }: ReadingTable): string[] {
  return [`${name}_readings`, `${name}_spans`];
}

/** Deletes what nothing refers to any more. */
function sweep(db: Database): void {
  const unread = (table: ReadingTable): string =>
    tablesOf(table).map((name) => `id NOT IN (SELECT ${table.subject} FROM ${name})`).join(" AND ");
  db.exec(`
    DELETE FROM entries WHERE id NOT IN (SELECT entry FROM listings) AND ${unread(LINK_READINGS)};
    DELETE FROM sources WHERE ${unread(SIGNAL_READINGS)};
    DELETE FROM addresses WHERE archived_last IS NULL AND id NOT IN (
      SELECT address FROM entries UNION SELECT other FROM entries WHERE other IS NOT NULL
      UNION SELECT address FROM facts UNION SELECT address FROM names
    );`);
  renewRouters(db);
}

/**
 * Deletes the crawls before a time with all that they showed, and returns how many they were. A router that is in
 * the mesh after that time keeps the visits that its record was then made of.
 */
export function prune(db: Database, before: number): number {
  const start = db.value("SELECT min(time) FROM crawls WHERE time >= ?", before) ?? FOREVER;
  const crawls = db.run("DELETE FROM crawls WHERE time < ?", start);
  if (crawls === 0) return 0;
  db.run("DELETE FROM events WHERE time < ?", start);
  db.run("DELETE FROM topologies WHERE time < ?", start);
  db.run(`${UNARCHIVE} WHERE archived_first < ?`, start);
  for (const family of [4, 6]) {
    const first = db.value("SELECT min(time) FROM topologies WHERE family = ?", family) ?? FOREVER;
    const own = "entry IN (SELECT id FROM entries WHERE family = ?2)";
    db.run(`DELETE FROM listings WHERE until <= ?1 AND ${own}`, first, family);
    db.run(`UPDATE listings SET since = ?1 WHERE since < ?1 AND ${own}`, first, family);
  }

  const staying = new Set(
    db.all<{ id: number }>(`SELECT id FROM addresses WHERE router IN (
      SELECT router FROM listings JOIN entries ON entries.id = entry JOIN addresses a ON a.id = entries.address)`)
      .map(({ id }) => id),
  );
  const kept = [...groupBy(factsUntil(db, start), ({ address }) => address)].filter(([address]) =>
    staying.has(address)
  )
    .flatMap(([, facts]) => decisive(facts)).map(({ address, time }) => `${address} ${time}`);
  const isKept = "address || ' ' || time IN (SELECT value FROM json_each(?2))";
  db.run(
    `DELETE FROM visits WHERE coalesce(crawl, time) < ?1 AND NOT ${isKept}`,
    start,
    JSON.stringify(kept),
  );
  tidyFacts(db, "first < ?", start);
  db.run(
    `DELETE FROM names WHERE time < ?1 AND (address NOT IN (SELECT value FROM json_each(?2))
      OR time < (SELECT max(time) FROM names later WHERE later.address = names.address AND later.time <= ?1))`,
    start,
    JSON.stringify([...staying]),
  );
  const visited = (address: string, table: string): string =>
    `EXISTS (SELECT 1 FROM visits WHERE visits.address = ${address} AND visits.time = ${table}.time)`;
  db.run("DELETE FROM link_readings WHERE time < ?", start);
  db.run(
    `DELETE FROM router_readings WHERE time < ? AND NOT ${
      visited("router_readings.address", "router_readings")
    }`,
    start,
  );
  db.run(
    `DELETE FROM signal_readings WHERE time < ? AND NOT ${
      visited("(SELECT address FROM sources WHERE id = source)", "signal_readings")
    }`,
    start,
  );
  for (const { name } of READING_TABLES) db.run(`DELETE FROM ${name}_spans WHERE time + seconds <= ?`, start);
  sweep(db);
  return crawls;
}

/** All that tells of a router, in any of its records: its names, MACs, and the addresses that no other router has. */
function tracesOf(db: Database, ids: string, addresses: string[]): Set<string> {
  const mine = "address IN (SELECT value FROM json_each(?1))";
  const strings = (condition: string): string =>
    `SELECT tree.value FROM facts, json_tree(facts.json) AS tree WHERE ${condition} AND tree.key IN ('hostname', 'mac', 'ip')`;
  const rows = db.all<{ value: string }>(
    `${strings(mine)} UNION SELECT hostname FROM names WHERE ${mine} AND hostname IS NOT NULL EXCEPT ${
      strings(`NOT ${mine}`)
    }`,
    ids,
  );
  return new Set([...addresses, ...rows.map(({ value }) => value)].flatMap((trace) => [
    trace.toLowerCase(),
    // As SQLite's lower() has it.
    trace.replace(/[A-Z]/g, (letter) => letter.toLowerCase()),
  ]));
}

/**
 * Writes every table that holds text anew. SQLite overwrites what is deleted, but not the copies that it leaves when
 * it moves rows between pages, and Deno allows VACUUM only with all permissions.
 */
function rewriteTexts(db: Database): void {
  for (const table of ["addresses", "entries", "facts", "names", "sources", "events", "ledger"]) {
    db.exec(
      `CREATE TABLE copy AS SELECT * FROM ${table}; DELETE FROM ${table}; INSERT INTO ${table} SELECT * FROM copy; DROP TABLE copy`,
    );
  }
}

/** Deletes a router, by all of its `addresses`, and every mention of it by others. */
export function forget(db: Database, addresses: string[]): void {
  const ids = JSON.stringify(
    addresses.flatMap((address) => db.value("SELECT id FROM addresses WHERE address = ?", address) ?? []),
  );
  const traces = tracesOf(db, ids, addresses);
  const [listed, traced] = ["IN (SELECT value FROM json_each(?1))", JSON.stringify([...traces])];
  const purge = (table: ReadingTable, subjects: string, list: string): void => {
    for (const name of tablesOf(table)) {
      db.run(`DELETE FROM ${name} WHERE ${table.subject} IN (${subjects})`, list);
    }
  };
  const entries = `SELECT id FROM entries WHERE address ${listed} OR other ${listed}`;
  purge(LINK_READINGS, entries, ids);
  purge(ROUTER_READINGS, "SELECT value FROM json_each(?1)", ids);
  purge(SIGNAL_READINGS, `SELECT id FROM sources WHERE address ${listed}`, ids);
  purge(SIGNAL_READINGS, `SELECT id FROM sources WHERE peer ${listed} OR lower(hostname) ${listed}`, traced);
  db.run(`DELETE FROM listings WHERE entry IN (${entries})`, ids);
  for (const table of ["visits", "facts", "names"]) {
    db.run(`DELETE FROM ${table} WHERE address ${listed}`, ids);
  }
  db.run(`${UNARCHIVE} WHERE id ${listed}`, ids);
  db.run(
    `UPDATE addresses SET archived_neighbours = (
      SELECT json_group_array(value) FROM json_each(archived_neighbours) WHERE value NOT ${listed}
    ) WHERE archived_neighbours IS NOT NULL`,
    traced,
  );
  db.run(`DELETE FROM events WHERE node ${listed} OR lower(old) ${listed} OR lower(new) ${listed}`, traced);
  db.run(`UPDATE events SET behind = NULL WHERE behind ${listed}`, traced);

  db.run(`DELETE FROM ledger WHERE key ${listed}`, traced);
  db.run(
    `UPDATE ledger SET value = (SELECT min(key) FROM ledger same WHERE (same.audience, same.value) = (ledger.audience, ledger.value)) WHERE value ${listed}`,
    traced,
  );

  // A client names its access point by its MAC, and a plugin's own facts may name a gateway.
  for (const { id, json } of db.all<{ id: number; json: string }>("SELECT id, json FROM facts")) {
    const isTrace = (key: string, value: unknown): boolean =>
      !["ip", "name", "type", "status", "kind"].includes(key) && typeof value === "string" &&
      traces.has(value.toLowerCase());
    const clean = JSON.stringify(JSON.parse(json), (key, value) => isTrace(key, value) ? undefined : value);
    if (clean !== json) db.run("UPDATE facts SET json = ? WHERE id = ?", clean, id);
  }
  sweep(db);
  rewriteTexts(db);
}
