/** The JSON dump. */
import { mergeRecords } from "../merge/records.ts";
import { normaliseIp, sortByAddress } from "../model/address.ts";
import { SpiderError } from "../model/errors.ts";
import type { Dump, NodeRecord } from "../model/types.ts";
import { asObject } from "../model/values.ts";
import { toJson } from "../text/format.ts";
import { parseSavedJson } from "../text/json.ts";
import { checkNotes, checkRecord, checkTopology, checkVersion, FORMAT_VERSION } from "./schema.ts";

const FORMAT = "olsr-spider";

/** Whether the text says that it is one of our JSON dumps or journals. */
export function claimsOurFormat(text: string): boolean {
  return /"format"\s*:\s*"olsr-spider/.test(text);
}

/** Stored records by address. Two spellings of one address merge. Throws a `SpiderError` for a bad record. */
export function checkNodes(entries: Iterable<[string, unknown]>): Map<string, NodeRecord> {
  const nodes = new Map<string, NodeRecord>();
  for (const [key, value] of entries) {
    const address = normaliseIp(key) ?? key;
    nodes.set(address, mergeRecords(nodes.get(address), checkRecord(key, value)));
  }
  return nodes;
}

/** Reads a JSON dump. Throws a `SpiderError` that names what is wrong with it. */
export function parseJsonDump(text: string): Dump {
  const { format, version, topology, nodes, ...rest } = asObject(parseSavedJson(text));
  if (format !== FORMAT) throw new SpiderError(`it is JSON, but not a dump: it lacks "format": "${FORMAT}"`);
  checkVersion(version);
  if (nodes !== asObject(nodes)) throw new SpiderError("nodes should be an object, from address to record");
  const dump: Dump = { ...checkNotes(rest), nodes: checkNodes(Object.entries(asObject(nodes))) };
  const checked = checkTopology(topology);
  return checked ? { topology: checked, ...dump } : dump;
}

/** A dump's JSON in small pieces, with its nodes in address order, so that a large one is never one string. */
export function* jsonDumpParts({ time, topology, seen, names, nodes }: Dump): Generator<string> {
  const indented = (value: unknown, margin: string): string =>
    toJson(value, 2).replaceAll("\n", `\n${margin}`);
  yield `{\n  "format": "${FORMAT}",\n  "version": ${FORMAT_VERSION},\n`;
  const inOrder = (table?: object) =>
    table && Object.fromEntries(sortByAddress(Object.entries(table), ([address]) => address));
  for (
    const [field, value] of Object.entries({ time, topology, seen: inOrder(seen), names: inOrder(names) })
  ) {
    if (value) yield `  "${field}": ${indented(value, "  ")},\n`;
  }
  yield `  "nodes": {`;
  let separator = "";
  for (const [address, record] of sortByAddress(nodes, ([address]) => address)) {
    yield `${separator}\n    ${toJson(address)}: ${indented(record, "    ")}`;
    separator = ",";
  }
  yield "\n  }\n}\n";
}
