/**
 * What ff-spider's classes have no place for. It rides along as JSON in further attributes of each `Guess`
 * and each exception, which Python keeps when it loads and dumps them.
 */
import { Buffer } from "node:buffer";
import { SpiderError } from "../../model/errors.ts";
import type { Dump, NodeRecord } from "../../model/types.ts";
import { asObject, compact } from "../../model/values.ts";
import { escapeChar } from "../../text/format.ts";
import { checkNotes, checkRecord, checkTopology, checkVersion, FORMAT_VERSION, notesOf } from "../schema.ts";
import type { Inspector } from "./inspector.ts";
import type { Attributes } from "./objects.ts";
import type { Value } from "./python.ts";

const VERSION = "olsr_spider_version";
const RECORD = "olsr_spider_record";
const TOPOLOGY = "olsr_spider_topology";
const NOTES = "olsr_spider_notes";

/** ASCII is the only text that every Python and every protocol hand on unchanged. */
function asciiJson(value: unknown): string {
  return JSON.stringify(value).replace(/[\x7f-\uffff]/g, escapeChar);
}

/** The attributes that all nodes of a dump share. Each is one object, so a pickle holds it once. */
export function sharedExtras(dump: Dump): Attributes {
  const notes = notesOf(dump);
  return {
    [VERSION]: FORMAT_VERSION,
    ...dump.topology && { [TOPOLOGY]: Buffer.from(asciiJson(dump.topology)) },
    ...Object.keys(notes).length > 0 && { [NOTES]: Buffer.from(asciiJson(notes)) },
  };
}

/** The attribute that holds a whole record. */
export function recordExtras(record: NodeRecord): Attributes {
  return { [RECORD]: asciiJson(record) };
}

/** Whether we wrote `holder`, and not ff-spider. */
export function isOurs(inspector: Inspector, holder: Value | undefined): boolean {
  return inspector.get(holder, VERSION) !== undefined;
}

/** Throws a `SpiderError` when a later release, whose format this one would misread, wrote `holder`. */
export function checkExtras(inspector: Inspector, holder: Value | undefined): void {
  checkVersion(inspector.get(holder, VERSION) ?? FORMAT_VERSION);
}

/** The record that `holder` carries; undefined when it has none, or a damaged one. */
export function carriedRecord(inspector: Inspector, holder: Value | undefined): NodeRecord | undefined {
  const json = inspector.textOf(holder, RECORD);
  try {
    return json === undefined ? undefined : checkRecord("", JSON.parse(json));
  } catch {
    // ff-spider's own attributes still tell most of it.
    return undefined;
  }
}

/** The topology and notes of the first of `holders` that carries any. Throws a `SpiderError` when they are damaged. */
export function carriedHead(inspector: Inspector, holders: (Value | undefined)[]): Omit<Dump, "nodes"> {
  const holder = [TOPOLOGY, NOTES].map((name) => holders.find((holder) => inspector.get(holder, name))).find(
    Boolean,
  );
  const parsed = (name: string): unknown => JSON.parse(inspector.textOf(holder, name) ?? "null");
  try {
    return compact({ ...checkNotes(asObject(parsed(NOTES))), topology: checkTopology(parsed(TOPOLOGY)) });
  } catch (error) {
    throw new SpiderError("the pickle is damaged: its topology cannot be read", { cause: error });
  }
}
