/** The journal beside a dump: a line of JSON for each node as it is finished, so that a killed crawl loses nothing. */
import * as fs from "node:fs";
import { linkPeers } from "../graph/peer_links.ts";
import { SpiderError, withContext } from "../model/errors.ts";
import type { Dump, NodeRecord } from "../model/types.ts";
import { asObject, asText } from "../model/values.ts";
import { writeAll, writeOutput } from "../system/files.ts";
import { numberedLines } from "../text/decode.ts";
import { toJson } from "../text/format.ts";
import { checkNodes } from "./json.ts";
import { checkNotes, checkTopology, checkVersion, FORMAT_VERSION, notesOf } from "./schema.ts";

const FORMAT = "olsr-spider-journal";

/** Where the journal of a crawl into `dumpPath` lies. */
export function journalPath(dumpPath: string): string {
  return `${dumpPath}.journal`;
}

/** Whether the text is a journal. */
export function isJournal(text: string): boolean {
  return text.slice(0, 4096).includes(`{"format":"${FORMAT}"`);
}

function parseLine(line: string): Record<string, unknown> | undefined {
  try {
    return asObject(JSON.parse(line));
  } catch {
    return undefined;
  }
}

/** Reads a journal. A torn line is passed over, with a call to `warn`. Throws a `SpiderError` for other damage. */
export function parseJournal(text: string, warn: (message: string) => void): Dump {
  const dump: Dump = { nodes: new Map() };
  const entries: [string, unknown][] = [];
  let started = false;
  for (const [number, line] of numberedLines(text)) {
    started ||= isJournal(line);
    if (!started || line.trim() === "") continue;
    const entry = parseLine(line);
    if (!entry) {
      warn(`line ${number} is cut off, and was passed over`);
    } else if (entry.format === FORMAT) {
      checkVersion(entry.version);
      Object.assign(dump, checkNotes(entry));
      if (entry.topology) dump.topology = checkTopology(entry.topology);
    } else {
      const address = asText(entry.address);
      if (address === undefined) throw new SpiderError(`line ${number} names no address`);
      entries.push([address, entry.record]);
    }
  }
  dump.nodes = checkNodes(entries);
  linkPeers(dump);
  return dump;
}

function entryLine(address: string, record: NodeRecord): string {
  return `${toJson({ address, record })}\n`;
}

/** A journal that is being written. Every method throws a `SpiderError` that names the file. */
export class Journal {
  readonly path: string;
  readonly #fd: number;

  /** Starts the journal anew with what is known already, which also rids a resumed one of its torn line. */
  constructor(path: string, known: Dump) {
    this.path = path;
    const header = `${
      toJson({ format: FORMAT, version: FORMAT_VERSION, ...notesOf(known), topology: known.topology })
    }\n`;
    writeOutput(path, [
      header,
      ...Array.from(known.nodes, ([address, record]) => entryLine(address, record)),
    ]);
    this.#fd = withContext(`cannot write ${path}`, () => fs.openSync(path, "a"));
  }

  /** Once this returns, the node outlives the process. */
  append(address: string, record: NodeRecord): void {
    withContext(`cannot write ${this.path}`, () => writeAll(this.#fd, entryLine(address, record)));
  }

  close(): void {
    withContext(`cannot write ${this.path}`, () => fs.closeSync(this.#fd));
  }

  /** Deletes the closed journal, once the dump has all that it held. */
  remove(): void {
    withContext(`cannot remove ${this.path}`, () => fs.rmSync(this.path, { force: true }));
  }
}
