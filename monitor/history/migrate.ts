/** From a history of version 1, which has no incidents, to version 2. */
import { groupBy } from "../../core/model/values.ts";
import { byStart, type Incident, isLoss } from "../incidents/incident.ts";
import type { Database } from "./database.ts";
import { endedBetween, openAt } from "./incidents.ts";
import { audiencesOf, writeLedger } from "./ledger.ts";
import { replay } from "./replay.ts";
import { FOREVER, HISTORY_VERSION, LATER_TABLES, ROUTERS_VIEW } from "./schema.ts";

/** Version 1 noted the gone routers that it had told of, and whether it had told of a blackout. */
function migrateLedgers(db: Database): void {
  const open = openAt(db, FOREVER).map(({ incident }) => incident);
  const latestFirst = [...open, ...endedBetween(db, { since: 0, until: FOREVER }).sort(byStart).reverse()]
    .filter(isLoss);
  const incidentOf = (key: string): Incident | undefined =>
    latestFirst.find(({ kind, routers }) => key === "blackout" ? kind === key : routers.includes(key));
  for (const audience of audiencesOf(db)) {
    const keys = db.column<string>("SELECT key FROM ledger WHERE audience = ?", audience);
    const start =
      db.value<string>("SELECT value FROM ledger WHERE audience = ? AND key = 'start'", audience) ?? "";
    const incidents = [...groupBy(keys, incidentOf).keys()].flatMap((incident) => incident ?? []);
    writeLedger(db, audience, {
      start,
      sent: new Map(incidents.map(({ until: _, ...told }) => [told.id, { told: [told] }])),
    });
  }
}

/** Migrates the history. It must be called in a transaction. */
export function migrate(db: Database): void {
  db.exec(`${LATER_TABLES} DROP VIEW routers; ${ROUTERS_VIEW}
    INSERT INTO named_crawls SELECT time FROM crawls WHERE time >= (SELECT min(time) FROM names);
    PRAGMA user_version = ${HISTORY_VERSION}`);
  replay(db, 0, { migration: "write" });
  migrateLedgers(db);
}

/** Works out in memory what a migration would store, for a reader, who must not write. */
export function migrateInMemory(db: Database): void {
  db.exec("PRAGMA query_only = OFF; PRAGMA temp_store = MEMORY");
  db.read(() => {
    db.exec(LATER_TABLES.replaceAll("CREATE TABLE", "CREATE TEMP TABLE"));
    replay(db, 0, { migration: "read-only" });
  });
  db.exec("PRAGMA query_only = ON");
}
