/** Reading a file within a limit, and writing one so that no reader ever sees half of it. */
import { Buffer } from "node:buffer";
import { randomBytes } from "node:crypto";
import * as fs from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import process from "node:process";
import { constants, createGunzip, gunzipSync } from "node:zlib";
import { causeOf, codeOf, SpiderError, withContext } from "../model/errors.ts";
import { formatSize, LIMITS } from "../model/limits.ts";
import { CutShortError } from "../text/cut_short.ts";
import { trimMemory } from "./memory.ts";

/** Whether a file argument means standard input or output. Deno opens their devices only with all permissions. */
export function isStandardStream(path: string): boolean {
  return ["-", "/dev/stdin", "/dev/stdout"].includes(path);
}

/** How messages name a file argument. */
export function inputName(path: string): string {
  return isStandardStream(path) ? "standard input" : path;
}

/** What is at `path`, behind any link; undefined when nothing can be seen there. Throws where Deno forbids a look. */
export function statOf(path: string): fs.Stats | undefined {
  try {
    return fs.statSync(path);
  } catch (error) {
    if (!(error instanceof Error) || error.name !== "NotCapable") return undefined;
    throw new SpiderError(
      `this program has no access to ${path}, as to most of /dev, /proc and /sys; ` +
        "use another folder, or - for standard input or output",
    );
  }
}

function tooLarge(limit: number): SpiderError {
  return new SpiderError(`it is larger than the limit of ${formatSize(limit)}`);
}

function isGzip(bytes: Uint8Array): boolean {
  return bytes[0] === 0x1f && bytes[1] === 0x8b;
}

function damagedGzip(error: unknown): SpiderError {
  return new CutShortError(`its gzip data is damaged or cut off (${causeOf(error)})`);
}

/** Undefined when the result would exceed `limit`. */
function gunzipWithin(bytes: Uint8Array, limit: number): Uint8Array | undefined {
  try {
    return gunzipSync(bytes, { maxOutputLength: limit });
  } catch (error) {
    if (codeOf(error) === "ERR_BUFFER_TOO_LARGE") return undefined;
    throw damagedGzip(error);
  }
}

/** The bytes, unpacked if they are gzip. Throws a `SpiderError` when they are damaged or exceed `limit`. */
export function unpack(bytes: Uint8Array, limit: number): Uint8Array {
  const unpacked = isGzip(bytes) ? gunzipWithin(bytes, limit) : bytes;
  if (!unpacked) throw tooLarge(limit);
  return unpacked;
}

const HEAD = 16 * 1024;

/** The first KiB of the content that starts with these bytes, unpacked. */
function headOf(bytes: Uint8Array): Uint8Array {
  const start = bytes.subarray(0, HEAD);
  try {
    return isGzip(start)
      ? gunzipSync(start, { finishFlush: constants.Z_SYNC_FLUSH }).subarray(0, HEAD)
      : start;
  } catch (error) {
    throw damagedGzip(error);
  }
}

/** The first 16 KiB of a regular file, unpacked if it is gzip. */
export function readHead(path: string): Uint8Array {
  const fd = fs.openSync(path, "r");
  try {
    const start = Buffer.alloc(HEAD);
    return headOf(start.subarray(0, fs.readSync(fd, start, 0, HEAD, 0)));
  } finally {
    fs.closeSync(fd);
  }
}

export interface InputLimits {
  /** The most bytes, after decompression. */
  limit: number;
  /** Shown the first bytes of a large input, before the rest takes memory. Returns its limit, or throws to refuse it. */
  limitOf?: (head: Uint8Array) => number;
}

async function readRaw(path: string, limits: Required<InputLimits>): Promise<Uint8Array> {
  const stat = isStandardStream(path) ? undefined : statOf(path) ?? fs.statSync(path);
  if (stat?.isDirectory()) throw new SpiderError("it is a folder");
  if (stat?.isFile()) {
    const limit = stat.size > LIMITS.unseen ? limits.limitOf(readHead(path)) : limits.limit;
    if (stat.size > limit) throw tooLarge(limit);
    return fs.readFileSync(path);
  }
  // Standard input has a size when it is redirected from a file.
  const promised = stat ? 0 : standardInput()?.size ?? 0;
  const chunks: Buffer[] = [];
  let size = 0;
  let limit: number | undefined;
  for await (const chunk of stat ? fs.createReadStream(path) : process.stdin) {
    chunks.push(chunk);
    if ((size += chunk.length) > LIMITS.unseen) limit ??= limits.limitOf(headOf(Buffer.concat(chunks, HEAD)));
    if (limit === undefined ? size > limits.limit : Math.max(size, promised) > limit) {
      throw tooLarge(limit ?? limits.limit);
    }
  }
  return Buffer.concat(chunks);
}

