import { Buffer } from "node:buffer";
import { gzipSync } from "node:zlib";
import type { Dump } from "../model/types.ts";
import { type Content, writeOutput } from "../system/files.ts";
import { jsonDumpParts } from "./json.ts";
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

/** Writes a dump beside `path`, then renames it. Throws a `SpiderError` and leaves an earlier file as it was. */
export function writeDump(dump: Dump, path: string, options?: WriteOptions): void {
  writeOutput(path, encodeDump(dump, path, options));
}
