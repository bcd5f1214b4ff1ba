/** Reading a file or standard input within a limit, and unpacking it. */
import { Buffer } from "node:buffer";
import * as fs from "node:fs";
import process from "node:process";
import { setTimeout as sleep } from "node:timers/promises";
import { constants, createGunzip, gunzipSync } from "node:zlib";
import { causeOf, codeOf, SpiderError } from "../model/errors.ts";
import { formatSize, LIMITS } from "../model/limits.ts";
import { CutShortError } from "../text/cut_short.ts";
import { inputName, isStandardStream, standardInput, statOf } from "./files.ts";
import { assertNotHeld } from "./held.ts";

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
  assertNotHeld(path);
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
  /** How many milliseconds a named pipe gets to deliver all. By default it has for ever. */
  patience?: number;
}

/** Nobody has written to a named pipe in time. */
export class SilentPipeError extends SpiderError {}

const POLL_MS = 20;

/** Never blocks: olsrd makes a new pipe at each start, and whoever waits at the old one would wait for ever. */
async function* readPipe(path: string, patience: number): AsyncGenerator<Buffer> {
  const fd = fs.openSync(path, fs.constants.O_RDONLY | fs.constants.O_NONBLOCK);
  const chunk = Buffer.alloc(HEAD);
  const read = (): number | undefined => {
    try {
      return fs.readSync(fd, chunk, 0, HEAD, null);
    } catch (error) {
      if (codeOf(error) !== "EAGAIN") throw error;
    }
  };
  try {
    // No bytes mean that nobody has the pipe open: not yet, or no longer.
    for (let hasBegun = false, end = performance.now() + patience; performance.now() < end;) {
      const size = read();
      if (size === 0 && hasBegun) return;
      hasBegun ||= size !== 0;
      if (size) yield Buffer.from(chunk.subarray(0, size));
      else await sleep(POLL_MS);
    }
    throw new SilentPipeError(
      `it is a named pipe, and nobody finished writing to it within ${patience / 1000} s`,
    );
  } finally {
    fs.closeSync(fd);
  }
}

async function readRaw(
  path: string,
  limits: InputLimits & Required<Pick<InputLimits, "limitOf">>,
): Promise<Uint8Array> {
  const stat = isStandardStream(path) ? undefined : statOf(path) ?? fs.statSync(path);
  if (stat?.isDirectory()) throw new SpiderError("it is a folder");
  if (stat?.isFile()) {
    assertNotHeld(path);
    const limit = stat.size > LIMITS.unseen ? limits.limitOf(readHead(path)) : limits.limit;
    if (stat.size > limit) throw tooLarge(limit);
    return fs.readFileSync(path);
  }
  // Standard input has a size when it is redirected from a file.
  const promised = stat ? 0 : standardInput()?.size ?? 0;
  const chunks: Buffer[] = [];
  let size = 0;
  let limit: number | undefined;
  const { patience } = limits;
  const stream = !stat
    ? process.stdin
    : stat.isFIFO() && patience
    ? readPipe(path, patience)
    : fs.createReadStream(path);
  for await (const chunk of stream) {
    chunks.push(chunk);
    if ((size += chunk.length) > LIMITS.unseen) limit ??= limits.limitOf(headOf(Buffer.concat(chunks, HEAD)));
    if (limit === undefined ? size > limits.limit : Math.max(size, promised) > limit) {
      throw tooLarge(limit ?? limits.limit);
    }
  }
  return Buffer.concat(chunks);
}

/** Whether gzip data unpacks to more than `limit`. It keeps none of the result. */
async function unpacksBeyond(bytes: Uint8Array, limit: number): Promise<boolean> {
  let size = 0;
  try {
    for await (const chunk of createGunzip({ chunkSize: 1 << 20 }).end(bytes)) {
      if ((size += chunk.length) > limit) return true;
    }
    return false;
  } catch (error) {
    throw damagedGzip(error);
  }
}

/** The content of a file (`-` is standard input), unpacked if it is gzip. Throws a `SpiderError` that names it. */
export async function readInput(path: string, limits: number | InputLimits): Promise<Uint8Array> {
  const { limit, limitOf = () => limit, patience }: InputLimits = typeof limits === "number"
    ? { limit: limits }
    : limits;
  try {
    const bytes = await readRaw(path, { limit, limitOf, patience });
    const small = isGzip(bytes) ? gunzipWithin(bytes, Math.min(limit, LIMITS.unseen)) : bytes;
    if (small) return small;
    const most = limitOf(headOf(bytes));
    if (await unpacksBeyond(bytes, most)) throw tooLarge(most);
    return unpack(bytes, most);
  } catch (error) {
    throw new SpiderError(`cannot read ${inputName(path)}: ${causeOf(error)}`, { cause: error });
  }
}