function standardInput(): fs.Stats | undefined {
  try {
    return fs.fstatSync(0);
  } catch {
    return undefined;
  }
}

/** Whether gzip data unpacks to more than `limit`. It keeps none of the result. */
async function unpacksBeyond(bytes: Uint8Array, limit: number): Promise<boolean> {
  let size = 0;
  try {
    for await (const chunk of createGunzip({ chunkSize: 1 << 20 }).end(bytes)) {
      if ((size += chunk.length) > limit) return true;
      trimMemory();
    }
    return false;
  } catch (error) {
    throw damagedGzip(error);
  }
}

/** The content of a file (`-` is standard input), unpacked if it is gzip. Throws a `SpiderError` that names it. */
export async function readInput(path: string, limits: number | InputLimits): Promise<Uint8Array> {
  const { limit, limitOf = () => limit }: InputLimits = typeof limits === "number"
    ? { limit: limits }
    : limits;
  try {
    const bytes = await readRaw(path, { limit, limitOf });
    const small = isGzip(bytes) ? gunzipWithin(bytes, Math.min(limit, LIMITS.unseen)) : bytes;
    if (small) return small;
    const most = limitOf(headOf(bytes));
    if (await unpacksBeyond(bytes, most)) throw tooLarge(most);
    return unpack(bytes, most);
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
  const stat = statOf(path);
  return stat !== undefined && !stat.isFile() && !stat.isDirectory();
}

/** Whether an input and an output, however spelled or linked, are one existing file. */
export function isSameFile(input: string, output: string): boolean {
  const identity = (stat: fs.BigIntStats): string | false =>
    stat.isFile() && stat.ino > 0 && `${stat.dev} ${stat.ino}`;
  const of = (path: string): string | false =>
    !!statOf(path) && identity(fs.statSync(path, { bigint: true }));
  const written = !isStandardStream(output) && of(output);
  if (!written) return false;
  if (!isStandardStream(input)) return of(input) === written;
  return !!standardInput() && identity(fs.fstatSync(0, { bigint: true })) === written;
}

const MOST_LINKS = 40;

/** The file that a write to `path` replaces or creates: the end of any symbolic links, even of a dangling one. */
export function linkTarget(path: string): string {
  for (let target = path, hops = 0; hops < MOST_LINKS; hops++) {
    if (!fs.lstatSync(target, { throwIfNoEntry: false })?.isSymbolicLink()) return target;
    target = resolve(fs.realpathSync(dirname(target)), fs.readlinkSync(target));
  }
  throw new SpiderError("its symbolic links go round in a circle");
}

/** The file that a write to `path` replaces, what it is now, and a free name beside it. */
function planWrite(path: string): { target: string; temporary: string; stat?: fs.Stats } {
  const stat = statOf(path);
  if (stat?.isDirectory() || /[\\/]$/.test(path)) throw new SpiderError("it is a folder");
  if (path === "") throw new SpiderError("the name is empty");
  const target = linkTarget(path);
  const temporary = join(dirname(target), `.${basename(target)}.${randomBytes(4).toString("hex")}.tmp`);
  return { target, temporary, stat };
}

/** Gives a new file the owner, group and mode of the one that it replaces, as far as this user may. */
function inherit(path: string, { uid, gid, mode }: fs.Stats): void {
  const made = fs.statSync(path);
  // Only root can give a file away, but a member of its group can keep that.
  for (const owner of made.uid === uid && made.gid === gid ? [] : [uid, made.uid]) {
    try {
      fs.chownSync(path, owner, gid);
      break;
    } catch {
      continue;
    }
  }
  // Opening took the umask off the mode.
  if ((made.mode & 0o777) !== (mode & 0o777)) fs.chmodSync(path, mode & 0o777);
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

/**
 * Writes beside `path`, then renames. Throws a `SpiderError` and leaves an earlier file as it was.
 * `confirm` is called just before the rename, and can prevent it by throwing.
 */
export function writeOutput(
  path: string,
  content: Content,
  { confirm }: { confirm?: () => void } = {},
): void {
  withContext(`cannot write ${path}`, () => {
    if (isStream(path)) return writeAndClose(fs.openSync(path, "w"), content, { sync: false });
    const { target, temporary, stat } = planWrite(path);
    const fd = fs.openSync(temporary, "wx", stat && stat.mode & 0o777);
    try {
      writeAndClose(fd, content, { sync: true });
      if (stat) inherit(temporary, stat);
      confirm?.();
      fs.renameSync(temporary, target);
    } catch (error) {
      fs.rmSync(temporary, { force: true });
      throw error;
    }
  });
}
