/** A history: one SQLite file with every crawl of a mesh. Times are in milliseconds since 1970. */
import { createHash } from "node:crypto";
import { setImmediate } from "node:timers/promises";
import { SpiderError } from "../../core/model/errors.ts";
import type { Dump } from "../../core/model/types.ts";
import type { MeshEvent, MeshWithPast } from "../past.ts";
import { addDump, type CrawlKind, crawlKindOf, isOtherMesh } from "./add.ts";
import { backUp, freeBackupName } from "./backup.ts";
import { catalogueOf } from "./catalogue.ts";
import { Database, historyCause, type Waiting } from "./database.ts";
import { eventsBetween } from "./events.ts";
import { type Access, openDatabase } from "./file.ts";
import { forget } from "./forget.ts";
import { openAt } from "./incidents.ts";
import { meshWithPast, type Standing } from "./past.ts";
import { prune, type Range } from "./prune.ts";
import { replaySteps } from "./replay.ts";
import { CLOCK_SLACK, FOREVER, toSeconds } from "./schema.ts";
import { silencesUntil } from "./silences.ts";
import { lastCrawl, shownDumpAt } from "./state.ts";
import { SwapGuard } from "./swap.ts";
import { thin } from "./thin.ts";

export interface AddOptions {
  /** Whether the dump was crawled just now. */
  crawled?: boolean;
  /** Whether to take a dump of another mesh. */
  force?: boolean;
  /** Who gave each of its sources. */
  askedBySource?: Map<string, string[]>;
}

/** Adds one dump, and says what it was taken for, and whether the history had it already. Throws for another mesh. */
export type Adder = (dump: Dump, options?: AddOptions) => { kind: CrawlKind; isNew: boolean };

/** The crawls after a time, before one, or between the two. */
export interface Period {
  after?: number;
  before?: number;
}

/** Some crawls of a history: how many, of how many in all, and the times of the first and the last. */
export interface Selection {
  count: number;
  total: number;
  span?: [first: number, last: number];
}

/** Returns the time until which crawls count. One from the future does not, until its time has come. */
export function present(): number {
  return Date.now() + CLOCK_SLACK * 1000;
}

function rangeOf({ after, before }: Period): Range {
  return [
    after === undefined ? 0 : toSeconds(after) + 1,
    before === undefined ? FOREVER : Math.ceil(before / 1000) - 1,
  ];
}

function select(db: Database, period: Period): Selection {
  const { count, first, last } = db.get<Record<"count" | "first" | "last", number>>(
    "SELECT count(*) AS count, min(time) AS first, max(time) AS last FROM crawls WHERE time BETWEEN ? AND ?",
    ...rangeOf(period),
  )!;
  return {
    count,
    total: db.value("SELECT count(*) FROM crawls")!,
    span: count > 0 ? [first * 1000, last * 1000] : undefined,
  };
}

/** A URL can hold a secret. */
function sourceKey(source: string): string {
  return createHash("sha256").update(source).digest("hex").slice(0, 16);
}

/** Notes who gave each source. */
export function storeAsked(db: Database, askedBySource: Map<string, string[]>): void {
  for (const [source, routers] of askedBySource) {
    db.run(
      "INSERT INTO asked VALUES (?1, ?2) ON CONFLICT DO UPDATE SET routers = ?2 WHERE routers != ?2",
      sourceKey(source),
      JSON.stringify(routers),
    );
  }
}

/** Every method throws a `SpiderError` that names the file. A write that fails leaves it as it was. */
export class History {
  readonly path: string;
  /** Closes the file. A mesh's `past` cannot be asked after that. */
  readonly close: () => void;
  readonly #db: Database;
  readonly #guard: SwapGuard;

  private constructor(path: string, { db, close }: Awaited<ReturnType<typeof openDatabase>>) {
    this.path = path;
    this.close = close;
    this.#db = db;
    this.#guard = new SwapGuard(path, db);
  }

  /** Opens a history, and migrates one of version 1 unless it is only read. One that is foreign, damaged or newer is refused, and left untouched. */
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

  /** Opens a history for as long as `work` runs. */
  static async using<T>(
    path: string,
    { access, ...waiting }: Waiting & { access: Access },
    work: (history: History) => T | Promise<T>,
  ): Promise<T> {
    const history = await History.open(path, access, waiting);
    try {
      return await work(history);
    } finally {
      history.close();
    }
  }

  /** Runs `work` on one state of the file. */
  read<T>(work: (db: Database) => T): T {
    try {
      return this.#db.read(() => work(this.#db));
    } catch (error) {
      throw new SpiderError(`cannot read ${this.path}: ${historyCause(error)}`, { cause: error });
    }
  }

