/** What follows any deleting: all that nothing refers to goes too, and the rest is worked out again. */
import type { Database } from "./database.ts";
import { replay } from "./replay.ts";
import { LINK_READINGS, type ReadingTable, ROUTER_READINGS, SIGNAL_READINGS } from "./schema.ts";

function tablesOf({ name }: ReadingTable): string[] {
  return [`${name}_readings`, `${name}_spans`];
}

/** Deletes the readings of the subjects that a query gives. */
export function purge(db: Database, table: ReadingTable, subjects: string): void {
  const ids = db.column(subjects);
  for (const name of ids.length > 0 ? tablesOf(table) : []) {
    db.run(
      `DELETE FROM ${name} WHERE ${table.subject} IN (SELECT value FROM json_each(?))`,
      JSON.stringify(ids),
    );
  }
}

/** Tidies up after something was deleted that the crawls from `since` on depend on. */
export function sweep(db: Database, since: number): void {
  const listed = "(SELECT address FROM entries WHERE kind = 'router' AND id IN (SELECT entry FROM listings))";
  const visited = "(SELECT address FROM facts)";
  // The span of an hour or a day can outlive all crawls that had its subject.
  const unlisted =
    `SELECT id FROM entries WHERE iif(kind = 'peer-link', address NOT IN ${listed} OR other NOT IN ${listed},
    id NOT IN (SELECT entry FROM listings))`;
  purge(db, LINK_READINGS, unlisted);
  purge(db, ROUTER_READINGS, `SELECT id FROM addresses WHERE id NOT IN ${visited}`);
  purge(db, SIGNAL_READINGS, `SELECT id FROM sources WHERE address NOT IN ${visited}`);
  db.exec(`
    DELETE FROM entries WHERE id IN (${unlisted});
    DELETE FROM sources WHERE ${
    tablesOf(SIGNAL_READINGS).map((name) => `id NOT IN (SELECT source FROM ${name})`).join(" AND ")
  };
    DELETE FROM addresses WHERE archived_last IS NULL AND id NOT IN (
      SELECT address FROM entries UNION SELECT other FROM entries WHERE other IS NOT NULL
      UNION SELECT address FROM facts UNION SELECT address FROM names
    );
    DELETE FROM first_seen WHERE address NOT IN (SELECT id FROM addresses);
    DELETE FROM asked WHERE EXISTS (SELECT 1 FROM json_each(routers) WHERE value NOT IN (SELECT address FROM addresses));`);
  replay(db, since, { fresh: new Set() });
}
