/** A connection to SQLite: statements that are prepared once, and transactions that wait their turn. */
import type { DatabaseSync, StatementSync } from "node:sqlite";
import { setTimeout as sleep } from "node:timers/promises";
import { causeOf, SpiderError } from "../../core/model/errors.ts";

export type Value = string | number | null | undefined;

/** How long a writer waits for another, which may be adding years of dumps. */
const PATIENCE_MS = 15 * 60_000;
const POLL_MS = 100;
const NOTICED_MS = 20 * POLL_MS;

/** Readers wait only while SQLite recovers or tidies its log. */
const BUSY_MS = 10_000;

/** SQLite's words for a failure, and ours. */
const CAUSES: [RegExp, string][] = [
  [/malformed|not a database|no such (table|column)/, "it is damaged; restore it from a backup"],
  [/disk is full/, "no space left on the disk"],
  [/readonly database|unable to open/, "permission denied, for the file or its folder"],
  [/disk I\/O error/, "the disk is full or failing"],
  [/is locked/, "another program keeps it locked"],
];

/** Returns the cause of a failure in words, SQLite's too. */
export function historyCause(error: unknown): string {
  const cause = causeOf(error);
  return error instanceof SpiderError ? cause : CAUSES.find(([pattern]) => pattern.test(cause))?.[1] ?? cause;
}

/** Returns whether SQLite has failed because another program has the lock. */
export function isLocked(error: unknown): boolean {
  return /is locked/.test(causeOf(error));
}

/** Deno would cut a text at its first NUL. */
function bindable(value: Value): string | number | null {
  return typeof value === "string" ? value.replaceAll("\0", "\ufffd") : value ?? null;
}

/** A statement, and for each of its parameters which value it takes. */
interface Prepared {
  statement: StatementSync;
  slots: number[];
}

/** Node before 22.20 cannot bind numbered parameters, so each `?1` becomes a `?` of its own. */
function prepare(connection: DatabaseSync, sql: string): Prepared {
  const slots: number[] = [];
  const plain = sql.replace(/\?(\d*)/g, (_, number) => {
    slots.push(number ? Number(number) - 1 : Math.max(-1, ...slots) + 1);
    return "?";
  });
  return { statement: connection.prepare(plain), slots };
}

function bound({ slots }: Prepared, values: Value[]): (string | number | null)[] {
  return slots.map((slot) => bindable(values[slot]));
}

/** What a writer does while another has the lock. */
export interface Waiting {
  /** After how many milliseconds it gives up. */
  patience?: number;
  /** Called when it has waited for long enough to tell someone. */
  onWait?: () => void;
  signal?: AbortSignal;
}

export class Database {
  readonly #waiting: Waiting;
  readonly #connection: DatabaseSync;
  readonly #statements = new Map<string, Prepared>();
  #lastWrite: Promise<unknown> = Promise.resolve();

  constructor(connection: DatabaseSync, waiting: Waiting = {}) {
    this.#waiting = waiting;
    this.#connection = connection;
    this.exec(`PRAGMA busy_timeout = ${BUSY_MS}`);
  }

  #prepared(sql: string): Prepared {
    let prepared = this.#statements.get(sql);
    if (!prepared) this.#statements.set(sql, prepared = prepare(this.#connection, sql));
    return prepared;
  }

  exec(sql: string): void {
    this.#connection.exec(sql);
  }

  /** Returns how many rows the statement changed. */
  run(sql: string, ...values: Value[]): number {
    const prepared = this.#prepared(sql);
    return Number(prepared.statement.run(...bound(prepared, values)).changes);
  }

  all<Row>(sql: string, ...values: Value[]): Row[] {
    const prepared = this.#prepared(sql);
    return prepared.statement.all(...bound(prepared, values)) as Row[];
  }

  /** As `all`, for more rows than should be in memory at once. */
  *each<Row>(sql: string, ...values: Value[]): Generator<Row> {
    const prepared = prepare(this.#connection, sql);
    yield* prepared.statement.iterate(...bound(prepared, values)) as Iterable<Row>;
    // Node 22.13 would collect a statement that only its iterator refers to.
    prepared.slots.length = 0;
  }

  get<Row>(sql: string, ...values: Value[]): Row | undefined {
    const prepared = this.#prepared(sql);
    return prepared.statement.get(...bound(prepared, values)) as Row | undefined;
  }

  /** Returns the one column of the first row; undefined for NULL, and when there is no row. */
  value<T extends Value = number>(sql: string, ...values: Value[]): T | undefined {
    return Object.values(this.get<Record<string, T>>(sql, ...values) ?? {})[0] ?? undefined;
  }

  /** Returns the one column of all rows. */
  column<T extends Value = number>(sql: string, ...values: Value[]): T[] {
    return this.all<Record<string, T>>(sql, ...values).map((row) => Object.values(row)[0]!);
  }

  /** Runs `work` on one state of the file, whatever is written meanwhile. */
  read<T>(work: () => T): T {
    this.exec("SAVEPOINT reading");
    try {
      return work();
    } finally {
      this.exec("RELEASE reading");
    }
  }

  #withoutWaiting<T>(work: () => T): T {
    this.exec("PRAGMA busy_timeout = 0");
    try {
      return work();
    } finally {
      this.exec(`PRAGMA busy_timeout = ${BUSY_MS}`);
    }
  }

  /** Moves the log into the file. Returns false when a reader, a writer or a full disk is in the way. */
  emptyLog(): boolean {
    try {
      return this.#withoutWaiting(() => this.value("PRAGMA wal_checkpoint(TRUNCATE)") === 0);
    } catch {
      return false;
    }
  }

  /** Runs a statement that needs the write lock as soon as that is free. Waiting blocks nothing else. */
  async whenFree(sql: string, waiting?: Waiting): Promise<void> {
    const { patience = PATIENCE_MS, onWait, signal } = { ...this.#waiting, ...waiting };
    for (let waited = 0;; waited += POLL_MS) {
      try {
        return this.#withoutWaiting(() => this.exec(sql));
      } catch (error) {
        if (!isLocked(error) || waited >= patience) throw error;
      }
      signal?.throwIfAborted();
      if (waited === NOTICED_MS) onWait?.();
      await sleep(POLL_MS);
    }
  }

  /** Runs `work` as one transaction: the file gets all of it, or nothing. Calls that overlap take turns. */
  write<T>(work: () => T | Promise<T>, waiting?: Waiting): Promise<T> {
    const result = this.#lastWrite.then(() => this.#transact(work, waiting));
    this.#lastWrite = result.catch(() => {});
    return result;
  }

  async #transact<T>(work: () => T | Promise<T>, waiting?: Waiting): Promise<T> {
    await this.whenFree("BEGIN IMMEDIATE", waiting);
    try {
      const result = await work();
      this.exec("COMMIT");
      return result;
    } catch (error) {
      try {
        this.exec("ROLLBACK");
      } catch {
        // After a full disk, SQLite has rolled back by itself.
      }
      throw error;
    }
  }

  close(): void {
    this.#connection.close();
  }
}
