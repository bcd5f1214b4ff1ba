/** Who rebooted, and which facts changed, by the visits. */
import { familyOf } from "../../../core/graph/tables.ts";
import { carryOver } from "../../../core/merge/carry.ts";
import { changesOf } from "../../../core/mesh/changes.ts";
import { sortByAddress } from "../../../core/model/address.ts";
import { publicOnly } from "../../../core/model/public_only.ts";
import type { OkRecord } from "../../../core/model/types.ts";
import { groupBy } from "../../../core/model/values.ts";
import type { Told } from "../../past.ts";
import { type CrawlKind, LONGEST_CRAWL } from "../add.ts";
import { Database } from "../database.ts";
import { bareRecord, factsUntil } from "../state_records.ts";

interface GoodVisit {
  address: number;
  time: number;
  /** `null` for a record from an archive. */
  crawl: number | null;
  kind: CrawlKind | null;
  facts: number;
  uptime: number | null;
}

const GOOD_VISITS = `SELECT visits.address, visits.time, crawl, kind, facts, uptime FROM visits
  CROSS JOIN facts ON facts.id = visits.facts LEFT JOIN crawls ON crawls.time = crawl
  WHERE visits.address = ?1 AND status != 'error'`;

function byTime<T extends { time: number }>(items: T[]): T[] {
  return items.sort((a, b) => a.time - b.time);
}

/** All that visits before `time` have shown of a router. */
function knownBefore(db: Database, addresses: number[], time: number): OkRecord | undefined {
  const records = byTime(addresses.flatMap((address) => factsUntil(db, time - 1, address)))
    .filter(({ status }) => status !== "error").map((facts) => bareRecord(db, facts) as OkRecord);
  return records.length > 0 ? records.reduce(carryOver) : undefined;
}

/** The events of one router's visits from `from` on, under its `addresses` of one family. */
function* eventsOf(db: Database, addresses: Map<number, string>, from: number): Generator<[GoodVisit, Told]> {
  const ids = [...addresses.keys()];
  const latest = (condition: string): GoodVisit | undefined =>
    byTime(
      ids.flatMap((id) =>
        db.all<GoodVisit>(
          `${GOOD_VISITS} AND visits.time < ?2 ${condition} ORDER BY visits.time DESC LIMIT 1`,
          id,
          from,
        )
      ),
    ).at(-1);
  const visits = byTime(
    ids.flatMap((id) => db.all<GoodVisit>(`${GOOD_VISITS} AND visits.time >= ?2`, id, from)),
  );
  let last = latest("");
  let uptime = visits.some(({ uptime }) => uptime !== null)
    ? latest("AND uptime IS NOT NULL")?.uptime
    : undefined;
  let known: OkRecord | undefined;
  for (const visit of visits) {
    const node = addresses.get(visit.address)!;
    if (visit.uptime !== null && visit.uptime < (uptime ?? 0)) yield [visit, { event: "rebooted", node }];
    uptime = visit.uptime ?? uptime;
    if (last && visit.facts !== last.facts) {
      const [was, is] = [
        known ?? knownBefore(db, ids, visit.time),
        bareRecord(db, { id: visit.facts, time: visit.time }) as OkRecord,
      ];
      // ff-spider leaves out private interfaces, which our first crawl must not take for new ones.
      const view = (last.kind === "ff-spider") === (visit.kind === "ff-spider")
        ? <T>(record: T) => record
        : publicOnly;
      const move = last.address === visit.address ? [] : [addresses.get(last.address), node];
      for (
        const { old, new: to, ...change } of was ? changesOf(view(was) as OkRecord, view(is) as OkRecord) : []
      ) {
        if (change.field === "address" && move.includes(String(old ?? to).split("/", 1)[0])) continue;
        yield [visit, { event: "changed", node, ...change, from: old, to }];
      }
      known = was ? carryOver(was, is) : is;
    }
    last = visit;
  }
}

/** Returns the events that the visits of crawls from `since` on show, router by router. */
export function* visitEvents(db: Database, since: number): Generator<[time: number, Told]> {
  // A released dump has the time of its last visit, so its others lie before that.
  const from = since - LONGEST_CRAWL;
  const rows = db.all<{ id: number; address: string; router: number }>(
    `SELECT id, address, router FROM addresses WHERE router IN (
      SELECT router FROM facts CROSS JOIN addresses ON addresses.id = facts.address WHERE status != 'error' AND last >= ?
    )`,
    from,
  );
  for (const all of groupBy(sortByAddress(rows, ({ address }) => address), ({ router }) => router).values()) {
    // A router that is visited on IPv4 and on IPv6 shows each change twice.
    const told = new Set<string>();
    for (const own of groupBy(all, ({ address }) => familyOf(address)).values()) {
      for (
        const [{ crawl }, event] of eventsOf(db, new Map(own.map(({ id, address }) => [id, address])), from)
      ) {
        const key = JSON.stringify([crawl, { ...event, node: undefined }]);
        if (crawl !== null && crawl >= since && !told.has(key)) yield [crawl, event];
        told.add(key);
      }
    }
  }
}
