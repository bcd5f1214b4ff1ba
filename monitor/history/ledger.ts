/** What `watch` has told each audience, so that a restart repeats nothing. */
import { Database } from "./database.ts";

function entriesOf(db: Database, audience: string | undefined): Map<string, string> {
  const rows = db.all<{ key: string; value: string }>(
    "SELECT key, value FROM ledger WHERE audience = ?",
    audience,
  );
  return new Map(rows.map(({ key, value }) => [key, value]));
}

/** Returns an audience's ledger. A new one goes on from the last that was written: it is often the old webhook's heir. */
export function readLedger(db: Database, audience: string): Map<string, string> {
  const sql = "SELECT audience FROM ledger ORDER BY audience = ? DESC, rowid DESC LIMIT 1";
  return entriesOf(db, db.value<string>(sql, audience));
}

/** Stores an audience's ledger, if it has changed. */
export function writeLedger(db: Database, audience: string, ledger: Map<string, string>): void {
  const stored = entriesOf(db, audience);
  if (stored.size === ledger.size && [...ledger].every(([key, value]) => stored.get(key) === value)) return;
  db.run("DELETE FROM ledger WHERE audience = ?", audience);
  for (const [key, value] of ledger) db.run("INSERT INTO ledger VALUES (?, ?, ?)", audience, key, value);
}
