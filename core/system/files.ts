/** What a path leads to, and writing a file so that no reader ever sees half of it. */
import { Buffer } from "node:buffer";
import { randomBytes } from "node:crypto";
import * as fs from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { SpiderError, withContext } from "../model/errors.ts";

/** Whether a file argument means standard input or output. Deno opens their devices only with all permissions. */
export function isStandardStream(path: string): boolean {
  return ["-", "/dev/stdin", "/dev/stdout"].includes(path);
}

/** How messages name a file argument. */
export function inputName(path: string): string {
  return isStandardStream(path) ? "standard input" : path;
}

/** What is at `path`, behind any link; undefined when nothing can be seen there. Throws where Deno forbids a look. */
export function statOf(path: string): fs.Stats | undefined {
  try {
    return fs.statSync(path);
  } catch (error) {
    if (!(error instanceof Error) || error.name !== "NotCapable") return undefined;
    throw new SpiderError(
      `this program has no access to ${path}, as to most of /dev, /proc and /sys; ` +
        "use another folder, or - for standard input or output",
    );
  }
}

/** What standard input is, if that can be told. */
export function standardInput(): fs.Stats | undefined {
  try {
    return fs.fstatSync(0);
  } catch {
    return undefined;
  }
}

/** What a file is to hold: whole, or piece by piece. */
export type Content = string | Uint8Array | Iterable<string | Uint8Array>;

/** The pieces of `content`. */
export function partsOf(content: Content): Iterable<string | Uint8Array> {
  return typeof content === "string" || content instanceof Uint8Array ? [content] : content;
}

function writeAndClose(fd: number, content: Content, { sync }: { sync: boolean }): void {
  try {
    for (const part of partsOf(content)) writeAll(fd, part);
    if (sync) fs.fsyncSync(fd);
  } finally {
    fs.closeSync(fd);
  }
}

/** Writes all of `data`; one system call may take only a part. */
export function writeAll(fd: number, data: string | Uint8Array): void {
  const bytes = typeof data === "string" ? Buffer.from(data) : data;
  for (let done = 0; done < bytes.length;) done += fs.writeSync(fd, bytes, done, bytes.length - done);
}

/** Whether `path` is a device or a pipe, such as /dev/null: written to, but never replaced. */
export function isStream(path: string): boolean {
  const stat = statOf(path);
  return stat !== undefined && !stat.isFile() && !stat.isDirectory();
}

/** Whether an input and an output, however spelled or linked, are one existing file. */
export function isSameFile(input: string, output: string): boolean {
  const identity = (stat: fs.BigIntStats): string | false =>
    stat.isFile() && stat.ino > 0 && `${stat.dev} ${stat.ino}`;
  const of = (path: string): string | false =>
    !!statOf(path) && identity(fs.statSync(path, { bigint: true }));
  const written = !isStandardStream(output) && of(output);
  if (!written) return false;
  if (!isStandardStream(input)) return of(input) === written;
  return !!standardInput() && identity(fs.fstatSync(0, { bigint: true })) === written;
}

const MOST_LINKS = 40;

/** The file that a write to `path` replaces or creates: the end of any symbolic links, even of a dangling one. */
export function linkTarget(path: string): string {
  for (let target = path, hops = 0; hops < MOST_LINKS; hops++) {
    if (!fs.lstatSync(target, { throwIfNoEntry: false })?.isSymbolicLink()) return target;
    target = resolve(fs.realpathSync(dirname(target)), fs.readlinkSync(target));
  }
  throw new SpiderError("its symbolic links go round in a circle");
}

/** The file that a write to `path` replaces, what it is now, and a free name beside it. */
function planWrite(path: string): { target: string; temporary: string; stat?: fs.Stats } {
  const stat = statOf(path);
  if (stat?.isDirectory() || /[\\/]$/.test(path)) throw new SpiderError("it is a folder");
  if (path === "") throw new SpiderError("the name is empty");
  const target = linkTarget(path);
  const temporary = join(dirname(target), `.${basename(target)}.${randomBytes(4).toString("hex")}.tmp`);
  return { target, temporary, stat };
}

/** Gives a new file the owner, group and mode of the one that it replaces, as far as this user may. */
function inherit(path: string, { uid, gid, mode }: fs.Stats): void {
  const made = fs.statSync(path);
  // Only root can give a file away, but a member of its group can keep that.
  for (const owner of made.uid === uid && made.gid === gid ? [] : [uid, made.uid]) {
    try {
      fs.chownSync(path, owner, gid);
      break;
    } catch {
      continue;
    }
  }
  // Opening took the umask off the mode.
  if ((made.mode & 0o777) !== (mode & 0o777)) fs.chmodSync(path, mode & 0o777);
}

/** Throws the `SpiderError` that `writeOutput` would, if `path` cannot be written. Changes nothing. */
export function assertWritable(path: string): void {
  withContext(`cannot write ${path}`, () => {
    if (isStream(path)) return;
    const { temporary } = planWrite(path);
    fs.closeSync(fs.openSync(temporary, "wx"));
    fs.unlinkSync(temporary);
  });
}

/**
 * Writes beside `path`, then renames. Throws a `SpiderError` and leaves an earlier file as it was.
 * `confirm` is called just before the rename, and can prevent it by throwing.
 */
export function writeOutput(
  path: string,
  content: Content,
  { confirm }: { confirm?: () => void } = {},
): void {
  withContext(`cannot write ${path}`, () => {
    if (isStream(path)) return writeAndClose(fs.openSync(path, "w"), content, { sync: false });
    const { target, temporary, stat } = planWrite(path);
    const fd = fs.openSync(temporary, "wx", stat && stat.mode & 0o777);
    try {
      writeAndClose(fd, content, { sync: true });
      if (stat) inherit(temporary, stat);
      confirm?.();
      fs.renameSync(temporary, target);
    } catch (error) {
      fs.rmSync(temporary, { force: true });
      throw error;
    }
  });
}
