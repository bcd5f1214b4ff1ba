/** Stores a topology: what it lists as stretches of time, which change seldom, and its links' figures as readings. */
import { foldLinks, type LinkReport, type MeshLink } from "../../core/graph/links.ts";
import {
  aliasesOf,
  type Family,
  familyOf,
  linksOf,
  mainAddresses,
  namedBy,
  networksOf,
} from "../../core/graph/tables.ts";
import { sortAddresses } from "../../core/model/address.ts";
import type { Topology } from "../../core/model/types.ts";
import { groupBy } from "../../core/model/values.ts";
import type { Catalogue, Entry } from "./catalogue.ts";
import { Database } from "./database.ts";
import { FOREVER, toMilli } from "./schema.ts";

/** A topology as the ids of its entries. */
export interface Listed {
  families: Map<Family, { entries: Set<number>; routers: number }>;
  links: [entry: number, link: MeshLink][];
}

function directionOf(report: LinkReport | undefined): Entry["forward"] {
  return report && (report.cost === null ? "infinite" : "usable");
}

/** Returns the topology's entries, which are added to the catalogue. Of several rows for one direction the cheapest is kept. */
export function listedIn(topology: Topology, catalogue: Catalogue): Listed {
  const listed: Listed = { families: new Map(), links: [] };
  const mainOf = mainAddresses(topology);
  const mains = sortAddresses(new Set(Array.from(namedBy(topology), mainOf)));
  const idOf = (address: string): number => catalogue.address(mainOf(address));
  const add = (kind: Entry["kind"], address: string, more?: Partial<Entry>): number => {
    const family = familyOf(mainOf(address));
    const id = catalogue.entry({ kind, family, address: idOf(address), ...more });
    const part = listed.families.get(family) ?? { entries: new Set(), routers: 0 };
    listed.families.set(family, part);
    if (kind === "router") part.routers++;
    if (kind !== "peer-link") part.entries.add(id);
    return id;
  };
  for (const main of mains) add("router", main);
  for (const router of topology.routers ?? []) add("listed", router);
  for (const { gateway, network } of networksOf(topology)) add("network", gateway, { network });
  for (const [main, aliases] of aliasesOf(topology)) {
    for (const alias of [main, ...aliases]) {
      if (alias !== mainOf(main)) add("alias", main, { other: catalogue.address(alias) });
    }
  }
  for (
    const [kind, rows] of groupBy(
      linksOf(topology),
      ({ fromPeers }) => fromPeers ? "peer-link" as const : "link" as const,
    )
  ) {
    const resolved = rows.map(({ lastHop, destination, lq, nlq, cost, metric = topology.metric }) => (
      { lastHop: mainOf(lastHop), destination: mainOf(destination), lq, nlq, cost, metric }
    ));
    for (const link of foldLinks(resolved, mains)) {
      const { source, target, metric, forward, reverse } = link;
      const more = {
        other: idOf(target),
        metric,
        forward: directionOf(forward),
        reverse: directionOf(reverse),
      };
      listed.links.push([add(kind, source, more), link]);
    }
  }
  return listed;
}

function entriesAt(db: Database, family: Family, time: number): Set<number> {
  const sql = `SELECT entry FROM listings INDEXED BY listings_by_until CROSS JOIN entries ON id = entry
    WHERE until > ?1 AND since <= ?1 AND family = ?2`;
  return new Set(db.all<{ entry: number }>(sql, time, family).map(({ entry }) => entry));
}

function isStored(db: Database, family: Family, time: number): boolean {
  return db.value("SELECT 1 FROM topologies WHERE family = ? AND time = ?", family, time) === 1;
}

/** Returns whether the history has another topology for that second. Shards of one crawl have the same. */
export function contradicts(db: Database, { families }: Listed, time: number): boolean {
  return [...families].some(([family, { entries }]) => {
    const stored = isStored(db, family, time) ? entriesAt(db, family, time) : entries;
    return stored.size !== entries.size || [...stored].some((entry) => !entries.has(entry));
  });
}

type Stretch = [since: number, until: number];

const INSERT_LISTING = "INSERT OR REPLACE INTO listings VALUES (?, ?, ?)";

/** The stretch that begins last before `time`. */
function stretchBefore(
  db: Database,
  entry: number,
  time: number,
): { since: number; until: number } | undefined {
  return db.get(
    "SELECT since, until FROM listings WHERE entry = ? AND since < ? ORDER BY since DESC LIMIT 1",
    entry,
    time,
  );
}

/** Lists an entry for a stretch in which it was not, and joins that to the stretches that it touches. */
function list(db: Database, entry: number, [since, until]: Stretch): void {
  const before = stretchBefore(db, entry, since);
  const [after] = db.all<{ until: number }>(
    "DELETE FROM listings WHERE entry = ? AND since = ? RETURNING until",
    entry,
    until,
  );
  db.run(INSERT_LISTING, entry, before?.until === since ? before.since : since, after?.until ?? until);
}

/** Cuts a stretch out of one in which an entry is listed. */
function unlist(db: Database, entry: number, [since, until]: Stretch): void {
  const whole = stretchBefore(db, entry, since + 1)!;
  if (whole.since < since) db.run(INSERT_LISTING, entry, whole.since, since);
  else db.run("DELETE FROM listings WHERE entry = ? AND since = ?", entry, since);
  if (whole.until > until) db.run(INSERT_LISTING, entry, until, whole.until);
}

/** Stores what a topology lists. That holds until the next of its address family, so any order of adding will do. */
export function addListings(db: Database, { families }: Listed, time: number): void {
  for (const [family, { entries, routers }] of families) {
    if (isStored(db, family, time)) continue;
    const next = db.value("SELECT min(time) FROM topologies WHERE family = ? AND time > ?", family, time) ??
      FOREVER;
    const earlier = entriesAt(db, family, time);
    for (const entry of entries) if (!earlier.delete(entry)) list(db, entry, [time, next]);
    for (const entry of earlier) unlist(db, entry, [time, next]);
    db.run("INSERT INTO topologies (family, time, routers) VALUES (?, ?, ?)", family, time, routers);
  }
}

/** Stores the figures of a topology's links. */
export function addLinkReadings(db: Database, { links }: Listed, time: number): void {
  // In the order of the key, which fills the pages.
  for (const [entry, { forward = {}, reverse = {} }] of links.toSorted(([a], [b]) => a - b)) {
    const figures = [forward.lq, forward.nlq, forward.cost, reverse.lq, reverse.nlq, reverse.cost].map(
      toMilli,
    );
    if (figures.every((figure) => figure === undefined)) continue;
    db.run("INSERT OR IGNORE INTO link_readings VALUES (?, ?, ?, ?, ?, ?, ?, ?)", time, entry, ...figures);
  }
}
