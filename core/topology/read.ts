/** Text in any topology format, recognised by content, to a topology. */
import { normaliseIp } from "../model/address.ts";
import { SpiderError } from "../model/errors.ts";
import { LIMITS } from "../model/limits.ts";
import type { Label, Topology } from "../model/types.ts";
import { asObject, asText } from "../model/values.ts";
import { CutShortError } from "../text/cut_short.ts";
import { shorten } from "../text/format.ts";
import { jsonStart } from "../text/json.ts";
import { validate } from "../text/validate.ts";
import { TopologyBuilder } from "./builder.ts";
import { isDot, readDot } from "./dot.ts";
import { isOpenPage, type Origin, txtinfoCut } from "./ending.ts";
import { httpinfoTables, isHttpinfo } from "./httpinfo.ts";
import { parseJsoninfo, readJsoninfo } from "./jsoninfo.ts";
import { isNetjson, readNetjson } from "./netjson.ts";
import { TopologyFactsSchema, TopologySchema } from "./schema.ts";
import { readTables } from "./tables.ts";
import { isTxtinfo, txtinfoTables } from "./txtinfo.ts";

export interface Reading {
  topology: Topology;
  /** What the source calls the routers, by address. */
  names?: Record<string, Label>;
  /** The format's name, for people. */
  format: string;
  /** Rows that could not be read, each with its place. */
  problems: string[];
}

/** The text is in no topology format, as opposed to being a damaged or empty topology. */
export class UnrecognisedError extends SpiderError {}

const FORMATS =
  "txtinfo, jsoninfo, NetJSON, dot_draw, httpinfo's /nodes page, olsr-spider dumps and lists of addresses";

function readJson(text: string, builder: TopologyBuilder): string {
  const value = parseJsoninfo(text);
  if (isNetjson(value)) {
    readNetjson(value, builder);
    return "NetJSON";
  }
  // What `topology --format json` prints.
  if ("aliases" in value && "links" in value) {
    builder.add(validate(TopologySchema, value));
    return "olsr-spider topology";
  }
  if (Array.isArray(value.topology)) {
    readJsoninfo(value, builder);
    return "jsoninfo";
  }
  const refusal = asText(value.error) ?? asText(asObject(value.error).message);
  if (refusal) throw new SpiderError(`it is an error reply: ${shorten(refusal, 80)}`);
  const keys = shorten(Object.keys(value).join(", "), 80) || "none";
  throw new UnrecognisedError(`it is JSON without a topology (its keys: ${keys}); ask jsoninfo for /all`);
}

function unrecognised(text: string): SpiderError {
  const trimmed = text.trim();
  if (trimmed === "") return new UnrecognisedError("it is empty");
  const refusal = /^(?:HTTP\/1\.\d|error:) +([45]\d\d.*)/m.exec(trimmed.slice(0, 1000))?.[1];
  if (refusal) return new SpiderError(`it is an error reply: ${shorten(refusal, 80)}`);
  const what = isHtml(text)
    ? "it is a web page without a topology (for a router, give its top-level URL)"
    : trimmed.includes("\0")
    ? "it is binary data"
    : `its format is not recognised (it starts with ${JSON.stringify(shorten(trimmed, 40))})`;
  return new UnrecognisedError(`${what}; the known formats are ${FORMATS}`);
}

function isHtml(text: string): boolean {
  return /^[ \t]*<(?:!doctype|html|head|\?xml)/im.test(text);
}

/** Whether the text has a sure sign of olsrd's output in it. It may be only the start of a file. */
export function startsAsTopology(head: string): boolean {
  return isTxtinfo(head) || isDot(head) || isHttpinfo(head) ||
    /"(lastHopIP|localIP|router_id)"\s*:/.test(head);
}

function readAny(text: string, { builder, origin }: { builder: TopologyBuilder; origin: Origin }): string {
  const noteCut = (sign: string | undefined | false): void => {
    if (!sign) return;
    if (origin !== "file") throw new CutShortError(sign);
    builder.problem("it seems to be cut short, so links may be wrong or missing", sign);
  };
  if (isHttpinfo(text)) {
    noteCut(isOpenPage(text) && "the page has no end");
    readTables(httpinfoTables(text), builder);
    return "httpinfo";
  }
  if (isHtml(text)) throw unrecognised(text);
  if (isTxtinfo(text)) {
    const tables = txtinfoTables(text);
    readTables(tables, builder);
    noteCut(txtinfoCut(text, { tables, origin }));
    if (!tables.some(({ name }) => name === "topology")) {
      const names = shorten(tables.map(({ name }) => name).join(", "), 80);
      throw new SpiderError(`it is txtinfo without a Topology table (it has: ${names}); ask olsrd for /all`);
    }
    return "txtinfo";
  }
  if (isDot(text)) {
    noteCut(!readDot(text, builder) && "the graph is not closed");
    return "dot_draw";
  }
  if (jsonStart(text) >= 0) return readJson(text, builder);
  throw unrecognised(text);
}

/** The topology is whole, and has no link: its router hears nobody. */
export class NoLinksError extends SpiderError {
  readonly reading: Reading;

  constructor(reading: Reading) {
    super(`it is empty: it has no links (read as ${reading.format})`);
    this.reading = reading;
  }
}

function finish(builder: TopologyBuilder, format: string): Reading {
  const topology = builder.build();
  const { problems } = builder;
  if (topology.links.length > 0 || topology.routers) return { topology, format, problems };
  if (problems[0]) throw new SpiderError(`no link in it can be read (${problems[0]}) (read as ${format})`);
  throw new NoLinksError({ topology, format, problems });
}

/**
 * Reads a topology. Throws a `SpiderError` that names the cause when there is none, or it has no links;
 * a `CutShortError` when it ends too early for its origin.
 */
export function readTopology(text: string, origin: Origin = "file"): Reading {
  const builder = new TopologyBuilder();
  return finish(builder, readAny(text, { builder, origin }));
}

/** As `readTopology`, for a topology that is data already, as from a plugin or a dump. */
export function acceptTopology(value: unknown, format: string): Reading {
  const builder = new TopologyBuilder();
  const facts = validate(TopologyFactsSchema, value);
  builder.add(facts);
  const names: Record<string, Label> = {};
  for (const [key, name] of Object.entries(facts.names ?? {})) {
    const [address, hostname] = [normaliseIp(key), shorten(name.trim(), LIMITS.text)];
    if (address && hostname) names[address] = { hostname };
  }
  return { ...finish(builder, format), names };
}
