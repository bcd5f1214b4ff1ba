/** From the folders and patterns that people give to the dumps that they mean. */
import { readdirSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { SpiderError, withContext } from "../model/errors.ts";
import { isStandardStream, statOf } from "../system/files.ts";
import { plural } from "../text/format.ts";
import { kindOf } from "./kinds.ts";

const WILDCARD = /[*?]/;
/** What a crawl keeps beside its dump. */
const COMPANION = /\.(lock|journal|journal\.old)$/;

/** In the order of their names, with 2 before 10, and without hidden files. */
function namesIn(folder: string): string[] {
  const key = (name: string): string => name.replace(/\d+/g, (digits) => digits.padStart(20, "0"));
  return withContext(`cannot read ${folder}`, () => readdirSync(folder))
    .filter((name) => !name.startsWith(".")).sort((a, b) => key(a) < key(b) ? -1 : 1);
}

/** Windows' shells leave patterns to the program, and so do quotes. */
function matches(pattern: string): string[] {
  if (statOf(pattern)) return [pattern];
  if (!WILDCARD.test(pattern)) return [];
  const escaped = basename(pattern).replace(/[$()+.[\\\]^{|}]/g, "\\$&");
  const fits = new RegExp(`^${escaped.replace(/\*+/g, ".*").replaceAll("?", ".")}$`, "su");
  return matches(dirname(pattern)).filter((folder) => statOf(folder)?.isDirectory())
    .flatMap((folder) => namesIn(folder).filter((name) => fits.test(name)).map((name) => join(folder, name)));
}

function dumpsIn(folder: string, warn: (message: string) => void): string[] {
  const paths = namesIn(folder).filter((name) => !COMPANION.test(name)).map((name) => join(folder, name));
  const dumps = new Set(paths.filter((path) => kindOf(path) === "dump"));
  if (dumps.size === 0) throw new SpiderError(`the folder ${folder} holds no dump`);
  const others = paths.filter((path) => !dumps.has(path));
  if (others[0]) {
    const count = plural(others.length, "entry that is", "entries that are");
    warn(`${folder}: passed over ${count} no dump: ${basename(others[0])}${others[1] ? ", …" : ""}`);
  }
  return [...dumps];
}

/**
 * The paths, with each pattern (`*`, `?`) replaced by what it matches, and each folder by the dumps directly in it,
 * both in the order of their names. Throws a `SpiderError` when one of those gives none.
 */
export function expandDumps(paths: string[], warn: (message: string) => void): string[] {
  return paths.flatMap((given) => {
    if (isStandardStream(given)) return [given];
    const found = WILDCARD.test(given) ? matches(given) : [given];
    if (found.length === 0) throw new SpiderError(`no file matches ${given}`);
    return found.flatMap((path) => statOf(path)?.isDirectory() ? dumpsIn(path, warn) : [path]);
  });
}
