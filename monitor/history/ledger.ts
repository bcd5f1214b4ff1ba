/** What `watch` has sent to each audience, so that a restart repeats nothing. */
import { createHash } from "node:crypto";
import type { Ledger, SentAlert } from "../alerts.ts";
import type { Database } from "./database.ts";

function rowsOf(db: Database, audience: string | undefined): Map<string, string> {
  const rows = db.all<{ key: string; value: string }>(
    "SELECT key, value FROM ledger WHERE audience = ?",
    audience,
  );
  return new Map(rows.map(({ key, value }) => [key, value]));
}

/** Returns the hashes of all audiences. */
export function audiencesOf(db: Database): string[] {
  return db.column("SELECT DISTINCT audience FROM ledger");
}

/** Returns the id under which a receiver's ledger is stored. Its URL or address is a secret. */
export function audienceId(receiver: string): string {
  return createHash("sha256").update(receiver).digest("hex").slice(0, 16);
}

/** The start of the ids of owners. */
export const OWNER = "owner-";

/** Returns the ids of the owners who have been told of something that is not over, or was so only lately. */
export function ownersTold(db: Database): string[] {
  return db.column(`SELECT DISTINCT audience FROM ledger WHERE audience LIKE '${OWNER}%' AND key != 'start'`);
}

/** Returns an audience's ledger. A new webhook of the operator goes on from the last that was written: it is often its heir. */
export function readLedger(db: Database, audience: string): Ledger | undefined {
  const heirOf = db.value<string>(
    `SELECT audience FROM ledger WHERE audience = ?1 OR (audience NOT LIKE '${OWNER}%' AND ?1 NOT LIKE '${OWNER}%')
    ORDER BY audience = ?1 DESC, rowid DESC LIMIT 1`,
    audience,
  );
  const rows = rowsOf(db, heirOf);
  const [start, sending] = [rows.get("start"), heirOf === audience ? rows.get("sending") : undefined];
  if (start === undefined) return undefined;
  const sent = [...rows].filter(([key]) => key !== "start" && key !== "sending");
  return { start, sending, sent: new Map(sent.map(([id, json]) => [id, JSON.parse(json)])) };
}

/** Stores an audience's ledger, if it has changed. */
export function writeLedger(db: Database, audience: string, { start, sending, sent }: Ledger): void {
  const rows = new Map([
    ["start", start],
    ...Array.from(sent, ([id, alert]): [string, string] => [id, JSON.stringify(alert)]),
  ]);
  if (sending) rows.set("sending", sending);
  const stored = rowsOf(db, audience);
  if (stored.size === rows.size && [...rows].every(([key, value]) => stored.get(key) === value)) return;
  db.run("DELETE FROM ledger WHERE audience = ?", audience);
  for (const [key, value] of rows) db.run("INSERT INTO ledger VALUES (?, ?, ?)", audience, key, value);
}

/** Takes a router's addresses out of all ledgers. What was sent of other routers still counts as sent. */
export function forgetAlerts(db: Database, addresses: string[]): void {
  const isOther = (address: string): boolean => !addresses.includes(address);
  const cleanId = (id: string): string => id.split("-").filter(isOther).join("-");
  for (const audience of audiencesOf(db)) {
    const ledger = readLedger(db, audience);
    const sent = [...ledger?.sent ?? []].flatMap(([id, alert]): [string, SentAlert][] => {
      const told = alert.told.filter(({ routers }) => routers.length === 0 || routers.some(isOther)).map((
        incident,
      ) => ({
        ...incident,
        id: cleanId(incident.id),
        partOf: undefined,
        cause: undefined,
        routers: incident.routers.filter(isOther),
        heads: incident.heads.filter(isOther),
        links: incident.links.filter((ends) => ends.every(isOther)),
      }));
      return told.length > 0 ? [[cleanId(id), { ...alert, told }]] : [];
    });
    if (ledger) writeLedger(db, audience, { ...ledger, sent: new Map(sent) });
  }
}
