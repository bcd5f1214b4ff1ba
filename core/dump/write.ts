import { Buffer } from "node:buffer";
import { gzipSync } from "node:zlib";
import { SpiderError, withContext } from "../model/errors.ts";
import type { Dump } from "../model/types.ts";
import { assertWritable, type Content, linkTarget, writeOutput } from "../system/files.ts";
import { jsonDumpParts } from "./json.ts";
import { assertReplaceable } from "./kinds.ts";
import { lockDump } from "./lock.ts";
import { writePickle } from "./pickle/mod.ts";

export interface WriteOptions {
  /** Whether a name that says neither JSON nor pickle means a pickle, as with `--output-pickle`. */
  preferPickle?: boolean;
}

/** A dump in the form that `name` asks for: see docs/dumps.md. */
export function encodeDump(dump: Dump, name: string, { preferPickle = false }: WriteOptions = {}): Content {
  const stem = name.replace(/\.gz$/i, "");
  const pickled = /\.(dump|pickle|pkl)$/i.test(stem) || (preferPickle && !/\.json$/i.test(stem));
  const parts = pickled ? [writePickle(dump)] : jsonDumpParts(dump);
  if (stem === name) return parts;
  return gzipSync(
    Buffer.concat(Array.from<string | Uint8Array, Uint8Array>(parts, (part) => Buffer.from(part))),
  );
}

/** Writes a dump beside `path`, then renames it, as `writeOutput` does. It takes no lock: for that, see `claimDump`. */
export function writeDump(dump: Dump, path: string, options?: WriteOptions & { confirm?: () => void }): void {
  writeOutput(path, encodeDump(dump, path, options), options);
}

/** The right to write one dump. */
export interface Claim {
  /** False once another command has taken the dump over, as it does when this one was suspended. */
  isHeld(): boolean;
  /** Writes the dump beside its place, then renames it. Throws a `SpiderError` and leaves an earlier file as it was. */
  write(dump: Dump, options?: WriteOptions): void;
  release(): void;
}

/**
 * Makes sure that a dump can be written to `path`, and that nobody else writes it until `release`. Claim a dump
 * before reading what it holds. Rejects with a `SpiderError`.
 */
export async function claimDump(path: string): Promise<Claim> {
  assertWritable(path);
  assertReplaceable(path, "dump");
  const lock = await lockDump(withContext(`cannot write ${path}`, () => linkTarget(path)));
  const confirm = (): void => {
    if (!lock.isHeld()) throw new SpiderError("another crawl or merge has taken over, so this one stops");
  };
  return { ...lock, write: (dump, options) => writeDump(dump, path, { ...options, confirm }) };
}
