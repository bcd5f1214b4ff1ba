/** Reading a file within a limit, and writing one so that no reader ever sees half of it. */
import { Buffer } from "node:buffer";
import { randomBytes } from "node:crypto";
import * as fs from "node:fs";
import { basename, dirname, join } from "node:path";
import process from "node:process";
import { gunzipSync } from "node:zlib";
import { causeOf, codeOf, SpiderError, withContext } from "../model/errors.ts";
import { formatSize } from "../model/limits.ts";

/** Whether a file argument means standard input or output. Deno opens their devices only with all permissions. */
export function isStandardStream(path: string): boolean {
  return ["-", "/dev/stdin", "/dev/stdout"].includes(path);
}

/** How messages name a file argument. */
export function inputName(path: string): string {
  return isStandardStream(path) ? "standard input" : path;
}

function tooLarge(limit: number): SpiderError {
  return new SpiderError(`it is larger than the limit of ${formatSize(limit)}`);
}

/** The bytes, unpacked if they are gzip. Throws a `SpiderError` when they are damaged or exceed `limit`. */
export function unpack(bytes: Uint8Array, limit: number): Uint8Array {
  if (bytes[0] !== 0x1f || bytes[1] !== 0x8b) return bytes;
  try {
    return gunzipSync(bytes, { maxOutputLength: limit });
  } catch (error) {
    if (codeOf(error) === "ERR_BUFFER_TOO_LARGE") throw tooLarge(limit);
    throw new SpiderError(`its gzip data is damaged or cut off (${causeOf(error)})`);
  }
}

async function readAll(path: string, limit: number): Promise<Uint8Array> {
  const stat = isStandardStream(path) ? undefined : fs.statSync(path);
  if (stat?.isDirectory()) throw new SpiderError("it is a folder");
  if (stat?.isFile()) {
    if (stat.size > limit) throw tooLarge(limit);
    return fs.readFileSync(path);
  }
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of stat ? fs.createReadStream(path) : process.stdin) {
    if ((size += chunk.length) > limit) throw tooLarge(limit);
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}

/** The content of a file (`-` is standard input), unpacked if it is gzip. Throws a `SpiderError` that names it. */
export async function readInput(path: string, limit: number): Promise<Uint8Array> {
  try {
    return unpack(await readAll(path, limit), limit);
  } catch (error) {
    throw new SpiderError(`cannot read ${inputName(path)}: ${causeOf(error)}`, { cause: error });
  }
}

/** What a file is to hold: whole, or piece by piece. */
export type Content = string | Uint8Array | Iterable<string | Uint8Array>;

/** The pieces of `content`. */
export function partsOf(content: Content): Iterable<string | Uint8Array> {
  return typeof content === "string" || content instanceof Uint8Array ? [content] : content;
}

function writeAndClose(fd: number, content: Content, { sync }: { sync: boolean }): void {
  try {
    for (const part of partsOf(content)) writeAll(fd, part);
    if (sync) fs.fsyncSync(fd);
  } finally {
    fs.closeSync(fd);
  }
}

/** Writes all of `data`; one system call may take only a part. */
export function writeAll(fd: number, data: string | Uint8Array): void {
  const bytes = typeof data === "string" ? Buffer.from(data) : data;
  for (let done = 0; done < bytes.length;) done += fs.writeSync(fd, bytes, done, bytes.length - done);
}

/** Whether `path` is a device or a pipe, such as /dev/null: written to, but never replaced. */
export function isStream(path: string): boolean {
  const stat = fs.existsSync(path) ? fs.statSync(path) : undefined;
  return stat !== undefined && !stat.isFile() && !stat.isDirectory();
}

/** Whether two names, however spelled or linked, are of one existing file. */
export function isSameFile(a: string, b: string): boolean {
  const [first, second] = [a, b].map((path) => {
    const stat = !isStandardStream(path) && fs.existsSync(path)
      ? fs.statSync(path, { bigint: true })
      : undefined;
    return stat?.isFile() && stat.ino ? `${stat.dev} ${stat.ino}` : undefined;
  });
  return first !== undefined && first === second;
}

/** The file that a write to `path` replaces (a link's target), its mode, and a free name beside it. */
function planWrite(path: string): { target: string; temporary: string; mode?: number } {
  const stat = fs.statSync(path, { throwIfNoEntry: false });
  if (stat?.isDirectory() || /[\\/]$/.test(path)) throw new SpiderError("it is a folder");
  if (path === "") throw new SpiderError("the name is empty");
  const target = stat ? fs.realpathSync(path) : path;
  const temporary = join(dirname(target), `.${basename(target)}.${randomBytes(4).toString("hex")}.tmp`);
  return { target, temporary, mode: stat && stat.mode & 0o777 };
}

/** Throws the `SpiderError` that `writeOutput` would, if `path` cannot be written. Changes nothing. */
export function assertWritable(path: string): void {
  withContext(`cannot write ${path}`, () => {
    if (isStream(path)) return;
    const { temporary } = planWrite(path);
    fs.closeSync(fs.openSync(temporary, "wx"));
    fs.unlinkSync(temporary);
  });
}

/** Writes beside `path`, then renames. Throws a `SpiderError` and leaves an earlier file as it was. */
export function writeOutput(path: string, content: Content): void {
  withContext(`cannot write ${path}`, () => {
    if (isStream(path)) return writeAndClose(fs.openSync(path, "w"), content, { sync: false });
    const { target, temporary, mode } = planWrite(path);
    const fd = fs.openSync(temporary, "wx", mode);
    try {
      writeAndClose(fd, content, { sync: true });
      // Opening took the umask off the mode.
      if (mode !== undefined && (fs.statSync(temporary).mode & 0o777) !== mode) fs.chmodSync(temporary, mode);
      fs.renameSync(temporary, target);
    } catch (error) {
      fs.rmSync(temporary, { force: true });
      throw error;
    }
  });
}
