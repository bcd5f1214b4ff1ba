/** Deletes a router, and every mention of it by others. */
import { haveSameHardware } from "../../core/mesh/boxes.ts";
import type { NodeRecord, OkRecord } from "../../core/model/types.ts";
import { factsJson, tidyFacts } from "./add_visit.ts";
import type { Source } from "./catalogue.ts";
import type { Database } from "./database.ts";
import { type Forgotten, forgottenAt, noteForgotten, type Trace } from "./forgotten.ts";
import { forgetAlerts } from "./ledger.ts";
import { CLOCK_SLACK, LINK_READINGS, SIGNAL_READINGS } from "./schema.ts";
import { lastCrawl } from "./state.ts";
import { purge, sweep } from "./sweep.ts";

/** A router's names, MACs and further addresses, in any of its records, but none that another router has too. */
function tracesOf(db: Database, isOwn: string): Trace[] {
  const traces = (condition: string): string =>
    `SELECT * FROM (
      SELECT replace(tree.key, 'hostname', 'name') AS kind, tree.value AS text FROM facts, json_tree(facts.json) AS tree
      WHERE ${condition} AND tree.key IN ('hostname', 'mac', 'ip')
      UNION SELECT 'name', hostname FROM names WHERE ${condition} AND hostname IS NOT NULL
    )`;
  return db.all<{ kind: Trace[0]; text: string }>(
    `${traces(`address ${isOwn}`)} EXCEPT ${
      traces(`address NOT ${isOwn}`)
    } EXCEPT SELECT 'ip', address FROM addresses`,
  ).map(({ kind, text }) => [kind, text]);
}

/** Deletes what a router has answered on addresses that have since been given to others. A clone's records stay. */
function removeStrayRecords(db: Database, isOwn: string): void {
  const name = (table: string): string => `${table}.json ->> 'hostname'`;
  const pairs = db.all<{ id: number; address: number; own: string; stray: string }>(
    `SELECT stray.id, stray.address, own.json AS own, stray.json AS stray
    FROM facts own CROSS JOIN facts stray ON ${name("own")} = ${name("stray")}
    WHERE own.address ${isOwn} AND stray.address NOT ${isOwn} AND own.status != 'error' AND stray.status != 'error'
    AND EXISTS (
      SELECT 1 FROM facts later WHERE later.address = stray.address AND later.first > stray.last
      AND ${name("later")} != ${name("stray")}
    )`,
  );
  for (const { id, address, ...records } of pairs) {
    const [own, stray] = [records.own, records.stray].map((json): OkRecord => JSON.parse(json));
    if (!haveSameHardware(own, stray)) continue;
    db.run("DELETE FROM visits WHERE address = ? AND facts = ?", address, id);
    db.run("DELETE FROM facts WHERE id = ?", id);
    db.run("UPDATE names SET hostname = NULL WHERE address = ? AND hostname = ?", address, stray!.hostname);
  }
}

function scrubFacts(db: Database, { scrub }: Forgotten): void {
  for (const id of db.column("SELECT id FROM facts WHERE status != 'error'")) {
    const { address, json } = db.get<{ address: number; json: string }>(
      "SELECT address, json FROM facts WHERE id = ?",
      id,
    )!;
    const clean = factsJson(scrub(JSON.parse(json) as NodeRecord));
    if (clean === json) continue;
    const same = db.value("SELECT id FROM facts WHERE address = ? AND json = ?", address, clean);
    db.run("UPDATE facts SET json = ? WHERE id = ?", clean, id);
    db.run("UPDATE visits SET facts = ? WHERE address = ? AND facts = ?", id, address, same);
    tidyFacts(db, "address = ?", address);
  }
}

/**
 * Writes every table that holds text anew. SQLite overwrites what is deleted, but not the copies that it leaves when
 * it moves rows between pages, and Deno allows VACUUM only with all permissions.
 */
function rewriteTexts(db: Database): void {
  const tables = db.column<string>(
    "SELECT DISTINCT s.name FROM sqlite_schema s, pragma_table_info(s.name) c WHERE s.type = 'table' AND c.type = 'TEXT'",
  );
  for (const table of tables) {
    db.exec(
      `CREATE TABLE copy AS SELECT * FROM ${table}; DELETE FROM ${table}; INSERT INTO ${table} SELECT * FROM copy; DROP TABLE copy`,
    );
  }
}

/** Forgets the router that has gone by these `addresses`, in all crawls before `now`. */
export function forget(db: Database, addresses: string[], now: number): void {
  const ids = addresses.map((address) =>
    db.value("SELECT id FROM addresses WHERE address = ?", address) ?? -1
  );
  const isOwn = `IN (${ids})`;
  const time = Math.max(now - 1, lastCrawl(db, now + CLOCK_SLACK) ?? 0);
  removeStrayRecords(db, isOwn);
  noteForgotten(
    db,
    [...addresses.map((address): Trace => ["address", address]), ...tracesOf(db, isOwn)],
    time,
  );
  const forgotten = forgottenAt(db, time);
  for (const address of addresses) {
    db.run(
      `UPDATE addresses SET address = ?, router = id, archived_first = NULL, archived_last = NULL, archived_neighbours = NULL
      WHERE address = ?`,
      forgotten.mask(address),
      address,
    );
    // It may have been the source that could not be read.
    db.run("UPDATE incidents SET cause = 'the topology cannot be read' WHERE instr(cause, ?)", address);
  }

  const entries = `SELECT id FROM entries WHERE (address ${isOwn} OR other ${isOwn})`;
  purge(db, LINK_READINGS, entries);
  // Only its links stay, as those of a junction.
  db.exec(`DELETE FROM listings WHERE entry IN (${entries} AND kind IN ('alias', 'network'))`);
  for (const table of ["visits", "facts", "names", "first_seen"]) {
    db.exec(`DELETE FROM ${table} WHERE address ${isOwn}`);
  }
  const peers = db.all<Source & { id: number }>("SELECT * FROM sources WHERE kind = 'peer'")
    .filter(({ peer, hostname }) =>
      forgotten.isPeer({ address: peer ?? undefined, hostname: hostname ?? undefined })
    );
  purge(db, SIGNAL_READINGS, `SELECT value FROM json_each('[${peers.map(({ id }) => id)}]')`);
  db.run(
    `UPDATE addresses SET archived_neighbours = (
      SELECT json_group_array(value) FROM json_each(archived_neighbours) WHERE value NOT IN (SELECT value FROM json_each(?))
    ) WHERE archived_neighbours IS NOT NULL`,
    JSON.stringify(addresses),
  );
  scrubFacts(db, forgotten);
  forgetAlerts(db, addresses);
  sweep(db, 0);
  rewriteTexts(db);
}
