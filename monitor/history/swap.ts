/** Keeps a history that is open for long from harming the file that someone puts in its place, such as a backup. */
import { SpiderError } from "../../core/model/errors.ts";
import { statOf } from "../../core/system/files.ts";
import type { Database } from "./database.ts";

export class SwapGuard {
  readonly #path: string;
  readonly #db: Database;
  readonly #inode?: number;
  /** SQLite's count of other programs' writes at our last one, and the file's size once that had left the log. */
  #last: { version?: number; size?: number } = {};
  #isSwapped = false;

  constructor(path: string, db: Database) {
    [this.#path, this.#db, this.#inode] = [path, db, statOf(path)?.ino];
  }

  /** To be called at the start of each transaction. Throws a `SpiderError` when the file is no longer the one that was opened. */
  beforeWrite(): void {
    const [stat, version] = [statOf(this.#path), this.#db.value("PRAGMA data_version")];
    // `cp` writes into the same file.
    const isOverwritten = version === this.#last.version && (this.#last.size ?? stat?.size) !== stat?.size;
    this.#isSwapped ||= stat?.ino !== this.#inode || isOverwritten;
    this.#last = { version };
    if (!this.#isSwapped) return;
    throw new SpiderError(
      `cannot write ${this.#path}: it has been deleted or replaced since it was opened; start the command again`,
    );
  }

  /** Leaves the log empty. SQLite would apply it to whichever file has the history's name next. */
  afterWrite(): void {
    if (this.#db.emptyLog()) this.#last.size = statOf(this.#path)?.size;
  }
}
