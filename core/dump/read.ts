/** Any dump, recognised by content: JSON, a journal or ff-spider's pickle, gzipped or not. */
import { constants } from "node:buffer";
import { statSync } from "node:fs";
import { SpiderError, withContext } from "../model/errors.ts";
import { formatSize, LIMITS } from "../model/limits.ts";
import type { Dump } from "../model/types.ts";
import { inputName, isStandardStream, readInput } from "../system/files.ts";
import { trimMemory } from "../system/memory.ts";
import { asBuffer, decodeFile } from "../text/decode.ts";
import { jsonStart, lineAt } from "../text/json.ts";
import { isJournal, parseJournal } from "./journal.ts";
import { checkNodes, claimsOurFormat, parseJsonDump } from "./json.ts";
import { isPickle, readPickle } from "./pickle/mod.ts";

export interface ReadOptions {
  /** The time of records that have none: ff-spider's earliest. Now, by default. */
  fileTime?: Date;
  /** Told of damage that costs a part of the dump only. */
  warn?: (message: string) => void;
}

const HEAD = 4096;

/** Whether the bytes are ff-spider's pickle. A prompt above our JSON can start like one, so that is tested first. */
export function looksPickled(bytes: Uint8Array): boolean {
  const head = decodeFile(bytes.subarray(0, HEAD));
  const isOurJson = bytes[0] !== 0x80 && jsonStart(head) >= 0 && claimsOurFormat(head);
  return !isOurJson && isPickle(bytes);
}

/** Reads a dump that is unpacked already. Throws a `SpiderError` that says why it is none. */
export function parseDump(
  bytes: Uint8Array,
  { fileTime = new Date(), warn = () => {} }: ReadOptions = {},
): Dump {
  if (looksPickled(bytes)) {
    const dump = readPickle(bytes, { fileTime });
    return { ...dump, nodes: checkNodes(dump.nodes) };
  }
  if (bytes.length > constants.MAX_STRING_LENGTH) {
    const most = formatSize(constants.MAX_STRING_LENGTH);
    throw new SpiderError(`it is larger than the ${most} of JSON that this runtime can hold`);
  }
  let isUnicode = true;
  const text = decodeFile(bytes, (stray) => {
    isUnicode = false;
    return asBuffer(stray).toString("utf8");
  });
  // A journal can be torn in the middle of a character.
  if (isJournal(text)) return parseJournal(text, warn);
  if (jsonStart(text) >= 0 && !text.includes("\0")) {
    if (isUnicode) return parseJsonDump(text);
    // Dumps are written as UTF-8, and a guess at the code page would change names for good.
    const line = lineAt(text, text.indexOf("\ufffd"));
    throw new SpiderError(
      `line ${line} is not UTF-8: the file is cut off there, or must be saved as UTF-8 again`,
    );
  }
  throw new SpiderError(text.trim() ? "it is neither a JSON dump nor a pickle of ff-spider" : "it is empty");
}

/** Reads the dump in a file; `-` is standard input. Throws a `SpiderError` that names the file and the cause. */
export async function readDump(path: string, warn?: (message: string) => void): Promise<Dump> {
  // A merge reads one dump after another, and each leaves several MiB of garbage.
  trimMemory(64);
  const bytes = await readInput(path, LIMITS.dump);
  const name = inputName(path);
  return withContext(`cannot read ${name}`, () =>
    parseDump(bytes, {
      fileTime: isStandardStream(path) ? undefined : statSync(path).mtime,
      warn: (message) => warn?.(`${name}: ${message}`),
    }));
}
