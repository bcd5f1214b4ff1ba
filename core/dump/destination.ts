/** Where a crawl's results go: to the journal as they come, and to the dump at the end. */
import * as fs from "node:fs";
import { SpiderError, withContext } from "../model/errors.ts";
import type { Dump, NodeRecord } from "../model/types.ts";
import { assertWritable } from "../system/files.ts";
import { Journal, journalPath } from "./journal.ts";
import { type Lock, lockDump } from "./lock.ts";
import { readDump } from "./read.ts";
import { writeDump } from "./write.ts";

export interface StartOptions {
  /** Whether to go on from the journal of an unfinished crawl. */
  resume: boolean;
  warn: (message: string) => void;
}

/** Every method throws a `SpiderError` that names the file. An earlier dump stays as it is until `finish`. */
export class Destination {
  readonly #path: string;
  readonly #lock: Lock;
  #journal?: Journal;

  private constructor(path: string, lock: Lock) {
    this.#path = path;
    this.#lock = lock;
  }

  /** Makes sure that `path` can be written, and that no other crawl is writing it. Call `close` afterwards. */
  static async claim(path: string): Promise<Destination> {
    assertWritable(path);
    return new Destination(path, await lockDump(fs.existsSync(path) ? fs.realpathSync(path) : path));
  }

  /** The journal that holds this crawl's nodes, while it is unfinished. */
  get journalPath(): string | undefined {
    return this.#journal?.path;
  }

  /** Starts the journal of `dump`, and when resuming adds the nodes that are finished already to `dump`. */
  async start(dump: Dump, { resume, warn }: StartOptions): Promise<void> {
    const path = journalPath(this.#path);
    if (!fs.statSync(path, { throwIfNoEntry: false })?.size) {
      if (resume) warn(`there is no ${path} to resume from, so every node is asked`);
    } else if (resume) {
      const earlier = await readDump(path, warn);
      for (const [address, record] of earlier.nodes) dump.nodes.set(address, record);
    } else {
      withContext(`cannot move ${path}`, () => fs.renameSync(path, `${path}.old`));
      warn(
        `an unfinished crawl left ${path}; it is kept as ${path}.old (--resume would have gone on from it)`,
      );
    }
    this.#journal = new Journal(path, dump);
  }

  add(address: string, record: NodeRecord): void {
    this.#journal?.append(address, record);
  }

  /** Writes the dump, and only then removes the journal. */
  finish(dump: Dump): void {
    if (!this.#lock.isHeld()) {
      // The journal is the other crawl's now.
      this.#closeJournal();
      throw new SpiderError(`another crawl has taken over ${this.#path}, so this one stops`);
    }
    writeDump(dump, this.#path);
    this.#closeJournal()?.remove();
  }

  #closeJournal(): Journal | undefined {
    const journal = this.#journal;
    this.#journal = undefined;
    journal?.close();
    return journal;
  }

  /** Lets go of the dump. The journal of an unfinished crawl stays. */
  close(): void {
    this.#closeJournal();
    this.#lock.release();
  }
}
