/** Stores a visit: its facts once for as long as they stay the same, and its readings each time. */
import { withoutCarriedReadings } from "../../core/merge/carry.ts";
import { marksOf } from "../../core/mesh/identity.ts";
import { isPartial, type NodeRecord, type OkRecord, type Peer } from "../../core/model/types.ts";
import type { Catalogue } from "./catalogue.ts";
import { Database, type Value } from "./database.ts";
import { toMilli, toSeconds } from "./schema.ts";

/** What a row of `facts` is of: a read that replaces all earlier ones, a partial read, or a failure. */
export type FactsStatus = "whole" | "partial" | "error";

export interface NewVisit {
  address: number;
  record: NodeRecord;
  /** The time of its crawl. A record from a merged archive has none, and so gives no events. */
  crawl?: number;
  /** Whether readings of that time are thinned already, so that these would be counted twice. */
  thinned: boolean;
}

/** Returns what `facts` keeps of a record. */
export function factsJson(record: NodeRecord): string {
  const { time: _time, lastError: _error, ...rest } = record;
  if (rest.status === "error") return JSON.stringify(rest);
  const interfaces = rest.interfaces.map((iface) =>
    iface.wlan ? { ...iface, wlan: { ...iface.wlan, signal: undefined, noise: undefined } } : iface
  );
  return JSON.stringify({
    ...rest,
    interfaces,
    uptime: undefined,
    load: undefined,
    memory: undefined,
    peers: undefined,
  });
}

function addReadings(
  { db, source }: Catalogue,
  { address, time }: { address: number; time: number },
  record: OkRecord,
): void {
  const { load, memory, interfaces, peers = [] } = record;
  if (load !== undefined || memory) {
    db.run(
      "INSERT OR REPLACE INTO router_readings VALUES (?, ?, ?, ?, ?)",
      time,
      address,
      toMilli(load),
      memory?.total,
      memory?.free,
    );
  }
  const add = (id: number, position: number, { signal, noise, lq, nlq, txRate, rxRate }: Peer): void => {
    const sql = "INSERT OR REPLACE INTO signal_readings VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?)";
    db.run(sql, time, id, position, signal, noise, ...[lq, nlq, txRate, rxRate].map(toMilli));
  };
  for (const { name, wlan: { signal, noise } = {} } of interfaces) {
    if ((signal ?? noise) !== undefined) {
      add(source({ kind: "radio", address, interface: name }), 0, { signal, noise });
    }
  }
  peers.forEach((peer, position) => {
    const { hostname, type } = peer;
    add(
      source({ kind: "peer", address, interface: peer.interface, peer: peer.address, hostname, type }),
      position,
      peer,
    );
  });
}

/** Gives rows of `facts` the times of the visits that are left to them, and deletes those that have none. */
export function tidyFacts(db: Database, condition: string, ...values: Value[]): void {
  const visits = "FROM visits WHERE visits.address = facts.address AND visits.facts = facts.id";
  db.run(`DELETE FROM facts WHERE ${condition} AND NOT EXISTS (SELECT 1 ${visits})`, ...values);
  db.run(
    `UPDATE facts SET (first, last) = (SELECT min(time), max(time) ${visits}) WHERE ${condition}`,
    ...values,
  );
}

/** Whether a record differs from the address's latest in what tells routers apart, or in how it merges with that. */
function hasOtherMarks(db: Database, address: number, record: OkRecord): boolean {
  const json = db.value<string>(
    "SELECT json FROM facts WHERE address = ? AND status != 'error' ORDER BY last DESC",
    address,
  );
  const last: OkRecord | undefined = json === undefined ? undefined : JSON.parse(json);
  return !last || marksOf(last) !== marksOf(record) || isPartial(last) !== isPartial(record);
}

/** Stores one visit, unless the history has it. A crawl's own record takes the place of an archive's copy. */
export function addVisit(catalogue: Catalogue, { address, record, crawl, thinned }: NewVisit): void {
  const { db } = catalogue;
  const json = factsJson(record);
  let facts = db.value("SELECT id FROM facts WHERE address = ? AND json = ?", address, json);
  let time = toSeconds(record.time);
  let stored: { facts: number; crawl: number | null } | undefined;
  while ((stored = db.get("SELECT facts, crawl FROM visits WHERE address = ? AND time = ?", address, time))) {
    if (crawl === undefined || (stored.crawl !== null && stored.facts === facts)) return;
    if (stored.crawl === null) break;
    // Two visits within one second, with different results.
    time++;
  }
  catalogue.mayRegroup ||= record.status === "ok" && hasOtherMarks(db, address, record);
  if (facts === undefined) {
    const status: FactsStatus = record.status === "error" ? "error" : isPartial(record) ? "partial" : "whole";
    db.run("INSERT INTO facts VALUES (NULL, ?1, ?2, ?3, ?3, ?4)", address, status, time, json);
    facts = db.value("SELECT last_insert_rowid()");
  } else {
    db.run("UPDATE facts SET first = min(first, ?1), last = max(last, ?1) WHERE id = ?2", time, facts);
  }
  const read = record.status === "ok" ? withoutCarriedReadings(record) : undefined;
  db.run(
    "INSERT OR REPLACE INTO visits VALUES (?, ?, ?, ?, ?, ?)",
    address,
    time,
    crawl,
    facts,
    read?.uptime,
    read?.peers?.length,
  );
  if (stored) tidyFacts(db, "id = ?", stored.facts);
  if (read && !thinned) addReadings(catalogue, { address, time }, read);
}
