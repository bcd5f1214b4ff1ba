/** The records that a history had at some time: for each address, what a merge of all its visits would give. */
import { mergeRecords } from "../../core/merge/records.ts";
import type { NodeRecord, OkRecord, Peer } from "../../core/model/types.ts";
import { compact } from "../../core/model/values.ts";
import type { FactsStatus } from "./add_visit.ts";
import type { Source } from "./catalogue.ts";
import { Database } from "./database.ts";
import {
  fromMilli,
  fromSeconds,
  type ReadingTable,
  ROUTER_READINGS,
  SIGNAL_READINGS,
  SPAN_AT,
} from "./schema.ts";

export interface StoredFacts {
  id: number;
  address: number;
  status: FactsStatus;
  /** That of its last visit. */
  time: number;
}

type Visited = Pick<StoredFacts, "address" | "time">;
type Figures<Column extends string> = Record<Column, number | null>;
type SignalRow = Source & Figures<"signal" | "noise" | "lq" | "nlq" | "tx_rate" | "rx_rate">;

/** Returns the facts that visits had shown until a time, of all addresses or of one, by the time of their last visit. */
export function factsUntil(db: Database, time: number, address?: number): StoredFacts[] {
  return db.all(
    `SELECT id, address, status, CASE WHEN last <= ?1 THEN last ELSE (
      SELECT time FROM visits WHERE address = facts.address AND time <= ?1 AND facts = facts.id ORDER BY time DESC LIMIT 1
    ) END AS time FROM facts WHERE first <= ?1 AND ${
      address === undefined ? "?2 IS NULL" : "address = ?2"
    } ORDER BY time`,
    time,
    address,
  );
}

/** Returns a row of `facts` as the record of a visit at `time`, without readings. */
export function bareRecord(db: Database, { id, time }: Pick<StoredFacts, "id" | "time">): NodeRecord {
  const { status, ...facts } = JSON.parse(db.value<string>("SELECT json FROM facts WHERE id = ?", id) ?? "");
  return { status, time: fromSeconds(time), ...facts };
}

function means({ values }: ReadingTable): string {
  return Object.keys(values).map((value) => `${value}_mean AS ${value}`).join(", ");
}

const SIGNALS: [string, string] = [
  "SELECT * FROM sources CROSS JOIN signal_readings ON time = ?1 AND source = id WHERE address = ?2 ORDER BY position",
  `SELECT sources.*, ${
    means(SIGNAL_READINGS)
  } FROM sources CROSS JOIN signal_spans ON ${SPAN_AT} AND source = id WHERE address = ?2`,
];

const OWN: [string, string] = [
  "SELECT * FROM router_readings WHERE time = ?1 AND address = ?2",
  `SELECT ${means(ROUTER_READINGS)} FROM router_spans WHERE ${SPAN_AT} AND address = ?2`,
];

function peerOf(row: SignalRow): Peer {
  return compact({
    address: row.peer ?? undefined,
    hostname: row.hostname ?? undefined,
    interface: row.interface ?? undefined,
    type: row.type ?? undefined,
    lq: fromMilli(row.lq),
    nlq: fromMilli(row.nlq),
    signal: row.signal ?? undefined,
    noise: row.noise ?? undefined,
    txRate: fromMilli(row.tx_rate),
    rxRate: fromMilli(row.rx_rate),
  });
}

/** The rows of one visit, or where those are thinned, the rows of its hour or day. */
function readOrThinned<Row>(
  db: Database,
  { address, time }: Visited,
  [read, thinned]: [string, string],
): Row[] {
  const exact = db.all<Row>(read, time, address);
  return exact.length > 0 ? exact : db.all(thinned, time, address);
}

/** Returns the radios and peers that a visit showed. */
export function signalsAt(db: Database, visit: Visited): SignalRow[] {
  return readOrThinned(db, visit, SIGNALS);
}

/** The record with its visit's readings. Where those are thinned, the means of their hour or day stand in. */
function withReadings(db: Database, record: OkRecord, { address, time }: StoredFacts): OkRecord {
  const visit = db.get<Figures<"uptime" | "peers">>(
    "SELECT uptime, peers FROM visits WHERE address = ? AND time = ?",
    address,
    time,
  );
  const [own] = readOrThinned<Figures<"load" | "memory_total" | "memory_free">>(db, { address, time }, OWN);
  const signals = signalsAt(db, { address, time });
  for (const { interface: name, signal, noise } of signals.filter(({ kind }) => kind === "radio")) {
    const wlan = record.interfaces.find((iface) => iface.name === name)?.wlan;
    if (wlan) Object.assign(wlan, compact({ signal: signal ?? undefined, noise: noise ?? undefined }));
  }
  const memory = compact({ total: own?.memory_total ?? undefined, free: own?.memory_free ?? undefined });
  return compact({
    ...record,
    uptime: visit?.uptime ?? undefined,
    load: fromMilli(own?.load),
    memory: Object.keys(memory).length > 0 ? memory : undefined,
    peers: typeof visit?.peers === "number"
      ? signals.filter(({ kind }) => kind === "peer").map(peerOf)
      : undefined,
  });
}

/** Returns those of an address's facts that its merged record is made of: from the last whole read on. */
export function decisive(facts: StoredFacts[]): StoredFacts[] {
  return facts.slice(Math.max(0, facts.findLastIndex(({ status }) => status === "whole")));
}

/** Returns the merged record of one address, from its `factsUntil` some time; undefined when there are none. */
export function recordFrom(
  db: Database,
  facts: StoredFacts[],
  { readings = true } = {},
): NodeRecord | undefined {
  return decisive(facts).map((stored) => {
    const record = bareRecord(db, stored);
    return readings && record.status === "ok" ? withReadings(db, record, stored) : record;
  }).reduce<NodeRecord | undefined>(mergeRecords, undefined);
}
