/** What a source of targets can hold: a topology in any format, a dump, or a list of addresses. */
import { claimsOurFormat } from "../dump/json.ts";
import { looksPickled, parseDump } from "../dump/read.ts";
import { SpiderError } from "../model/errors.ts";
import { LIMITS } from "../model/limits.ts";
import type { Dump } from "../model/types.ts";
import { decodeFile } from "../text/decode.ts";
import { jsonStart } from "../text/json.ts";
import type { Origin } from "../topology/ending.ts";
import { type AddressList, readList } from "../topology/list.ts";
import {
  acceptTopology,
  type Reading,
  readTopology,
  startsAsTopology,
  UnrecognisedError,
} from "../topology/read.ts";

/** It has either `topology` or `listed`. */
export type SourceContent =
  & Partial<Reading & AddressList & Pick<Dump, "nodes">>
  & Pick<Reading, "format" | "problems">;

/** The limit for a large source that starts with these bytes. Throws a `SpiderError` when they show that it is none. */
export function topologyLimit(head: Uint8Array): number {
  const text = decodeFile(head);
  const mayBe = !text.includes("\0") &&
    (startsAsTopology(text) || jsonStart(text) >= 0 || /^\s*</.test(text));
  if (mayBe || looksPickled(head) || readList(text)) return LIMITS.topology;
  throw new SpiderError("it starts as no topology, dump or list of addresses does");
}

/** Reads a source that is unpacked already. Throws as `readTopology` does. */
export function readContent(bytes: Uint8Array, origin: Origin): SourceContent {
  const text = looksPickled(bytes) ? undefined : decodeFile(bytes);
  if (text === undefined || claimsOurFormat(text)) return contentOfDump(parseDump(bytes));
  try {
    return readTopology(text, origin);
  } catch (error) {
    const list = error instanceof UnrecognisedError && readList(text);
    if (!list) throw error;
    return { ...list, format: "list of addresses" };
  }
}

/** Returns a dump as a source. Throws a `SpiderError` when it has no topology. */
export function contentOfDump({ topology, names, nodes }: Dump): SourceContent {
  if (!topology) throw new SpiderError("it is a dump that holds no topology");
  return { ...acceptTopology(topology, "dump"), names, nodes };
}
