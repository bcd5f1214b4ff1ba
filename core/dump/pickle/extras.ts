/**
 * What ff-spider's classes have no place for. It rides along as JSON in further attributes of each `Guess`
 * and each exception, which Python keeps when it loads and dumps them.
 */
import { Buffer } from "node:buffer";
import { SpiderError } from "../../model/errors.ts";
import type { NodeRecord, Topology } from "../../model/types.ts";
import { escapeChar } from "../../text/format.ts";
import { checkRecord, checkTopology, checkVersion, FORMAT_VERSION } from "../schema.ts";
import type { Inspector } from "./inspector.ts";
import type { Attributes } from "./objects.ts";
import type { Value } from "./python.ts";

const VERSION = "olsr_spider_version";
const RECORD = "olsr_spider_record";
const TOPOLOGY = "olsr_spider_topology";

/** ASCII is the only text that every Python and every protocol hand on unchanged. */
function asciiJson(value: unknown): string {
  return JSON.stringify(value).replace(/[\x7f-\uffff]/g, escapeChar);
}

/** The attributes that all nodes of a dump share. The topology is one object, so a pickle holds it once. */
export function sharedExtras(topology: Topology | undefined): Attributes {
  return { [VERSION]: FORMAT_VERSION, ...topology && { [TOPOLOGY]: Buffer.from(asciiJson(topology)) } };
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

/** The topology of the first of `holders` that carries one. Throws a `SpiderError` when it is damaged. */
export function carriedTopology(inspector: Inspector, holders: (Value | undefined)[]): Topology | undefined {
  const json = inspector.textOf(holders.find((holder) => inspector.get(holder, TOPOLOGY)), TOPOLOGY);
  try {
    return json === undefined ? undefined : checkTopology(JSON.parse(json));
  } catch (error) {
    throw new SpiderError("the pickle is damaged: its topology cannot be read", { cause: error });
  }
}
