/** A history's state at some time, as a dump. */
import { linkPeers } from "../../core/graph/peer_links.ts";
import type { Dump, Label } from "../../core/model/types.ts";
import { compact, groupBy } from "../../core/model/values.ts";
import { LONGEST_CRAWL } from "./add.ts";
import { addressTexts } from "./catalogue.ts";
import { Database } from "./database.ts";
import { FOREVER, fromSeconds } from "./schema.ts";
import { factsUntil, recordFrom } from "./state_records.ts";
import { seenAt, standingsAt, topologyAt } from "./state_topology.ts";

/** Returns the time of the last crawl until `time`, or undefined when there was none. */
export function lastCrawl(db: Database, time: number): number | undefined {
  return db.value("SELECT max(time) FROM crawls WHERE time <= ?", time);
}

function namesAt(db: Database, time: number, text: (id: number) => string): Dump["names"] {
  const rows = db.all<
    { address: number; hostname: string | null; latitude: number | null; longitude: number }
  >(
    "SELECT address, hostname, latitude, longitude, max(time) FROM names WHERE time <= ? GROUP BY address",
    time,
  );
  const labels = rows.map(({ address, hostname, latitude, longitude }): [string, Label] => [
    text(address),
    compact({
      hostname: hostname ?? undefined,
      location: latitude === null ? undefined : { latitude, longitude },
    }),
  ]);
  return labels.length > 0 ? Object.fromEntries(labels) : undefined;
}

/** Returns when the visits of a crawl ended. Its time is that of its topology, but they belong to its state. */
export function endOfVisits(db: Database, crawl: number): number {
  const next = db.value("SELECT min(time) FROM crawls WHERE time > ?", crawl);
  if (next === undefined) return FOREVER;
  const sql = `SELECT max(time) FROM addresses CROSS JOIN visits ON visits.address = id
    WHERE time BETWEEN ?1 AND min(?2 - 1, ?1 + ${LONGEST_CRAWL}) AND crawl <= ?1`;
  return db.value(sql, crawl, next) ?? crawl;
}

/** Returns what a merge of all crawls until `time` would give, but that a blackout makes no router gone. */
export function dumpAt(db: Database, time: number, options: { readings?: boolean } = {}): Dump {
  const crawl = lastCrawl(db, time);
  if (crawl === undefined) return { nodes: new Map() };
  const text = addressTexts(db);
  const standings = standingsAt(db, crawl);
  const seen = seenAt(db, { standings, time: crawl }, text);
  const facts = groupBy(factsUntil(db, endOfVisits(db, crawl)), ({ address }) => address);
  const dump = compact({
    time: fromSeconds(crawl),
    topology: standings.length > 0 ? topologyAt(db, standings, text) : undefined,
    seen: seen.size > 0 ? Object.fromEntries(seen) : undefined,
    names: namesAt(db, crawl, text),
    nodes: new Map(Array.from(facts, ([address, own]) => [text(address), recordFrom(db, own, options)!])),
  });
  linkPeers(dump);
  return dump;
}
