/** What the commands that write a history share. */
import type { Access } from "../monitor/history/file.ts";
import { History } from "../monitor/history/mod.ts";
import { note } from "./output.ts";

export const HISTORY_ARGUMENT = ["<FILE>", "the history"] as const;

export const FORCE_FLAG = ["--force", "take a topology that shares no address with the history"] as const;

/** Says why nothing seems to happen. */
export function noteWaiting(path: string): void {
  note(`waiting for another program that is writing ${path}`);
}

/** Opens a history for as long as `work` runs. */
export function withHistory<T>(
  path: string,
  access: Access,
  work: (history: History) => Promise<T>,
): Promise<T> {
  return History.using(path, { access, onWait: () => noteWaiting(path) }, work);
}
