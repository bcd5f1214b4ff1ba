/** Adds files of dumps to a history. */
import { setImmediate } from "node:timers/promises";
import { readDump } from "../../core/dump/read.ts";
import { SpiderError, withContext } from "../../core/model/errors.ts";
import type { Dump } from "../../core/model/types.ts";
import { inputName, isStandardStream } from "../../core/system/files.ts";
import { isHeld } from "../../core/system/held.ts";
import type { Adder, History } from "./mod.ts";
import { isHistory } from "./source.ts";

export interface AddFilesOptions {
  /** Whether to take dumps of another mesh. */
  force?: boolean;
  onProgress(done: number, total: number): void;
  onNote(message: string): void;
  onWarning(message: string): void;
  /** Told of a file that cannot be added. That costs only itself. */
  onError(message: string): void;
}

async function dumpIn(path: string, warn: (message: string) => void): Promise<Dump> {
  if (isHistory(path)) {
    throw new SpiderError(`${path} is a history itself; add the dumps that it was made of`);
  }
  const dump = await readDump(path, warn);
  if (dump.time || dump.nodes.size > 0) return dump;
  throw new SpiderError(`${inputName(path)} has no record, and so no time`);
}

/** Adds the files in one transaction. Returns how many dumps were new, known already, and refused. */
export async function addFiles(
  history: History,
  inputs: string[],
  { force, onProgress, onNote, onWarning, onError }: AddFilesOptions,
): Promise<Record<"added" | "known" | "failed", number>> {
  // `*` names the history's own files too.
  const files = inputs.filter((file) => isStandardStream(file) || !isHeld(file));
  const counts = { added: 0, known: 0, failed: 0 };
  const attempt = async (file: string, add: Adder): Promise<string | undefined> => {
    let dump: Dump | undefined;
    try {
      dump = await dumpIn(file, onWarning);
      withContext(inputName(file), () => history.assertSameMesh(dump!, { force }));
    } catch (error) {
      if (!(error instanceof SpiderError)) throw error;
      return error.message;
    }
    const { kind, isNew } = add(dump, { force: true });
    counts[isNew ? "added" : "known"]++;
    if (kind === "archive" && isNew) {
      onNote(`${inputName(file)} is a merge of several crawls: it adds facts, but no events`);
    }
  };
  await history.add(async (add) => {
    for (const [index, file] of files.entries()) {
      onProgress(index, files.length);
      const failure = await attempt(file, add);
      // Garbage is collected only in a pause.
      await setImmediate();
      if (failure === undefined) continue;
      counts.failed++;
      onError(failure);
    }
  });
  return counts;
}
