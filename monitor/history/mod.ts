/** A history: one SQLite file with every crawl of a mesh. Times are in milliseconds since 1970. */
import { meshOf } from "../../core/mesh/build.ts";
import type { MeshRouter } from "../../core/mesh/mesh.ts";
import { SpiderError } from "../../core/model/errors.ts";
import type { Dump } from "../../core/model/types.ts";
import { compact } from "../../core/model/values.ts";
import type { MeshEvent, MeshWithPast, Past } from "../past.ts";
import { addDump, type CrawlKind, crawlKindOf } from "./add.ts";
import { availabilities } from "./availability.ts";
import { catalogueOf } from "./catalogue.ts";
import { Database, historyCause, type Waiting } from "./database.ts";
import { blackoutAt } from "./events/blackouts.ts";
import { eventsBetween, retell } from "./events/mod.ts";
import { type Access, openDatabase } from "./file.ts";
import { readLedger, writeLedger } from "./ledger.ts";
import { forget, prune } from "./remove.ts";
import { FOREVER, toSeconds } from "./schema.ts";
import { seriesReader } from "./series.ts";
import { dumpAt, endOfVisits, lastCrawl } from "./state.ts";
import { type Standing, standingsAt } from "./state_topology.ts";
import { thin } from "./thin.ts";

/** Adds one dump, and says what it was taken for, and whether the history had it already. */
export type Adder = (dump: Dump, options?: { crawled?: boolean }) => { kind: CrawlKind; isNew: boolean };

/** Every method throws a `SpiderError` that names the file. A write that fails leaves it as it was. */
export class History {
  readonly path: string;
  /** Closes the file. A mesh's `past` cannot be asked after that. */
  readonly close: () => void;
  readonly #db: Database;

  private constructor(path: string, { db, close }: Awaited<ReturnType<typeof openDatabase>>) {
    this.path = path;
    this.close = close;
    this.#db = db;
  }

  /** Opens a history. One that is foreign, damaged or newer is refused, and left untouched. */
  static async open(path: string, access: Access = "read", waiting: Waiting = {}): Promise<History> {
    try {
      return new History(path, await openDatabase(path, access, waiting));
    } catch (error) {
      throw new SpiderError(
        `cannot ${access === "read" ? "read" : "write"} ${path}: ${historyCause(error)}`,
        { cause: error },
      );
    }
  }

  #read<T>(work: (db: Database) => T): T {
    try {
      return this.#db.read(() => work(this.#db));
    } catch (error) {
      throw new SpiderError(`cannot read ${this.path}: ${historyCause(error)}`, { cause: error });
    }
  }

  async #write<T>(work: (db: Database) => T | Promise<T>, signal?: AbortSignal): Promise<T> {
    try {
      return await this.#db.write(() => work(this.#db), signal);
    } catch (error) {
      if (error instanceof SpiderError || signal?.aborted) throw error;
      throw new SpiderError(`cannot write ${this.path}: ${historyCause(error)}`, { cause: error });
    }
  }

  /** The times of the first and the last crawl; undefined while there is none. */
  get span(): [first: number, last: number] | undefined {
    const [first, last] = this.#read((db) =>
      ["min", "max"].map((end) => db.value(`SELECT ${end}(time) FROM crawls`))
    );
    return first === undefined || last === undefined ? undefined : [first * 1000, last * 1000];
  }

  /** Returns the state at a time, by default the latest: all crawls until then, merged. */
  dump(at: number = FOREVER * 1000): Dump {
    return this.#read((db) => dumpAt(db, toSeconds(at)));
  }

  /** Returns the mesh of `dump`, which is the state at that time, with its `past`. */
  mesh(at: number = FOREVER * 1000, dump: Dump = this.dump(at)): MeshWithPast {
    const mesh: MeshWithPast = meshOf(dump);
    const time = this.#read((db) => lastCrawl(db, toSeconds(at))) ?? 0;
    const addressesOf = (id: string): string[] => {
      const { aliases = [], formerAddresses = [] } = mesh.routers.get(id) ?? {};
      return [id, ...aliases, ...formerAddresses];
    };
    const availability = availabilities(this.#db, time);
    const series = seriesReader(this.#db, mesh);
    const blackoutSince = this.#read((db) => blackoutAt(db, time));
    mesh.past = compact<Past>({
      time: time * 1000,
      blackoutSince: blackoutSince && blackoutSince * 1000,
      events: ({ router, since = 0 } = {}) => {
        const nodes = router === undefined ? undefined : addressesOf(router);
        return this.#read((db) => eventsBetween(db, { since: Math.ceil(since / 1000), until: time, nodes }));
      },
      availability: (router) => this.#read(() => availability(addressesOf(router))),
      series: ({ to, ...query }) =>
        this.#read((db) => series({ ...query, to: Math.min(to ?? Infinity, endOfVisits(db, time) * 1000) })),
    });
    return mesh;
  }

  /** Returns what happened from a time on, oldest first. */
  eventsSince(time: number): MeshEvent[] {
    return this.#read((db) => eventsBetween(db, { since: toSeconds(time), until: FOREVER }));
  }

  /** Returns the times of each address family's last topologies until a time. */
  standings(at: number): Standing[] {
    return this.#read((db) => standingsAt(db, toSeconds(at)))
      .map(({ family, last, settled }) => ({ family, last: last * 1000, settled: settled * 1000 }));
  }

  /**
   * Gives `work` what `watch` has told an audience, and stores what it returns. Nobody else writes meanwhile, so two
   * that watch for one audience do not both tell it.
   */
  updateLedger(
    audience: string,
    work: (ledger: Map<string, string>) => Map<string, string> | Promise<Map<string, string>>,
    signal?: AbortSignal,
  ): Promise<void> {
    return this.#write(async (db) => writeLedger(db, audience, await work(readLedger(db, audience))), signal);
  }

  /** Runs `work`, which adds dumps, as one transaction, and then tells their events. */
  add<T>(work: (add: Adder) => T | Promise<T>, signal?: AbortSignal): Promise<T> {
    return this.#write(async (db) => {
      const catalogue = catalogueOf(db);
      let earliest = Infinity;
      const result = await work((dump, options) => {
        const kind = crawlKindOf(dump, options);
        const since = addDump(catalogue, dump, kind);
        earliest = Math.min(earliest, since ?? Infinity);
        return { kind, isNew: since !== undefined };
      });
      if (earliest < Infinity) retell(db, earliest);
      return result;
    }, signal);
  }

  /** Reduces the readings that are old at `now`, and returns how many they were. Their room is used again. */
  thin(now: number, signal?: AbortSignal): Promise<number> {
    return this.#write((db) => thin(db, toSeconds(now)), signal);
  }

  /** Deletes the crawls before a time, and returns how many they were. */
  prune(before: number): Promise<number> {
    return this.#write((db) => prune(db, Math.ceil(before / 1000)));
  }

  /** Deletes a router, and every mention of it. */
  forget({ id, aliases, formerAddresses }: MeshRouter): Promise<void> {
    return this.#write((db) => forget(db, [id, ...aliases, ...formerAddresses]));
  }

  /** Gives unused room back to the disk, and empties the log. Returns false when a reader still needs that. */
  async shrink(): Promise<boolean> {
    await this.#write((db) => db.exec("PRAGMA incremental_vacuum"));
    return this.#db.value("PRAGMA wal_checkpoint(TRUNCATE)") === 0;
  }
}
