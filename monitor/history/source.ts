/** A history wherever a dump is read. */
import { readDump } from "../../core/dump/read.ts";
import { SpiderError, UsageError } from "../../core/model/errors.ts";
import type { Dump } from "../../core/model/types.ts";
import { inputName, isStandardStream, statOf } from "../../core/system/files.ts";
import { isHeld } from "../../core/system/held.ts";
import { readHead } from "../../core/system/input.ts";
import { zonedTimestamp } from "../../core/text/zone.ts";
import { isDatabase } from "./file.ts";
import { History, present } from "./mod.ts";

export interface StateOptions {
  /** By default the latest state is taken. */
  at?: number;
  /** Whether a time before the first crawl means that crawl. Otherwise it is an error. */
  orFirst?: boolean;
  warn?: (message: string) => void;
}

/** Returns whether a path is that of an SQLite file, and so is meant as a history. */
export function isHistory(path: string): boolean {
  return !isStandardStream(path) && !!statOf(path)?.isFile() && (isHeld(path) || isDatabase(readHead(path)));
}

/** Returns the time of the state that the options mean. Throws a `SpiderError` when the history has none for it. */
export function stateTime({ path, span }: History, { at, orFirst, warn }: StateOptions): number {
  if (!span) throw new SpiderError(`${path} holds no crawl yet`);
  const [first, last] = span;
  const now = present();
  if (at === undefined && last > now) {
    const effect = first > now
      ? ""
      : ". It does not count until then, and `history prune --after 0s` takes it out";
    warn?.(
      `${path}: its last crawl, of ${zonedTimestamp(last)}, lies in the future, so a clock is wrong${effect}`,
    );
  }
  // With no other crawl at all, it is more likely this machine's clock that is behind.
  if (at === undefined) return first > now ? last : now;
  if (at >= first) return at;
  if (orFirst) return first;
  throw new SpiderError(
    `${path} has no crawl until ${zonedTimestamp(at)}: its first is of ${zonedTimestamp(first)}`,
  );
}

/** Reads a dump, or a history's state as one. Rejects with a `SpiderError` that names the file and the cause. */
export async function readSource(path: string, options: StateOptions = {}): Promise<Dump> {
  if (!isHistory(path)) {
    if (options.at === undefined) return await readDump(path, options.warn);
    throw new UsageError(
      `${inputName(path)} is no history, so it has one state only; \`history add\` makes a history of dumps`,
    );
  }
  return await History.using(
    path,
    { access: "read" },
    (history) => history.dump(stateTime(history, options)),
  );
}
