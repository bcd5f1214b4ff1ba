/** Who came, went, returned and moved, by the topologies alone. */
import { type Family, familyOf } from "../../../core/graph/tables.ts";
import { factsOf } from "../../../core/mesh/mesh.ts";
import { LINGERING, outagesAmong } from "../../../core/mesh/outages.ts";
import { sortByAddress } from "../../../core/model/address.ts";
import { compact, groupBy } from "../../../core/model/values.ts";
import type { Told } from "../../past.ts";
import { type CrawlKind, LONGEST_CRAWL } from "../add.ts";
import { addressTexts } from "../catalogue.ts";
import { Database } from "../database.ts";
import { factsUntil, recordFrom } from "../state_records.ts";
import { placeAt, standingsAt } from "../state_topology.ts";

/** A main address that topologies list from `time` on, or no longer. */
interface Turn {
  time: number;
  family: Family;
  address: number;
  router: number;
  listed: boolean;
}

/** The turns of one family after its last settled topology, the latest first; those up to it have its time. */
function turnsAfter(db: Database, family: Family, settled: number): Turn[] {
  const rows = db.all<{ address: number; router: number; since: number; until: number }>(
    `SELECT entries.address, router, since, until FROM listings INDEXED BY listings_by_until
    CROSS JOIN entries ON entries.id = entry CROSS JOIN addresses ON addresses.id = entries.address
    WHERE until > ? AND family = ? AND kind = 'router'`,
    settled,
    family,
  );
  return rows.flatMap(({ since, until, ...row }) => [
    { ...row, family, time: since, listed: true },
    { ...row, family, time: until, listed: false },
  ]).sort((a, b) => b.time - a.time);
}

/** Follows the routers' main addresses from one settled topology to the next. */
class Roll {
  readonly #db: Database;
  readonly #text: (id: number | null | undefined) => string;
  readonly #turns = new Map<Family, Turn[]>();
  /** The time of each family's last topology that was no blackout. */
  readonly #settled = new Map<Family, number>();
  /** Each router's main addresses, one for each family as a rule. */
  readonly #mains = new Map<number, Set<number>>();
  /** The routers that went a moment ago, by address. More of their outage may follow. */
  readonly #leaving = new Map<string, { time: number; neighbours: string[] }>();

  constructor(db: Database, since: number) {
    this.#db = db;
    this.#text = addressTexts(db);
    const standings = standingsAt(db, since - 1);
    for (const family of [4, 6] as const) {
      const settled = standings.find((standing) => standing.family === family)?.settled;
      this.#turns.set(family, turnsAfter(db, family, settled ?? -1));
      if (settled !== undefined) this.advance(settled, [family]);
    }
  }

  #mainOf(router: number): number | undefined {
    return sortByAddress(this.#mains.get(router) ?? [], this.#text)[0];
  }

