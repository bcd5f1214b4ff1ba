/**
 * The databases that this process has open. Closing any descriptor of a file drops all of the process's locks on it,
 * SQLite's too, and other programs would then write over what we store. So nothing else may open those files.
 */
import { realpathSync } from "node:fs";
import { SpiderError } from "../model/errors.ts";
import { isSameFile } from "./files.ts";

/** What SQLite adds to a database's name for the files that it keeps beside it. */
export const COMPANION_ENDINGS = ["-wal", "-shm", "-journal"];

const held = new Set<{ path: string }>();

/** Notes that a database is open, until the returned function is called. */
export function hold(path: string): () => void {
  const entry = { path: realpathSync(path) };
  held.add(entry);
  return () => void held.delete(entry);
}

/** Returns whether a path leads to an open database, or to one of the files beside it. */
export function isHeld(path: string): boolean {
  return [...held].some((entry) =>
    ["", ...COMPANION_ENDINGS].some((ending) => isSameFile(path, entry.path + ending))
  );
}

/** Throws a `SpiderError` when a file must not be opened. */
export function assertNotHeld(path: string): void {
  if (isHeld(path)) throw new SpiderError("it is a part of the history that this command has open");
}
