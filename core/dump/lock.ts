/**
 * Keeps two commands from writing one dump. The holder touches the lock file twice a second, and a file that stays
 * untouched is taken over. Unlike a process id, that holds across reboots, containers and shared disks.
 */
import { randomUUID } from "node:crypto";
import * as fs from "node:fs";
import process from "node:process";
import { setTimeout as sleep } from "node:timers/promises";
import { codeOf, SpiderError, withContext } from "../model/errors.ts";
import { writeAll } from "../system/files.ts";

const BEAT_MS = 500;
const BEATS_UNTIL_STALE = 8;

/** Another command is alive, and holds the lock. */
export class LockedError extends SpiderError {}

export interface Lock {
  /** False once another command has taken over, as it does when this one was suspended. */
  isHeld(): boolean;
  release(): void;
}

/** The file's identity and last beat, or undefined when it is gone. */
function pulse(path: string): string | undefined {
  const stat = fs.statSync(path, { throwIfNoEntry: false });
  return stat && `${stat.ino} ${stat.mtimeMs}`;
}

function create(path: string): number | undefined {
  try {
    return fs.openSync(path, "wx");
  } catch (error) {
    if (codeOf(error) === "EEXIST") return undefined;
    throw error;
  }
}

/** Watches a lock that exists, and removes it if its holder shows no sign of life. */
async function clearIfStale(path: string, wait: (ms: number) => Promise<unknown>): Promise<void> {
  const first = pulse(path);
  for (let beat = 0; beat < BEATS_UNTIL_STALE; beat++) {
    await wait(BEAT_MS);
    if (pulse(path) !== first) return;
  }
  withContext(`cannot remove ${path}`, () => fs.rmSync(path, { force: true }));
}

/** Takes the lock of a dump. Throws a `SpiderError` when a live command holds it. `wait` lets tests skip time. */
export async function lockDump(
  dumpPath: string,
  wait: (ms: number) => Promise<unknown> = sleep,
): Promise<Lock> {
  const path = `${dumpPath}.lock`;
  const attempt = <T>(action: () => T): T => withContext(`cannot write ${path}`, action);
  let created = attempt(() => create(path));
  if (created === undefined) {
    await clearIfStale(path, wait);
    created = attempt(() => create(path));
  }
  if (created === undefined) {
    throw new LockedError(
      `another crawl is writing ${dumpPath}, or a merge is (it holds ${path}); wait for it, or choose another name`,
    );
  }
  const fd = created;
  const owner = `process ${process.pid} ${randomUUID()}\n`;
  const isHeld = (): boolean => fs.existsSync(path) && fs.readFileSync(path, "utf8") === owner;
  try {
    attempt(() => writeAll(fd, owner));
  } catch (error) {
    fs.closeSync(fd);
    fs.rmSync(path, { force: true });
    throw error;
  }
  // Writing through the open file needs no further descriptor. If it fails, the journal fails too, and says why.
  const heartbeat = setInterval(() => fs.write(fd, owner, 0, () => {}), BEAT_MS);
  return {
    isHeld: () => attempt(isHeld),
    release() {
      clearInterval(heartbeat);
      fs.closeSync(fd);
      if (isHeld()) fs.rmSync(path, { force: true });
    },
  };
}
