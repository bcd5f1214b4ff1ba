/** A history's topologies and visits, as the crawls that the step takes. */
import type { MeshLink } from "../../core/graph/links.ts";
import { emptyGraph, type Graph } from "../../core/graph/reach.ts";
import type { Family } from "../../core/graph/tables.ts";
import { sortByAddress } from "../../core/model/address.ts";
import type { OkRecord } from "../../core/model/types.ts";
import { compact, groupBy, once } from "../../core/model/values.ts";
import { type Crawl, linkKey, type Reading, type Visit } from "../incidents/state.ts";
import type { CrawlKind } from "./add.ts";
import { addressTexts, type Entry } from "./catalogue.ts";
import type { Database } from "./database.ts";
import { entriesAt } from "./listings.ts";
import { FOREVER, fromMilli, LONGEST_CRAWL } from "./schema.ts";
import { bareRecord, signalsAt } from "./state_records.ts";
import { linkFigures } from "./state_topology.ts";

export interface StoredReading extends Reading {
  /** Whether its costs are those that the topology had, and no means or earlier ones. */
  hasExactCosts(): boolean;
}

export interface VisitRow {
  address: number;
  time: number;
  /** `null` for a record from an archive. */
  crawl: number | null;
  kind: CrawlKind | null;
  facts: number;
  uptime: number | null;
}

/** The visits that read their router; a condition follows. */
export const GOOD_VISITS = `SELECT visits.address, visits.time, crawl, kind, facts, uptime
  FROM addresses CROSS JOIN visits ON visits.address = addresses.id CROSS JOIN facts ON facts.id = visits.facts
  LEFT JOIN crawls ON crawls.time = crawl WHERE status != 'error'`;

/** An entry with its addresses as text. */
type Item = Entry & { id: number; ends: [string, string]; link?: MeshLink };

function linkOf({ forward, reverse, metric }: Entry, [source, target]: [string, string]): MeshLink {
  const cost = forward === "infinite" || reverse === "infinite" ? null : undefined;
  return compact({
    source,
    target,
    cost,
    metric: metric ?? undefined,
    forward: forward ? {} : undefined,
    reverse: reverse ? {} : undefined,
  });
}

function graphOf(items: Item[]): Graph {
  const graph = emptyGraph();
  let flag: Entry["network"];
  for (const { kind, ends, network, link } of items) {
    if (link) graph.links.push(link);
    else if (kind === "router") graph.routers.push(ends[0]);
    else if (kind === "listed" || kind === "asked") graph[kind].push(ends[0]);
    else if (kind === "alias") graph.aliases.push(ends);
    else if (kind === "network") graph.networks.push([ends[0], network ?? ""]);
    else flag = network;
  }
  graph.showsNetworks = flag ? flag === "none" : graph.networks.length > 0;
  return graph;
}

/** Takes items from the front of a stream for as long as a test holds. */
function queueOf<T>(items: Iterable<T>): { first(): T | undefined; take(test: (item: T) => boolean): T[] } {
  const iterator = items[Symbol.iterator]();
  let next = iterator.next();
  return {
    first: () => next.done ? undefined : next.value,
    take(test) {
      const taken: T[] = [];
      for (; !next.done && test(next.value); next = iterator.next()) taken.push(next.value);
      return taken;
    },
  };
}

export class StoredCrawls {
  readonly #db: Database;
  readonly #text: ReturnType<typeof addressTexts>;
  /** Each family's entries, in address order. */
  readonly #items: Map<Family, Item[]>;
  /** For each address, its last facts. Visits that showed the same share them. */
  readonly #facts = new Map<number, { id: number; record: OkRecord }>();

  constructor(db: Database) {
    this.#db = db;
    const text = this.#text = addressTexts(db);
    const items = db.all<Entry & { id: number }>("SELECT * FROM entries WHERE kind != 'peer-link'").map(
      (entry): Item => {
        const ends: [string, string] = [text(entry.address), text(entry.other)];
        return { ...entry, ends, link: entry.kind === "link" ? linkOf(entry, ends) : undefined };
      },
    );
    this.#items = groupBy(sortByAddress(items, ({ ends }) => ends[0]), ({ family }) => family);
  }

