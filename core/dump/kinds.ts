/** What a file holds, so that no result replaces a file of another kind that cannot be made again. */
import { readFileSync } from "node:fs";
import { SpiderError } from "../model/errors.ts";
import { LIMITS } from "../model/limits.ts";
import { statOf } from "../system/files.ts";
import { COMPANION_ENDINGS, isHeld } from "../system/held.ts";
import { readHead, unpack } from "../system/input.ts";
import { decodeFile } from "../text/decode.ts";
import { readTopology, startsAsTopology } from "../topology/read.ts";
import { isJournal } from "./journal.ts";
import { looksPickled } from "./read.ts";

export type FileKind = "dump" | "journal" | "topology" | "SQLite database";

function kindOfStart(bytes: Uint8Array): FileKind | undefined {
  if (looksPickled(bytes)) return "dump";
  const text = decodeFile(bytes);
  if (text.startsWith("SQLite format 3\0")) return "SQLite database";
  if (/^\s*</.test(text)) return undefined;
  return isJournal(text) ? "journal" : /"format"\s*:\s*"olsr-spider"/.test(text) ? "dump" : undefined;
}

/** Our own NetJSON export is a result like any other. No routing daemon calls its version unknown. */
function isExport(text: string): boolean {
  return /"protocol":\s*"OLSR",\s*"version":\s*"unknown"/.test(text);
}

/** The kind of the file at `path`; undefined for any other, and when there is none or it cannot be read. */
export function kindOf(path: string): FileKind | undefined {
  const ending = COMPANION_ENDINGS.find((each) => path.endsWith(each));
  if (isHeld(path) || (ending && kindOf(path.slice(0, -ending.length)) === "SQLite database")) {
    return "SQLite database";
  }
  const stat = statOf(path);
  if (!stat?.isFile()) return undefined;
  try {
    const head = readHead(path);
    const kind = kindOfStart(head);
    if (kind) return kind;
    const start = decodeFile(head);
    if (isExport(start)) return undefined;
    if (stat.size > LIMITS.unseen) return startsAsTopology(start) ? "topology" : undefined;
    const bytes = unpack(readFileSync(path), LIMITS.unseen);
    return kindOfStart(bytes) ?? (readTopology(decodeFile(bytes)) && "topology");
  } catch {
    return undefined;
  }
}

/** Throws a `SpiderError` when `path` holds one of these kinds, other than `kind`, which is to be written there. */
export function assertReplaceable(path: string, kind?: FileKind): void {
  const held = kindOf(path);
  if (held === undefined || held === kind) return;
  throw new SpiderError(
    `${path} is ${held === "SQLite database" ? "an" : "a"} ${held}, and would be replaced by ` +
      `${kind ? `a ${kind}` : "another kind of file"}; choose another name, or remove it first`,
  );
}