  /** Runs `work` as one transaction. */
  async write<T>(work: (db: Database) => T | Promise<T>, waiting: Waiting = {}): Promise<T> {
    try {
      const result = await this.#db.write(() => {
        this.#guard.beforeWrite();
        return work(this.#db);
      }, waiting);
      this.#guard.afterWrite();
      return result;
    } catch (error) {
      if (error instanceof SpiderError || waiting.signal?.aborted) throw error;
      throw new SpiderError(`cannot write ${this.path}: ${historyCause(error)}`, { cause: error });
    }
  }

  /** The times of the first and the last crawl; undefined while there is none. */
  get span(): Selection["span"] {
    return this.select({}).span;
  }

  /** Returns the crawls of a period. */
  select(period: Period): Selection {
    return this.read((db) => select(db, period));
  }

  /** Returns the state at a time, by default that of now: all crawls until then merged, but that a blackout makes no router gone. */
  dump(at: number = present()): Dump {
    return this.read((db) => shownDumpAt(db, toSeconds(at)));
  }

  /** Returns the mesh of `dump`, which is the state at that time, with its `past`. */
  mesh(at: number = present(), dump: Dump = this.dump(at)): MeshWithPast {
    const standing = this.read((db) => ({
      time: (lastCrawl(db, toSeconds(at)) ?? 0) * 1000,
      now: at,
      open: openAt(db, toSeconds(at)),
    }));
    return this.meshOf(dump, standing);
  }

  /** As `mesh`, for one who knows how things stand. */
  meshOf(dump: Dump, standing: Standing): MeshWithPast {
    return meshWithPast(this.#db, dump, { standing, read: (work) => this.read(work) });
  }

  /** Returns what happened from a time on, oldest first. */
  eventsSince(time: number): MeshEvent[] {
    return this.read((db) => eventsBetween(db, { since: toSeconds(time), until: FOREVER }));
  }

  /** Returns who gave a source of topologies when it was last read. */
  askedBefore(source: string): string[] | undefined {
    const json = this.read((db) =>
      db.value<string>("SELECT routers FROM asked WHERE source = ?", sourceKey(source))
    );
    return json === undefined ? undefined : JSON.parse(json);
  }

  /** Returns how many of each address's last two visits in a row were silent. */
  silences(): Map<string, number> {
    return this.read((db) => silencesUntil(db, toSeconds(present())));
  }

  /** Throws a `SpiderError` when a dump is of another mesh. */
  assertSameMesh(dump: Dump, options?: AddOptions): void {
    if (options?.force || !this.read((db) => isOtherMesh(db, dump, crawlKindOf(dump, options)))) return;
    throw new SpiderError(
      `its topology shares no address with ${this.path}, so it seems to be of another mesh; give that a history of its own, or add it with --force`,
    );
  }

  /** Runs `work`, which adds dumps, and then the step over them, as one transaction. */
  add<T>(work: (add: Adder) => T | Promise<T>, signal?: AbortSignal): Promise<T> {
    return this.write(async (db) => {
      const [catalogue, last] = [catalogueOf(db), lastCrawl(db, FOREVER) ?? -1];
      const fresh = new Set<number>();
      let earliest = Infinity;
      const result = await work((dump, options = {}) => {
        this.assertSameMesh(dump, options);
        const kind = crawlKindOf(dump, options);
        const { since, topology } = addDump(catalogue, dump, { kind });
        storeAsked(db, options.askedBySource ?? new Map());
        earliest = Math.min(earliest, since ?? Infinity);
        if (topology !== undefined) fresh.add(topology);
        return { kind, isNew: since !== undefined };
      });
      const steps = earliest < Infinity
        ? replaySteps(db, earliest, { fresh, isAppended: earliest > last })
        : [];
      // Garbage is collected only in a pause.
      for (const _ of steps) await setImmediate();
      // A `watch` that was stopped while it was blind cannot end that itself.
      const seeing = [...fresh].reduce(
        (latest, time) => time <= toSeconds(present()) ? Math.max(latest, time) : latest,
        0,
      );
      db.run("UPDATE incidents SET until = ?1 WHERE until IS NULL AND kind = 'blind' AND since < ?1", seeing);
      return result;
    }, { signal });
  }

  /** Reduces the readings that are old at `now`, and returns how many they were. Their room is used again. */
  thin(now: number, waiting?: Waiting): Promise<number> {
    return this.write((db) => thin(db, toSeconds(now)), waiting);
  }

  /** Deletes the crawls of a period, and returns which they were. Before more than half go, it saves a copy, whose name it returns too. */
  prune(period: Period, { backup = true } = {}): Promise<Selection & { copy?: string }> {
    return this.write(async (db) => {
      const chosen = select(db, period);
      const copy = backup && needsBackup(chosen) ? freeBackupName(this.path) : undefined;
      if (copy) await backUp(db, { original: this.path, path: copy });
      if (chosen.count > 0) prune(db, rangeOf(period), { forAge: period.after === undefined });
      return { ...chosen, copy };
    });
  }

  /** Deletes the router that has gone by these addresses, and every mention of it. */
  forget(addresses: string[]): Promise<void> {
    return this.write((db) => forget(db, addresses, toSeconds(Date.now())));
  }

  /** Gives unused room back to the disk, and empties the log. Returns false when a reader still needs that. */
  async shrink(): Promise<boolean> {
    await this.write((db) => db.exec("PRAGMA incremental_vacuum"));
    return this.#db.value("PRAGMA wal_checkpoint(TRUNCATE)") === 0;
  }
}

/** Returns whether so many crawls are deleted only after a copy is saved. */
export function needsBackup({ count, total }: Selection): boolean {
  return 2 * count > total;
}