  #reading({ items, graph }: { items: Item[]; graph: Graph }, time: number): StoredReading {
    const links = once(() => items.filter(({ link }) => link));
    const stored = once(() => linkFigures(this.#db, { time, links: links().map(({ id }) => id) }));
    const costs = once(() =>
      new Map(
        links().flatMap(({ id, ends }) => {
          const { cost, back_cost } = stored().figures.get(id) ?? {};
          const highest = fromMilli(Math.max(cost ?? -1, back_cost ?? -1))!;
          return highest < 0 ? [] : [[linkKey(...ends), highest]];
        }),
      )
    );
    return { graph, costs, hasExactCosts: () => stored().areExact };
  }

  #listed(family: Family, entries: Set<number>): { items: Item[]; graph: Graph } {
    const items = this.#items.get(family)?.filter(({ id }) => entries.has(id)) ?? [];
    return { items, graph: graphOf(items) };
  }

  /** Returns the topology that a family had at a time. */
  readingAt(family: Family, time: number): StoredReading {
    return this.#reading(this.#listed(family, entriesAt(this.#db, family, time)), time);
  }

  visitFrom({ address, time, kind, facts: id, uptime }: VisitRow): Visit {
    if (this.#facts.get(address)?.id !== id) {
      this.#facts.set(address, { id, record: bareRecord(this.#db, { id, time }) as OkRecord });
    }
    return {
      address: this.#text(address),
      time: time * 1000,
      facts: this.#facts.get(address)!.record,
      uptime: uptime ?? undefined,
      peers: () => signalsAt(this.#db, { address, time }).flatMap(({ peer }) => peer ?? []),
      byFfSpider: kind === "ff-spider",
    };
  }

  /** Returns a function that gives a family's topologies from `since` on. It must be asked in the order of their times. */
  #follower(family: Family, since: number): (time: number) => StoredReading {
    const entries = entriesAt(this.#db, family, since - 1);
    const own =
      "FROM listings INDEXED BY listings_by_until CROSS JOIN entries ON id = entry WHERE family = ?2 AND until >= ?1";
    const turns = queueOf(this.#db.each<{ time: number; entry: number; listed: number }>(
      `SELECT since AS time, entry, 1 AS listed ${own} AND since >= ?1
      UNION ALL SELECT until, entry, 0 ${own} AND until <= (SELECT max(time) FROM topologies WHERE family = ?2) ORDER BY time, listed`,
      since,
      family,
    ));
    let listed: { items: Item[]; graph: Graph } | undefined;
    return (time) => {
      for (const turn of turns.take((turn) => turn.time <= time)) {
        entries[turn.listed ? "add" : "delete"](turn.entry);
        listed = undefined;
      }
      return this.#reading(listed ??= this.#listed(family, entries), time);
    };
  }

  /** Returns the crawls from a time on, oldest first. */
  *from(
    since: number,
    { withVisits }: { withVisits: boolean },
  ): Generator<Crawl & { readings: Map<Family, StoredReading> }> {
    const followers = new Map(([4, 6] as const).map((family) => [family, this.#follower(family, since)]));
    const topologies = queueOf(this.#db.each<{ time: number; family: Family; kind: CrawlKind }>(
      "SELECT time, family, kind FROM crawls CROSS JOIN topologies USING (time) WHERE time >= ? AND family IN (4, 6) ORDER BY time, family",
      since,
    ));
    // A released dump has the time of its last visit, so its others lie before that.
    const visits = queueOf(this.#db.each<VisitRow>(
      `${GOOD_VISITS} AND visits.time >= ?1 - ${LONGEST_CRAWL} AND coalesce(crawl, visits.time) >= ?1
      ORDER BY coalesce(crawl, visits.time), visits.time, addresses.address`,
      withVisits ? since : FOREVER + LONGEST_CRAWL + 1,
    ));
    const crawlOf = (row?: VisitRow): number => row ? row.crawl ?? row.time : Infinity;
    for (
      let time = 0;
      (time = Math.min(topologies.first()?.time ?? Infinity, crawlOf(visits.first()))) < Infinity;
    ) {
      const own = topologies.take((row) => row.time === time);
      const rows = groupBy(visits.take((row) => crawlOf(row) === time), ({ crawl }) => crawl === null);
      const [archived, crawled] = [true, false].map((key) =>
        rows.get(key)?.map((row) => this.visitFrom(row)) ?? []
      );
      const readings = new Map(own.map(({ family }) => [family, followers.get(family)!(time)]));
      if (archived!.length > 0) {
        yield { time: time * 1000, readings: new Map(), visits: archived!, isArchive: true };
      }
      yield { time: time * 1000, readings, visits: crawled!, isArchive: own[0]?.kind === "archive" };
    }
  }
}
