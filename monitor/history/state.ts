/** A history's state at some time, as a dump. */
import { linkPeers } from "../../core/graph/peer_links.ts";
import { namedBy } from "../../core/graph/tables.ts";
import { joinTopologies } from "../../core/merge/topologies.ts";
import type { Dump, Sighting } from "../../core/model/types.ts";
import { compact, groupBy } from "../../core/model/values.ts";
import type { OpenIncident } from "../incidents/state.ts";
import { addressTexts } from "./catalogue.ts";
import { Database } from "./database.ts";
import { openAt } from "./incidents.ts";
import { namesAt } from "./names.ts";
import { FOREVER, fromSeconds, LONGEST_CRAWL, toSeconds } from "./schema.ts";
import { factsUntil, recordFrom } from "./state_records.ts";
import { seenAt } from "./state_sightings.ts";
import { topologyAt } from "./state_topology.ts";

/** Returns the time of the last crawl until `time`, or undefined when there was none. */
export function lastCrawl(db: Database, time: number): number | undefined {
  return db.value("SELECT max(time) FROM crawls WHERE time <= ?", time);
}

/** Returns when the visits of a crawl ended. Its time is that of its topology, but they belong to its state. */
export function endOfVisits(db: Database, crawl: number): number {
  const next = db.value("SELECT min(time) FROM crawls WHERE time > ?", crawl);
  if (next === undefined) return FOREVER;
  const sql = `SELECT max(time) FROM addresses CROSS JOIN visits ON visits.address = id
    WHERE time BETWEEN ?1 AND min(?2 - 1, ?1 + ${LONGEST_CRAWL}) AND crawl <= ?1`;
  return db.value(sql, crawl, next) ?? crawl;
}

/** Returns what a merge of all crawls until `time` would give. */
export function dumpAt(db: Database, time: number, options: { readings?: boolean } = {}): Dump {
  const crawl = lastCrawl(db, time);
  if (crawl === undefined) return { nodes: new Map() };
  const text = addressTexts(db);
  const seen = seenAt(db, crawl, text);
  const facts = groupBy(factsUntil(db, endOfVisits(db, crawl)), ({ address }) => address);
  const dump = compact({
    time: fromSeconds(crawl),
    topology: topologyAt(db, crawl, text),
    seen: seen.size > 0 ? Object.fromEntries(seen) : undefined,
    names: namesAt(db, crawl, text),
    nodes: new Map(Array.from(facts, ([address, own]) => [text(address), recordFrom(db, own, options)!])),
  });
  linkPeers(dump);
  return dump;
}

/** Returns the dump with the routers of blackouts as they were before: most likely it is we who are cut off. */
export function despiteBlackouts(db: Database, dump: Dump, open: OpenIncident[]): Dump {
  return open.filter(({ incident }) => incident.kind === "blackout").reduce((dump, { incident, members }) => {
    const before = topologyAt(db, toSeconds(incident.since) - 1, addressTexts(db));
    if (!before || !dump.topology) return dump;
    const dark = new Set(members);
    const topology = joinTopologies([before, dump.topology], (...ids) => ids.some((id = "") => dark.has(id)));
    const named = namedBy(topology);
    const unnamed = members.filter((address) => !named.has(address));
    if (unnamed.length > 0) topology.routers = [...topology.routers ?? [], ...unnamed];
    const seen = Object.entries(dump.seen ?? {}).map(([address, sighting]): [string, Sighting] => {
      const { first, last, replaces, aliasOf } = sighting;
      const isDark = dark.has(address) || (named.has(address) && dark.has(aliasOf ?? ""));
      return [address, isDark ? compact({ first, last, replaces }) : sighting];
    });
    const next = { ...dump, topology, seen: Object.fromEntries(seen) };
    linkPeers(next);
    return next;
  }, dump);
}

/** Returns the state at a time as people are shown it: `dumpAt`, but that a blackout makes no router gone. */
export function shownDumpAt(db: Database, time: number): Dump {
  return despiteBlackouts(db, dumpAt(db, time), openAt(db, time));
}
