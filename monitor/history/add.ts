/** Adds a dump to a history. The result does not depend on the order of adding, nor on how often one is added. */
import { mainAddresses, namedBy } from "../../core/graph/tables.ts";
import { sightingsOf, timeOf } from "../../core/merge/sightings.ts";
import type { Dump, Label } from "../../core/model/types.ts";
import { addLinkReadings, addListings, contradicts, listedIn } from "./add_topology.ts";
import { addVisit } from "./add_visit.ts";
import type { Catalogue } from "./catalogue.ts";
import type { Value } from "./database.ts";
import { toSeconds } from "./schema.ts";
import { standingsAt } from "./state_topology.ts";

/**
 * A `crawl` has a topology, or else shows who is there by its records, as one of `ff-spider` does.
 * `visits` were by address, and say nothing of who else is there. An `archive` is a merge of several crawls.
 */
export type CrawlKind = "crawl" | "ff-spider" | "visits" | "archive";

/** No crawl takes longer, in seconds. */
export const LONGEST_CRAWL = 12 * 3600;

function isArchive({ time, topology, seen = {}, nodes }: Dump): boolean {
  const records = [...nodes.values()];
  if (records.some((record) => record.lastError || "carried" in record)) return true;
  const named = topology && !time ? namedBy(topology) : undefined;
  if (named && [...nodes.keys()].some((address) => !named.has(address))) return true;
  const times = [
    ...records.map(({ time }) => time),
    ...Object.values(seen).map(({ first }) => first),
    ...time ? [time] : [],
  ];
  const [first = 0, ...later] = Array.from(new Set(times), toSeconds).sort((a, b) => a - b);
  return (later.at(-1) ?? first) - first > LONGEST_CRAWL;
}

/** Returns what a dump is. One that was `crawled` just now is no archive, however long ago its journal began. */
export function crawlKindOf(dump: Dump, { crawled = false } = {}): CrawlKind {
  if (!crawled && isArchive(dump)) return "archive";
  if (dump.byFfSpider) return "ff-spider";
  return !dump.topology && (crawled || dump.time) ? "visits" : "crawl";
}

function addNames({ db, address: idOf }: Catalogue, names: Record<string, Label>, time: number): void {
  for (const [address, { hostname, location }] of Object.entries(names)) {
    const sql =
      "SELECT hostname, latitude, longitude FROM names WHERE address = ? AND time <= ? ORDER BY time DESC LIMIT 1";
    const known = Object.values(db.get<Record<string, Value>>(sql, idOf(address), time) ?? {});
    const label = [hostname, location?.latitude, location?.longitude].map((value, place) =>
      value ?? known[place] ?? null
    );
    if (label.some((value, place) => value !== known[place])) {
      db.run("INSERT OR REPLACE INTO names VALUES (?, ?, ?, ?, ?)", idOf(address), time, ...label);
    }
  }
}

/** An archive knows when its routers were named, by topologies that the history does not have. */
function addSightings({ db, address: idOf }: Catalogue, dump: Dump): void {
  const mainOf = mainAddresses(dump.topology);
  for (const [address, { first, last, aliasOf, neighbours }] of sightingsOf(dump)) {
    if (aliasOf !== undefined || mainOf(address) !== address) continue;
    db.run(
      `UPDATE addresses SET archived_first = min(coalesce(archived_first, ?1), ?1), archived_last = max(coalesce(archived_last, ?2), ?2),
        archived_neighbours = iif(archived_last >= ?2, archived_neighbours, ?4)
      WHERE id = ?3 AND (archived_first IS NULL OR archived_first > ?1 OR archived_last < ?2)`,
      toSeconds(first),
      toSeconds(last),
      idOf(address),
      neighbours && JSON.stringify(neighbours),
    );
  }
}

/** Adds the dump. Returns the time from which events may have changed, or undefined when the history had all of it. */
export function addDump(catalogue: Catalogue, dump: Dump, kind: CrawlKind): number | undefined {
  const { db } = catalogue;
  const changes = db.value("SELECT total_changes()");
  const byRecords = kind === "crawl" || kind === "ff-spider" ? [...dump.nodes.keys()] : [];
  const listed = listedIn(
    dump.topology ?? { links: [], aliases: {}, networks: [], routers: byRecords },
    catalogue,
  );
  let time = toSeconds(timeOf(dump));
  // An empty topology is of whichever families the mesh has, and lists nobody.
  for (const { family } of dump.topology && listed.families.size === 0 ? standingsAt(db, time) : []) {
    listed.families.set(family, { entries: new Set(), routers: 0 });
  }
  // Two crawls within one second, with different results.
  while (contradicts(db, listed, time)) time++;
  db.run(
    `INSERT INTO crawls (time, kind) VALUES (?1, ?2) ON CONFLICT DO UPDATE SET kind = ?2
    WHERE kind IN ('visits', 'archive') AND ?2 IN ('crawl', 'ff-spider')`,
    time,
    kind,
  );
  const thinned = !!db.value("SELECT thinned FROM crawls WHERE time = ?", time);
  addListings(db, listed, time);
  if (!thinned) addLinkReadings(db, listed, time);
  addNames(catalogue, dump.names ?? {}, time);
  if (kind === "archive") addSightings(catalogue, dump);

  let since = time;
  for (const [text, record] of dump.nodes) {
    const visit = { address: catalogue.address(text), crawl: kind === "archive" ? undefined : time, thinned };
    addVisit(catalogue, { ...visit, record });
    if (record.lastError) {
      const { time, ...error } = record.lastError;
      addVisit(catalogue, { ...visit, record: { status: "error", time, error } });
    }
    if (kind === "archive") since = Math.min(since, toSeconds(record.time));
  }
  return db.value("SELECT total_changes()") === changes ? undefined : since;
}
