/** A copy of a history, made row by row: Deno allows VACUUM only with all permissions, and the file must not be opened twice. */
import * as fs from "node:fs";
import { basename, dirname, join } from "node:path";
import { SpiderError } from "../../core/model/errors.ts";
import { timestamp } from "../../core/model/types.ts";
import { COMPANION_ENDINGS } from "../../core/system/held.ts";
import { type Database, historyCause, type Value } from "./database.ts";
import { openDatabase } from "./file.ts";

/** Writes all that `db` holds to a new history at `path`, which others may read as they may read `original`. */
export async function backUp(
  db: Database,
  { original, path }: { original: string; path: string },
): Promise<void> {
  const partial = `${path}.part`;
  try {
    fs.writeFileSync(partial, "", { mode: fs.statSync(original).mode & 0o777 });
    const copy = await openDatabase(partial, "create", {});
    await copy.db.write(() => {
      for (const table of db.column<string>("SELECT name FROM sqlite_schema WHERE type = 'table'")) {
        const columns = db.column<string>("SELECT name FROM pragma_table_info(?)", table);
        const insert = `INSERT INTO ${table} VALUES (${columns.map(() => "?")})`;
        for (const row of db.each<Record<string, Value>>(`SELECT * FROM ${table}`)) {
          copy.db.run(insert, ...Object.values(row));
        }
      }
    }).then(() => copy.db.exec("PRAGMA journal_mode = DELETE")).finally(copy.close);
    fs.renameSync(partial, path);
  } catch (error) {
    for (const ending of ["", ...COMPANION_ENDINGS]) fs.rmSync(partial + ending, { force: true });
    throw new SpiderError(
      `nothing was deleted, since the copy ${path} cannot be saved: ${
        historyCause(error)
      }; --no-backup does without`,
    );
  }
}

/** Returns a name for a copy of the history at `path`, with the time in it, that no file has. */
export function freeBackupName(path: string, time: number = Date.now()): string {
  const name = `${path}.backup-${timestamp(time).replace(/[-:]/g, "")}`;
  return fs.existsSync(name) ? freeBackupName(path, time + 1000) : name;
}

/** Returns the copies that lie beside a history. */
export function backupsOf(path: string): string[] {
  const folder = dirname(path);
  return fs.readdirSync(folder).filter((name) => name.startsWith(`${basename(path)}.backup-`)).map((name) =>
    join(folder, name)
  );
}
