/** Any dump, recognised by content: JSON, a journal or ff-spider's pickle, gzipped or not. */
import { constants } from "node:buffer";
import { SpiderError, withContext } from "../model/errors.ts";
import { formatSize, LIMITS } from "../model/limits.ts";
import type { Dump } from "../model/types.ts";
import { inputName, isStandardStream, statOf } from "../system/files.ts";
import { readInput } from "../system/input.ts";
import { asBuffer, decodeFile } from "../text/decode.ts";
import { jsonStart, lineAt } from "../text/json.ts";
import { isJournal, parseJournal } from "./journal.ts";
import { checkNodes, claimsOurFormat, parseJsonDump } from "./json.ts";
import { isPickle, readPickle } from "./pickle/mod.ts";
import { futureWarning, newestTime } from "./times.ts";

export interface ReadOptions {
  /** The time of records that have none: ff-spider's earliest. Now, by default. */
  fileTime?: Date;
  /** Told of damage that costs a part of the dump only. */
  warn?: (message: string) => void;
}

const HEAD = 4096;
const NO_DUMP = "it is neither a JSON dump nor a pickle of ff-spider";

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
  throw new SpiderError(text.trim() ? NO_DUMP : "it is empty");
}

/** The limit for a large file that starts with these bytes. Throws a `SpiderError` when they show that it is no dump. */
function dumpLimit(head: Uint8Array): number {
  if (looksPickled(head)) return LIMITS.dump;
  const text = decodeFile(head);
  // A tool may have put the fields in another order, so that a long one comes before "format".
  const isOurs = jsonStart(text) >= 0 &&
    (claimsOurFormat(text) || /"(nodes|topology|seen|names)"\s*:\s*\{/.test(text));
  // The longest string that the runtime can hold.
  if (isOurs && (isJournal(text) || !text.includes("\0"))) {
    return Math.min(LIMITS.dump, constants.MAX_STRING_LENGTH);
  }
  throw new SpiderError(isOurs ? "it starts as a dump does, but goes on with binary data" : NO_DUMP);
}

async function readFile(path: string, warn?: (message: string) => void): Promise<Dump> {
  const bytes = await readInput(path, { limit: LIMITS.dump, limitOf: dumpLimit });
  const fileTime = isStandardStream(path) ? undefined : statOf(path)?.mtime;
  return withContext(`cannot read ${inputName(path)}`, () => parseDump(bytes, { fileTime, warn }));
}

/** A warning if `path` is a journal, and a later crawl has written the dump beside it. */
async function overtakenWarning(path: string, journal: Dump): Promise<string | undefined> {
  const dumpPath = /^(.+)\.journal(\.old)?$/s.exec(path)?.[1];
  if (!dumpPath || journal.nodes.size === 0 || !statOf(dumpPath)?.isFile()) return undefined;
  const newest = await readFile(dumpPath).then(newestTime, () => 0);
  return newest > newestTime(journal)
    ? `this journal is older than the dump ${dumpPath} beside it`
    : undefined;
}

/**
 * Reads the dump in a file; `-` is standard input. Tells `warn` of damage and of doubtful times.
 * Throws a `SpiderError` that names the file and the cause.
 */
export async function readDump(path: string, warn?: (message: string) => void): Promise<Dump> {
  const tell = (message?: string): void => void (message && warn?.(`${inputName(path)}: ${message}`));
  const dump = await readFile(path, tell);
  tell(futureWarning(dump, new Date()));
  tell(await overtakenWarning(path, dump));
  return dump;
}
