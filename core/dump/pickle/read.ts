import { Buffer } from "node:buffer";
import { mergeRecords } from "../../merge/records.ts";
import { normaliseIp } from "../../model/address.ts";
import { SpiderError } from "../../model/errors.ts";
import { LIMITS } from "../../model/limits.ts";
import { type Dump, type NodeRecord, timestamp } from "../../model/types.ts";
import { asBuffer } from "../../text/decode.ts";
import { shorten } from "../../text/format.ts";
import { carriedHead, checkExtras, isOurs } from "./extras.ts";
import { errorTuple } from "./failures.ts";
import { Inspector } from "./inspector.ts";
import { errorRecord, guessRecord, unreadableRecord } from "./nodes.ts";
import { isA, type Value } from "./python.ts";
import { unpickle } from "./unpickle.ts";

/** A protocol's number, or how protocols 0 and 1 begin a dict, a list or an object. */
const START = /^(\x80\p{Cc}|\([dl][p.SV]|[}\]][q(.]|c[\w.]+\r?\n\w+\r?\n[p(q])/u;

const [CR, LF] = [0x0d, 0x0a];

/** Whether the bytes start as a pickle does, be it ff-spider's or not. */
export function isPickle(bytes: Uint8Array): boolean {
  return START.test(asBuffer(bytes).toString("latin1", 0, 256));
}

/** The bytes with LF for CRLF; undefined unless there are line ends and all are CRLF. */
function withoutCarriageReturns(bytes: Uint8Array): Uint8Array | undefined {
  const restored = Buffer.allocUnsafe(bytes.length);
  let size = 0;
  for (let at = 0; at < bytes.length; at++) {
    if (bytes[at] === LF && bytes[at - 1] !== CR) return undefined;
    if (bytes[at] !== CR || bytes[at + 1] !== LF) restored[size++] = bytes[at]!;
  }
  return size < bytes.length ? restored.subarray(0, size) : undefined;
}

/** Also reads a pickle that was written or copied as text on Windows. */
function load(bytes: Uint8Array): Value {
  try {
    return unpickle(bytes);
  } catch (error) {
    const restored = withoutCarriageReturns(bytes);
    if (!restored) throw error;
    return unpickle(restored);
  }
}

/**
 * The dump in a pickle of ff-spider or of ours. A node that cannot be read becomes a `parse` error.
 * Routers without a time get `fileTime`; ff-spider's errors, which never have one, that of the newest router.
 * Throws a `SpiderError` with the cause when the pickle is damaged or is something else.
 */
export function readPickle(bytes: Uint8Array, { fileTime }: { fileTime: Date }): Dump {
  const root = load(bytes);
  const inspector = new Inspector(bytes.length);
  const entries = inspector.entries(root)?.map(([key, value]) => {
    const guess = isA(value, "Guess") ? value : undefined;
    const tuple = errorTuple(inspector, value);
    return { key, guess, tuple, holder: guess ?? tuple?.exception };
  });
  if (!entries || (entries.length > 0 && !entries.some(({ guess, tuple }) => guess ?? tuple))) {
    throw new SpiderError("it is a pickle, but not a dump of ff-spider: no dict of addresses and results");
  }
  const newest = entries.map(({ guess }) => inspector.time(inspector.get(guess, "time")) ?? "")
    .reduce((a, b) => a > b ? a : b, "") || timestamp(fileTime);

  checkExtras(inspector, root);
  const nodes = new Map<string, NodeRecord>();
  const holders = entries.map(({ key, guess, tuple, holder }, position) => {
    checkExtras(inspector, holder);
    const record = guess
      ? guessRecord(inspector, { guess, time: timestamp(fileTime) })
      : tuple
      ? errorRecord(inspector, { tuple, time: newest })
      : unreadableRecord("neither a Guess nor an error", newest);
    const name = shorten(inspector.text(key) ?? `entry-${position + 1}`, LIMITS.text);
    const address = normaliseIp(name) ?? name;
    nodes.set(address, mergeRecords(nodes.get(address), record));
    return { holder, time: Date.parse(record.time) };
  });

  // After a merge by ff-spider, nodes can carry the topologies of several crawls.
  const newestFirst = holders.sort((a, b) => b.time - a.time).map(({ holder }) => holder);
  const byFfSpider = nodes.size > 0 && !newestFirst.some((holder) => isOurs(inspector, holder));
  return { ...carriedHead(inspector, [root, ...newestFirst]), ...byFfSpider && { byFfSpider }, nodes };
}
