/** The files in a recording's folder: their names, and which of an earlier recording's may go. */
import * as fs from "node:fs";
import { join } from "node:path";
import { asArray, asObject } from "../model/values.ts";
import type { Reply } from "../net/transport.ts";
import { decodeFile } from "../text/decode.ts";
import { MANIFEST, readJsonFile } from "./format.ts";

/** The list of an earlier recording's pages, while no later one is as good. */
const SET_ASIDE = `${MANIFEST}.old`;
/** The names that `pageName` gives, and so the only files that are ever cleared away. */
const PAGE_NAME = /^\d{3,}-[\w.-]*\.(html|json|txt)$/;

/** The text as a part of a file's name. */
export function safeName(text: string): string {
  return text.replace(/[^\w.-]+/g, "_").replace(/^[.-]/, "_").slice(0, 80);
}

/** The name of a page's file, such as `002-status.html`. */
export function pageName(number: number, { path, reply }: { path: string; reply: Reply }): string {
  const first = String.fromCharCode(...reply.body.subarray(0, 64)).trimStart().charAt(0);
  const ending = first === "<" ? "html" : first === "{" || first === "[" ? "json" : "txt";
  const stem = safeName(path.replace(/^\/+/, "").replace(/\.(html|json|txt)$/, "")) || "index";
  return `${String(number).padStart(3, "0")}-${stem}.${ending}`;
}

/** Whether an entry of `pages` is worth keeping. */
export function isGoodPage(page: unknown): boolean {
  const { status = 200, truncated } = asObject(page);
  return Number(status) < 400 && !truncated;
}

/** How much the list at `path` is worth: most if its router was read, else the number of its good pages. */
function worth(path: string): number {
  if (!fs.existsSync(path)) return 0;
  try {
    const { pages, incomplete } = asObject(readJsonFile(path));
    const good = asArray(pages).filter(isGoodPage).length;
    return good > 0 && !incomplete ? Infinity : good;
  } catch {
    // Someone has edited it, and may want to mend it.
    return Infinity;
  }
}

/** Sets the folder's recording aside, unless a better one is set aside already. */
export function setAside(folder: string): void {
  const [current, old] = [join(folder, MANIFEST), join(folder, SET_ASIDE)];
  if (worth(current) >= Math.max(worth(old), 1)) fs.renameSync(current, old);
}

/** Gives up the recording that was set aside. */
export function dropSetAside(folder: string): void {
  fs.rmSync(join(folder, SET_ASIDE), { force: true });
}

/** Deletes the pages that are neither `wanted` nor set aside, and returns the highest number still in use. */
export function clearPages(folder: string, wanted: (string | undefined)[]): number {
  const old = join(folder, SET_ASIDE);
  const list = fs.existsSync(old) ? decodeFile(fs.readFileSync(old)) : "";
  let highest = 0;
  for (const name of fs.readdirSync(folder).filter((name) => PAGE_NAME.test(name))) {
    if (wanted.includes(name) || list.includes(name)) highest = Math.max(highest, parseInt(name));
    else fs.rmSync(join(folder, name));
  }
  return highest;
}
