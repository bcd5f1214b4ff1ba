/** Where a crawl's results go: to the journal as they come, and to the dump at the end. */
import * as fs from "node:fs";
import { mergeInto } from "../merge/dumps.ts";
import { UsageError, withContext } from "../model/errors.ts";
import type { Dump, NodeRecord } from "../model/types.ts";
import { assertWritable, isSameFile } from "../system/files.ts";
import { Journal, journalPath } from "./journal.ts";
import { kindOf } from "./kinds.ts";
import { lockDump, LockedError } from "./lock.ts";
import { readDump } from "./read.ts";
import { staleWarning } from "./times.ts";
import { type Claim, claimDump } from "./write.ts";

export interface ClaimOptions {
  /** The crawl's sources. A dump that is one of them is merged into, not replaced. */
  inputs?: string[];
  warn?: (message: string) => void;
}

export interface StartOptions {
  /** Whether to go on from the journal of an unfinished crawl. */
  resume: boolean;
  warn: (message: string) => void;
}

/** Every method throws a `SpiderError` that names the file. An earlier dump stays as it is until `finish`. */
export class Destination {
  readonly #path: string;
  readonly #claim: Claim;
  /** What the dump held, when the crawl is merged into it. */
  #earlier?: Dump;
  #journal?: Journal;

  private constructor(path: string, claim: Claim) {
    this.#path = path;
    this.#claim = claim;
  }

  /** Makes sure that `path` can be written, and that nobody else is writing it. Call `close` afterwards. */
  static async claim(path: string, { inputs = [], warn }: ClaimOptions = {}): Promise<Destination> {
    const isInput = inputs.some((input) => isSameFile(input, path));
    if (isInput && kindOf(path) !== "dump") {
      throw new UsageError(`the result would replace its own input ${path}; give it another name`);
    }
    const destination = new Destination(path, await claimDump(path));
    try {
      if (isInput) destination.#earlier = await readDump(path, warn);
      return destination;
    } catch (error) {
      destination.close();
      throw error;
    }
  }

  /** For a crawl that writes no dump: only the journal of `path` is kept. Waits for a crawl that has it, and says so. */
  static async journalOnly(path: string, onWait: () => void): Promise<Destination> {
    assertWritable(journalPath(path));
    for (let tries = 0;; tries++) {
      try {
        return new Destination(path, { ...await lockDump(path), write() {} });
      } catch (error) {
        if (!(error instanceof LockedError)) throw error;
        if (tries === 0) onWait();
      }
    }
  }

  /** Whether the crawl is merged into the dump that is there. */
  get isMerging(): boolean {
    return this.#earlier !== undefined;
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
      const stale = staleWarning(earlier, new Date());
      if (stale) warn(`${path}: ${stale}`);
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
    // If another crawl has taken over, the write fails, and the journal is that crawl's now.
    if (!this.#claim.isHeld()) this.#closeJournal();
    if (this.#earlier) mergeInto(this.#earlier, dump);
    this.#claim.write(this.#earlier ?? dump);
    this.discard();
  }

  /** Removes the journal, unless another crawl has taken it over. */
  discard(): void {
    const journal = this.#closeJournal();
    if (this.#claim.isHeld()) journal?.remove();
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
    this.#claim.release();
  }
}
