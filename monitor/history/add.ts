/** Stores what a dump shows. The result does not depend on the order of adding, nor on how often one is added. */
import { type Family, mainAddresses, namedBy } from "../../core/graph/tables.ts";
import { sightingsOf, timeOf } from "../../core/merge/sightings.ts";
import type { Dump, Topology } from "../../core/model/types.ts";
import { graphsOrEmpty } from "../incidents/crawls.ts";
import { JUNCTION } from "../incidents/state.ts";
import { addLinkReadings, addListings, contradicts, listedIn } from "./add_topology.ts";
import { addVisit } from "./add_visit.ts";
import type { Catalogue } from "./catalogue.ts";
import { Database } from "./database.ts";
import { forgottenOverTime } from "./forgotten.ts";
import { lastTopologies } from "./listings.ts";
import { addNames } from "./names.ts";
import { LONGEST_CRAWL, toSeconds } from "./schema.ts";

/**
 * A `crawl` has a topology, or else shows who is there by its records, as one of `ff-spider` does.
 * `visits` were by address, and say nothing of who else is there. An `archive` is a merge of several crawls.
 */
export type CrawlKind = "crawl" | "ff-spider" | "visits" | "archive";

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

/** Returns who a dump says is in the mesh. */
function topologyOf({ topology, nodes }: Dump, kind: CrawlKind): Topology | undefined {
  const byRecords = (kind === "crawl" || kind === "ff-spider") && nodes.size > 0;
  return topology ??
    (byRecords ? { links: [], aliases: {}, networks: [], routers: [...nodes.keys()] } : undefined);
}

/** Returns whether a dump is of another mesh: it shares no address with what the history has of its address families. */
export function isOtherMesh(db: Database, dump: Dump, kind: CrawlKind): boolean {
  const graphs = [...graphsOrEmpty(topologyOf(dump, kind), () => [])];
  const isKnown = (address: string): boolean =>
    !!db.value(
      `SELECT 1 FROM addresses a WHERE address = ? AND (archived_last IS NOT NULL
        OR EXISTS (SELECT 1 FROM entries WHERE address = a.id) OR EXISTS (SELECT 1 FROM entries WHERE other = a.id))`,
      address,
    );
  const hasFamily = (family: Family): boolean =>
    !!db.value(
      `SELECT 1 FROM entries CROSS JOIN addresses a ON a.id = entries.address
      WHERE kind = 'router' AND family = ? AND a.address NOT LIKE '${JUNCTION}%'`,
      family,
    );
  return !graphs.some(([, { routers, aliases }]) =>
    routers.some(isKnown) || aliases.some(([, alias]) => isKnown(alias))
  ) &&
    graphs.some(([family]) => hasFamily(family));
}

/** An archive knows when its routers were up, by topologies that the history does not have. */
function addSightings(
  { db, address: idOf }: Catalogue,
  dump: Dump,
  isKeptAt: (address: string, time: string) => boolean,
): void {
  const mainOf = mainAddresses(dump.topology);
  for (const [address, { first, last, island, aliasOf, neighbours }] of sightingsOf(dump)) {
    if (island || aliasOf !== undefined || mainOf(address) !== address || !isKeptAt(address, last)) {
      continue;
    }
    db.run(
      `UPDATE addresses SET archived_first = min(coalesce(archived_first, ?1), ?1), archived_last = max(coalesce(archived_last, ?2), ?2),
        archived_neighbours = iif(archived_last >= ?2, archived_neighbours, ?4)
      WHERE id = ?3 AND (archived_first IS NULL OR archived_first > ?1 OR archived_last < ?2)`,
      toSeconds(isKeptAt(address, first) ? first : last),
      toSeconds(last),
      idOf(address),
      neighbours && JSON.stringify(neighbours.filter((other) => isKeptAt(other, last))),
    );
  }
}

/** What storing a dump has done. */
export interface Stored {
  /** The time from which events and incidents may have changed; undefined when the history had all of it. */
  since?: number;
  /** The time of its topology, if that was new. */
  topology?: number;
}

/** Stores the dump. Without `allFigures`, only those of links that are new in it are kept. */
export function addDump(
  catalogue: Catalogue,
  dump: Dump,
  { kind, allFigures = true }: { kind: CrawlKind; allFigures?: boolean },
): Stored {
  const { db } = catalogue;
  const changes = db.value("SELECT total_changes()");
  let time = toSeconds(timeOf(dump));
  const forgottenAt = forgottenOverTime(db);
  const forgotten = forgottenAt(time);
  const { mask } = forgotten;
  const topology = topologyOf(dump, kind);
  const graphs = graphsOrEmpty(topology, () => lastTopologies(db, time).map(([family]) => family));
  const listed = listedIn(catalogue, { topology, graphs, mask });
  // Two crawls within one second, with different results.
  while (contradicts(db, listed, time)) time++;
  db.run(
    `INSERT INTO crawls (time, kind) VALUES (?1, ?2) ON CONFLICT DO UPDATE SET kind = ?2
    WHERE kind IN ('visits', 'archive') AND ?2 IN ('crawl', 'ff-spider')`,
    time,
    kind,
  );
  const thinned = !!db.value("SELECT thinned FROM crawls WHERE time = ?", time);
  const came = addListings(catalogue, listed, time);
  const isNew = new Set(came);
  if (!thinned) {
    addLinkReadings(
      db,
      [...listed.links].filter(([entry]) => allFigures || isNew.has(entry)),
      time,
    );
  }
  // What an archive holds can be much older than it is.
  const isKeptAt = (address: string, time: string): boolean =>
    forgottenAt(toSeconds(time)).mask(address) === address;
  const isKept = (address: string): boolean =>
    mask(address) === address && (!dump.seen?.[address] || isKeptAt(address, dump.seen[address].last));
  addNames(catalogue, Object.entries(dump.names ?? {}).filter(([address]) => isKept(address)), time);
  if (kind === "archive") addSightings(catalogue, dump, isKeptAt);

  let since = time;
  for (const [text, record] of dump.nodes) {
    const { mask, scrub, isOwn } = kind === "archive" ? forgottenAt(toSeconds(record.time)) : forgotten;
    if (mask(text) !== text || isOwn(record)) continue;
    const visit = { address: catalogue.address(text), crawl: kind === "archive" ? undefined : time, thinned };
    addVisit(catalogue, { ...visit, record: scrub(record) });
    if (record.lastError) {
      const { time, ...error } = record.lastError;
      addVisit(catalogue, { ...visit, record: { status: "error", time, error } });
    }
    if (kind === "archive") since = Math.min(since, toSeconds(record.time));
  }
  return db.value("SELECT total_changes()") === changes ? {} : { since, topology: came && time };
}
