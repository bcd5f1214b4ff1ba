/** Data goes to standard output; progress and messages go to standard error. */
import { resolve } from "node:path";
import process from "node:process";
import { assertReplaceable } from "../core/dump/kinds.ts";
import { causeOf, codeOf, SpiderError, UsageError } from "../core/model/errors.ts";
import {
  assertWritable,
  type Content,
  isSameFile,
  isStandardStream,
  isStream,
  linkTarget,
  partsOf,
  writeOutput,
} from "../core/system/files.ts";
import { printable } from "../core/text/format.ts";

const CLEAR_LINE = "\r\x1b[K";

let stdoutClosed = false;
let statusLine = "";

/** Keeps a closed pipe from ending the process; `print` reports the errors that matter. */
export function guardStreams(): void {
  for (const stream of [process.stdout, process.stderr]) stream.on("error", () => {});
}

/** Writes data, and waits until it is taken. Once the reader has gone (`| head`), the rest is dropped quietly. */
export async function print(content: Content): Promise<void> {
  for (const part of partsOf(content)) {
    if (stdoutClosed) return;
    try {
      await new Promise<void>((resolve, reject) => {
        process.stdout.write(part, (error) => error ? reject(error) : resolve());
      });
    } catch (error) {
      stdoutClosed = true;
      if (codeOf(error) !== "EPIPE") {
        throw new SpiderError(`cannot write to standard output: ${causeOf(error)}`);
      }
    }
  }
}

/** Prints each text as a line. The texts must be `printable` already. */
export function printLines(lines: string[]): Promise<void> {
  return print(lines.map((line) => `${line}\n`).join(""));
}

/**
 * Writes a result to a file, in one step, or to standard output when `path` is `-`. It never replaces a dump,
 * a journal, a topology or a database; dumps are written through `claimDump`.
 */
export async function deliver(path: string, content: Content): Promise<void> {
  if (isStandardStream(path)) return await print(content);
  assertReplaceable(path);
  writeOutput(path, content);
}

/** Whether an output argument names a file that is replaced, and not standard output, a device or a pipe. */
export function isFileOutput(path: string | undefined): path is string {
  return path !== undefined && !isStandardStream(path) && !isStream(path);
}

/** Throws now what `deliver` would throw later, or when a file is named twice among the results and the `dumps`. */
export function assertDeliverable(paths: (string | undefined)[], dumps: (string | undefined)[] = []): void {
  const targets = new Set<string>();
  for (const path of [...dumps, ...paths].filter(isFileOutput)) {
    assertWritable(path);
    const target = resolve(linkTarget(path));
    if (targets.has(target)) {
      throw new UsageError(`two results would be written to ${path}; give each a name of its own`);
    }
    targets.add(target);
  }
  for (const path of paths.filter(isFileOutput)) assertReplaceable(path);
}

/** Throws a `UsageError` when writing `output` would destroy one of the inputs. */
export function assertNoInput(output: string | undefined, inputs: string[]): void {
  if (output !== undefined && inputs.some((input) => isSameFile(input, output))) {
    throw new UsageError(`the result would replace its own input ${output}; give it another name`);
  }
}

function writeError(text: string): void {
  try {
    process.stderr.write(text);
  } catch {
    // There is nowhere left to say so.
  }
}

/** A line for the user, above the status line if there is one. */
export function note(message: string): void {
  writeError(`${statusLine && CLEAR_LINE}${printable(message)}\n${statusLine}`);
}

/** A line about something that the job goes on without. */
export function warn(message: string): void {
  note(`warning: ${message}`);
}

/** Shows a line that the next one replaces; an empty one clears it. For terminals only. */
export function showStatus(line: string): void {
  if (line !== statusLine) writeError(CLEAR_LINE + line);
  statusLine = line;
}

/** Resolves when all messages have left the process. */
export function flushMessages(): Promise<void> {
  return new Promise<void>((resolve) => process.stderr.write("", () => resolve())).catch(() => {});
}
