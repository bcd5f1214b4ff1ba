/** What topologies list, as stretches of time. A topology holds until the next of its address family, so any order of adding will do. */
import type { Family } from "../../core/graph/tables.ts";
import type { Database } from "./database.ts";
import { FOREVER } from "./schema.ts";

/** Returns the ids of the entries that a family's topology lists at a time. */
export function entriesAt(db: Database, family: Family, time: number): Set<number> {
  const sql =
    `SELECT json_group_array(entry) FROM listings INDEXED BY listings_by_until CROSS JOIN entries ON id = entry
    WHERE until > ?1 AND since <= ?1 AND family = ?2`;
  return new Set(JSON.parse(db.value<string>(sql, time, family)!));
}

/** Returns the time of each family's last topology until a time. */
export function lastTopologies(db: Database, time: number): [Family, number][] {
  return ([4, 6] as const).flatMap((family): [Family, number][] => {
    const last = db.value("SELECT max(time) FROM topologies WHERE family = ? AND time <= ?", family, time);
    return last === undefined ? [] : [[family, last]];
  });
}

function nextTopology(db: Database, family: Family, time: number): number {
  return db.value("SELECT min(time) FROM topologies WHERE family = ? AND time > ?", family, time) ?? FOREVER;
}

type Stretch = [since: number, until: number];

const INSERT_LISTING = "INSERT OR REPLACE INTO listings VALUES (?, ?, ?)";

/** The stretch that begins last before `time`. */
function stretchBefore(
  db: Database,
  entry: number,
  time: number,
): { since: number; until: number } | undefined {
  return db.get(
    "SELECT since, until FROM listings WHERE entry = ? AND since < ? ORDER BY since DESC LIMIT 1",
    entry,
    time,
  );
}

/** Lists an entry for a stretch in which it was not, and joins that to the stretches that it touches. */
function list(db: Database, entry: number, [since, until]: Stretch): void {
  const before = stretchBefore(db, entry, since);
  const [after] = db.all<{ until: number }>(
    "DELETE FROM listings WHERE entry = ? AND since = ? RETURNING until",
    entry,
    until,
  );
  db.run(INSERT_LISTING, entry, before?.until === since ? before.since : since, after?.until ?? until);
}

/** Cuts a stretch out of one in which an entry is listed. */
function unlist(db: Database, entry: number, [since, until]: Stretch): void {
  const whole = stretchBefore(db, entry, since + 1)!;
  if (whole.since < since) db.run(INSERT_LISTING, entry, whole.since, since);
  else db.run("DELETE FROM listings WHERE entry = ? AND since = ?", entry, since);
  if (whole.until > until) db.run(INSERT_LISTING, entry, until, whole.until);
}

/** Lists these entries from `time` on, and no others of the family. Returns those that came and went with that. */
export function setListed(
  db: Database,
  entries: Set<number>,
  { family, time }: { family: Family; time: number },
): Record<"came" | "went", number[]> {
  const stretch: Stretch = [time, nextTopology(db, family, time)];
  const earlier = entriesAt(db, family, time);
  const came = [...entries].filter((entry) => !earlier.delete(entry));
  for (const entry of came) list(db, entry, stretch);
  for (const entry of earlier) unlist(db, entry, stretch);
  return { came, went: [...earlier] };
}

/** Takes out a family's topologies of a range of time, both ends included. The one before them holds in their place. */
export function removeTopologies(db: Database, family: Family, [from, to]: [number, number]): void {
  const start = nextTopology(db, family, from - 1);
  if (start > to || start === FOREVER) return;
  const stretch: Stretch = [start, nextTopology(db, family, to)];
  const earlier = entriesAt(db, family, start - 1);
  const own = "entry IN (SELECT id FROM entries WHERE family = ?3)";
  for (
    const sql of [
      "INSERT INTO listings SELECT entry, ?2, until FROM listings WHERE since < ?2 AND until > ?2",
      "DELETE FROM listings WHERE since >= ?1 AND since < ?2",
      "UPDATE listings SET until = ?1 WHERE since < ?1 AND until > ?1",
    ]
  ) db.run(`${sql} AND ${own}`, ...stretch, family);
  for (const entry of earlier) list(db, entry, stretch);
  db.run("DELETE FROM topologies WHERE family = ? AND time BETWEEN ? AND ?", family, from, to);
}
