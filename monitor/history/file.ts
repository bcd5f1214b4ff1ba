/** Opens a history's file, and refuses any other before SQLite could touch it. */
import * as fs from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import process from "node:process";
import type { DatabaseSync } from "node:sqlite";
import { SpiderError } from "../../core/model/errors.ts";
import { assertWritable, isStandardStream, isStream } from "../../core/system/files.ts";
import { hold, isHeld } from "../../core/system/held.ts";
import { readHead } from "../../core/system/input.ts";
import { asBuffer } from "../../core/text/decode.ts";
import { Database, type Waiting } from "./database.ts";
import { migrate, migrateInMemory } from "./migrate.ts";
import { APPLICATION_ID, HISTORY_VERSION, SCHEMA } from "./schema.ts";

export type Access = "read" | "write" | "create";

const MAGIC = "SQLite format 3\0";
const HEADER_SIZE = 100;

/** Returns whether bytes are the start of an SQLite database. */
export function isDatabase(head: Uint8Array): boolean {
  return asBuffer(head).toString("latin1", 0, MAGIC.length) === MAGIC;
}

function checkIdentity(application: number | undefined, version = 0): void {
  if (application !== APPLICATION_ID) throw new SpiderError("it is an SQLite database of another program");
  if (version > HISTORY_VERSION) {
    throw new SpiderError(
      `it has format version ${version}, and this release reads up to version ${HISTORY_VERSION}; use a newer olsr-spider`,
    );
  }
}

/** Throws unless the file may be a history. What a failed first write has left may become one. */
function checkHeader(path: string, size: number): void {
  const head = asBuffer(readHead(path));
  if (!isDatabase(head)) {
    throw new SpiderError("it is not a history; `history add NEW_FILE DUMP...` makes one of dumps");
  }
  // It has no owner, and has never had a table.
  if (size >= HEADER_SIZE && head.readUInt32BE(68) === 0 && head.readUInt32BE(40) === 0 && !hasLog(path)) {
    return;
  }
  const pageSize = size < HEADER_SIZE ? Infinity : head.readUInt16BE(16);
  if (size >= HEADER_SIZE) checkIdentity(head.readUInt32BE(68), head.readUInt32BE(60));
  // The header may count pages that are only in the log, or those of a write that SQLite will undo by its journal.
  const isShort = size < HEADER_SIZE ||
    (size < pageSize * head.readUInt32BE(28) && !hasLog(path) && !hasLog(path, "journal"));
  if (isShort) throw new SpiderError("it is damaged: its end is missing; restore it from a backup");
}

/** A newer release's change may still be in the log, and so not in the header. */
function checkOpen(db: Database): void {
  if (db.value("SELECT count(*) FROM sqlite_schema") === 0) throw new SpiderError("it is empty");
  checkIdentity(db.value("PRAGMA application_id"), db.value("PRAGMA user_version"));
}

function hasLog(path: string, kind: "wal" | "journal" = "wal"): boolean {
  return fs.existsSync(`${fs.realpathSync(path)}-${kind}`);
}

async function loadSqlite(): Promise<typeof DatabaseSync> {
  try {
    // Node warns that the module is experimental, which would end up in every mail from cron.
    process.removeAllListeners("warning");
    return (await import("node:sqlite")).DatabaseSync;
  } catch {
    throw new SpiderError(
      `a history needs Node 22.13 or later, or the executable; this is Node ${process.versions.node}`,
    );
  }
}

/** Returns why the file cannot be written, or its log be kept beside it, which SQLite does even for a reader. */
function obstacleToWriting(path: string): unknown {
  try {
    assertWritable(path);
    if (fs.existsSync(path) && !isHeld(path)) fs.closeSync(fs.openSync(path, "r+"));
  } catch (error) {
    return error instanceof SpiderError ? error.cause : error;
  }
}

/** Returns the open database, and what to call after closing it. */
async function openToRead(path: string): Promise<[Database, () => void]> {
  const Sqlite = await loadSqlite();
  const open = (file: string, readOnly = false): Database => {
    const db = new Database(new Sqlite(file, { readOnly }));
    db.exec("PRAGMA query_only = ON");
    return db;
  };
  if (!obstacleToWriting(path)) return [open(path), () => {}];
  if (hasLog(path)) return [open(path, true), () => {}];
  // Nobody is writing. SQLite would fail to make its log, or leave one behind that the owner cannot write.
  const folder = fs.mkdtempSync(join(tmpdir(), "olsr-spider-"));
  const remove = (): void => fs.rmSync(folder, { recursive: true, force: true });
  try {
    const copy = join(folder, "history");
    fs.copyFileSync(path, copy);
    fs.chmodSync(copy, 0o600);
    return [open(copy), remove];
  } catch (error) {
    remove();
    throw error;
  }
}

async function openToWrite(path: string, waiting: Waiting): Promise<Database> {
  const db = new Database(new (await loadSqlite())(path), waiting);
  try {
    // What is deleted is overwritten, so that a forgotten router leaves no trace. The log is cut back after a large write.
    db.exec("PRAGMA secure_delete = ON; PRAGMA journal_size_limit = 4194304");
    if (!db.value("PRAGMA application_id")) {
      await db.whenFree("PRAGMA auto_vacuum = INCREMENTAL");
      // Two crawls may both find the file empty.
      await db.write(() => db.value("PRAGMA application_id") || db.exec(SCHEMA));
    }
    checkOpen(db);
    await db.whenFree("PRAGMA journal_mode = WAL");
    return db;
  } catch (error) {
    db.close();
    throw error;
  }
}

/** Returns the history at `path`, and how to close it. Throws when it is none, or is damaged or newer. */
export async function openDatabase(
  path: string,
  access: Access,
  waiting: Waiting,
): Promise<{ db: Database; close(): void }> {
  if (isStandardStream(path) || isStream(path)) throw new SpiderError("a history must be a file");
  const stat = fs.statSync(path, { throwIfNoEntry: access !== "create" });
  if (stat?.isDirectory()) throw new SpiderError("it is a folder");
  if (stat?.size && !isHeld(path)) checkHeader(path, stat.size);
  if (!stat?.size && access !== "create") throw new SpiderError("it is empty");
  const obstacle = access !== "read" && obstacleToWriting(path);
  if (obstacle) throw obstacle;

  const [db, cleanUp] = access === "read" ? await openToRead(path) : [await openToWrite(path, waiting)];
  const release = hold(path);
  const close = (): void => {
    db.close();
    release();
    cleanUp?.();
  };
  try {
    checkOpen(db);
    const isOld = (): boolean => db.value("PRAGMA user_version")! < HISTORY_VERSION;
    if (isOld() && access === "read") migrateInMemory(db);
    // Another program may have migrated it while we waited.
    else if (isOld()) await db.write(() => isOld() && migrate(db));
    return { db, close };
  } catch (error) {
    close();
    throw error;
  }
}