  /** The address that a router last went by, if it was in the mesh before. */
  #formerMain(router: number, until: number): number | undefined {
    return this.#db.value(
      `SELECT addresses.id FROM addresses CROSS JOIN entries ON entries.address = addresses.id CROSS JOIN listings ON entry = entries.id
      WHERE router = ?1 AND kind = 'router' AND since <= ?2 ORDER BY until DESC, family LIMIT 1`,
      router,
      until,
    ) ??
      this.#db.value(
        "SELECT id FROM addresses WHERE router = ? AND archived_first <= ? ORDER BY archived_last DESC",
        router,
        until,
      );
  }

  /** Those to which a router had a link: by the topology, or where that has no links, by its own word. */
  #neighbours(address: number, time: number): string[] {
    const { neighbours = [] } = placeAt(this.#db, { address, time }, this.#text);
    if (neighbours.length > 0) return neighbours;
    const record = recordFrom(this.#db, factsUntil(this.#db, time + LONGEST_CRAWL, address));
    return factsOf({ record })?.peers?.flatMap(({ address }) => address ?? []) ?? [];
  }

  #isListed(address: string): boolean {
    return !!this.#mains.get(this.#db.value("SELECT router FROM addresses WHERE address = ?", address) ?? 0)
      ?.size;
  }

  /** The events of the routers that are `gone` at `time`, which come with their last neighbours. */
  #losses(time: number, gone: Map<string, string[]>): Told[] {
    if (gone.size === 0) return [];
    const leaving = this.#leaving;
    for (const [node, left] of leaving) {
      if (time - left.time > LINGERING / 1000 || this.#isListed(node)) leaving.delete(node);
    }
    for (const [node, neighbours] of gone) leaving.set(node, { time, neighbours });
    const counts = (other: string): boolean => leaving.has(other) || this.#isListed(other);
    return outagesAmong(
      new Map(Array.from(leaving, ([node, { neighbours }]) => [node, neighbours.filter(counts)])),
    )
      .flatMap(({ routers, behind }) =>
        routers.filter((node) => gone.has(node))
          .map((node): Told => compact({ event: "went", node, behind: behind.get(node) }))
      );
  }

  /** Moves on to the topologies that `families` have at `time`, and returns what happened since their last ones. */
  advance(time: number, families: Family[]): Told[] {
    const before = new Map<number, { main?: number; all: number[]; settled?: number }>();
    for (const family of families) {
      for (const turns = this.#turns.get(family)!; (turns.at(-1)?.time ?? Infinity) <= time;) {
        const { address, router, listed } = turns.pop()!;
        const mains = this.#mains.get(router) ?? new Set();
        if (!before.has(router)) {
          before.set(router, {
            main: this.#mainOf(router),
            all: [...mains],
            settled: this.#settled.get(family),
          });
        }
        this.#mains.set(router, mains);
        mains[listed ? "add" : "delete"](address);
      }
      this.#settled.set(family, time);
    }
    const events: Told[] = [];
    const gone = new Map<string, string[]>();
    for (const [router, { main: was, all, settled }] of before) {
      const is = this.#mainOf(router);
      if (settled === undefined || was === is) continue;
      if (is === undefined) {
        gone.set(this.#text(was), this.#neighbours(was!, settled));
        continue;
      }
      const former = was ?? this.#formerMain(router, settled);
      const [node, from] = [this.#text(is), this.#text(former)];
      if (was === undefined) events.push({ event: former === undefined ? "came" : "returned", node });
      const isReplaced = former !== undefined && !this.#mains.get(router)?.has(former) && !all.includes(is);
      if (isReplaced && familyOf(from) === familyOf(node)) events.push({ event: "moved", node, from });
    }
    return [
      ...this.#losses(time, gone),
      ...sortByAddress(events, (event) => "node" in event ? event.node : ""),
    ];
  }
}

/** Returns the events that the topologies from `since` on show, oldest first. */
export function* presenceEvents(db: Database, since: number): Generator<[time: number, Told]> {
  // An outage may have begun a little earlier.
  const start = since - LINGERING / 1000;
  const roll = new Roll(db, start);
  const dark = new Set(
    standingsAt(db, start - 1).filter(({ last, settled }) => last > settled).map(({ family }) => family),
  );
  const rows = db.all<{ time: number; family: Family; blackout: number; kind: CrawlKind }>(
    "SELECT time, family, blackout, kind FROM crawls CROSS JOIN topologies USING (time) WHERE time >= ? AND family IN (4, 6) ORDER BY time, family",
    start,
  );
  for (const [time, topologies] of groupBy(rows, ({ time }) => time)) {
    const wasDark = dark.size > 0;
    for (const { family, blackout } of topologies) dark[blackout ? "add" : "delete"](family);
    const events = roll.advance(
      time,
      topologies.filter(({ blackout }) => !blackout).map(({ family }) => family),
    );
    if (time < since || topologies[0]?.kind === "archive") continue;
    if (!wasDark && dark.size > 0) yield [time, { event: "blackout" }];
    for (const event of events) yield [time, event];
  }
}
