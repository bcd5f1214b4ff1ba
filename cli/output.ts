/** Data goes to standard output; progress and messages go to standard error. */
import { resolve } from "node:path";
import process from "node:process";
import { causeOf, codeOf, SpiderError, UsageError } from "../core/model/errors.ts";
import {
  assertWritable,
  type Content,
  isSameFile,
  isStandardStream,
  isStream,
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

/** Writes a result to a file, in one step, or to standard output when `path` is `-`. */
export async function deliver(path: string, content: Content): Promise<void> {
  if (isStandardStream(path)) await print(content);
  else writeOutput(path, content);
}

/** Throws now what `deliver` would throw later, if a destination cannot be written, or is named twice. */
export function assertDeliverable(paths: (string | undefined)[]): void {
  const files = paths.flatMap((path) =>
    path === undefined || isStandardStream(path) || isStream(path) ? [] : [path]
  );
  files.forEach((path, index) => {
    if (files.slice(0, index).some((other) => resolve(other) === resolve(path))) {
      throw new UsageError(`two results would be written to ${path}; give each a name of its own`);
    }
    assertWritable(path);
  });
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
