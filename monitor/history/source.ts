/** A history wherever a dump is read. */
import { readDump } from "../../core/dump/read.ts";
import { SpiderError, UsageError } from "../../core/model/errors.ts";
import { DAY, type Dump, timestamp } from "../../core/model/types.ts";
import { inputName, isStandardStream, statOf } from "../../core/system/files.ts";
import { readHead } from "../../core/system/input.ts";
import { isDatabase } from "./file.ts";
import { History } from "./mod.ts";

export interface StateOptions {
  /** By default the latest state is taken. */
  at?: number;
  /** Whether a time before the first crawl means that crawl. Otherwise it is an error. */
  orFirst?: boolean;
  warn?: (message: string) => void;
}

/** Returns whether a path is that of an SQLite file, and so is meant as a history. */
export function isHistory(path: string): boolean {
  return !isStandardStream(path) && !!statOf(path)?.isFile() && isDatabase(readHead(path));
}

/** Returns the time of the state that the options mean. Throws a `SpiderError` when the history has none for it. */
export function stateTime({ path, span }: History, { at, orFirst, warn }: StateOptions): number {
  if (!span) throw new SpiderError(`${path} holds no crawl yet`);
  const [first, last] = span;
  if (at === undefined && last > Date.now() + DAY) {
    warn?.(
      `${path}: its last crawl, of ${
        timestamp(last)
      }, lies in the future, so a clock is wrong; --at 0s shows today`,
    );
  }
  if (at === undefined || at >= first) return Math.min(at ?? last, last);
  if (orFirst) return first;
  throw new SpiderError(`${path} has no crawl until ${timestamp(at)}: its first is of ${timestamp(first)}`);
}

/** Reads a dump, or a history's state as one. Rejects with a `SpiderError` that names the file and the cause. */
export async function readSource(path: string, options: StateOptions = {}): Promise<Dump> {
  if (!isHistory(path)) {
    if (options.at === undefined) return await readDump(path, options.warn);
    throw new UsageError(
      `${inputName(path)} is no history, so it has one state only; \`history add\` makes a history of dumps`,
    );
  }
  const history = await History.open(path);
  try {
    return history.dump(stateTime(history, options));
  } finally {
    history.close();
  }
}
