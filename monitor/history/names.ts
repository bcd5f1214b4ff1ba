/** What `--names` says, as a row for each change. A row of nulls says that an address is no longer named. */
import type { Dump, Label } from "../../core/model/types.ts";
import { compact } from "../../core/model/values.ts";
import type { Catalogue } from "./catalogue.ts";
import type { Database } from "./database.ts";

interface Row {
  address: number;
  hostname: string | null;
  latitude: number | null;
  longitude: number | null;
}

const FIELDS = ["hostname", "latitude", "longitude"] as const;
const UNNAMED = { hostname: null, latitude: null, longitude: null };
/** Stands for `noLocation`. Without a latitude, no query of a user's takes it for a place. */
const WITHDRAWN = { latitude: null, longitude: 0 };

function rowsAt(db: Database, time: number, condition = "true"): Map<number, Row> {
  const sql =
    `SELECT address, ${FIELDS}, max(time) FROM names WHERE time <= ? AND ${condition} GROUP BY address`;
  return new Map(db.all<Row>(sql, time).map((row) => [row.address, row]));
}

function write(db: Database, row: Row, { time, replace }: { time: number; replace: boolean }): void {
  const sql = `INSERT OR ${replace ? "REPLACE" : "IGNORE"} INTO names VALUES (?, ?, ?, ?, ?)`;
  db.run(sql, row.address, time, ...FIELDS.map((field) => row[field]));
}

function nextNamedCrawl(db: Database, time: number): number | undefined {
  return db.value("SELECT min(time) FROM named_crawls WHERE time > ?", time);
}

/** Stores a crawl's names. They hold until the next crawl that has any, so any order of adding will do. */
export function addNames(catalogue: Catalogue, names: [address: string, Label][], time: number): void {
  const { db } = catalogue;
  if (names.length === 0) return;
  // The shards of one crawl add to each other.
  const isShard = db.run("INSERT OR IGNORE INTO named_crawls VALUES (?)", time) === 0;
  const [earlier, next] = [rowsAt(db, time), nextNamedCrawl(db, time)];
  const rows = new Map(
    Array.from(isShard ? [] : earlier.keys(), (address): [number, Row] => [address, { address, ...UNNAMED }]),
  );
  for (const [text, { hostname, location, noLocation }] of names) {
    const address = catalogue.address(text);
    rows.set(address, {
      address,
      ...UNNAMED,
      ...isShard && earlier.get(address),
      ...hostname !== undefined && { hostname },
      ...noLocation && WITHDRAWN,
      ...location,
    });
  }
  for (const row of rows.values()) {
    const was = earlier.get(row.address) ?? { ...row, ...UNNAMED };
    if (FIELDS.every((field) => row[field] === was[field])) continue;
    write(db, row, { time, replace: true });
    if (next !== undefined) write(db, was, { time: next, replace: false });
    catalogue.mayRegroup = true;
  }
}

/** Takes out the names of the crawls in a range of time. The addresses of `kept` do not lose their last name or place. */
export function removeNames(db: Database, [from, to]: [number, number], kept: number[]): void {
  const next = nextNamedCrawl(db, to);
  if (next !== undefined) {
    for (const row of rowsAt(db, to).values()) write(db, row, { time: next, replace: false });
  }
  const isLast = (field: string): string =>
    `time = (SELECT max(time) FROM names n WHERE n.address = names.address AND n.time <= ?2 AND ${field} IS NOT NULL)`;
  db.run(
    `DELETE FROM names WHERE time BETWEEN ?1 AND ?2
    AND NOT (address IN (SELECT value FROM json_each(?3)) AND coalesce(${isLast("hostname")} OR ${
      isLast("longitude")
    }, false))`,
    from,
    to,
    JSON.stringify(kept),
  );
  db.run("DELETE FROM named_crawls WHERE time BETWEEN ? AND ?", from, to);
  db.run(
    "DELETE FROM names WHERE address NOT IN (SELECT address FROM names WHERE coalesce(hostname, longitude) IS NOT NULL)",
  );
}

/** Returns the last name and the last place that each address was given until a time. */
export function namesAt(db: Database, time: number, text: (id: number) => string): Dump["names"] {
  const [named, placed] = [
    rowsAt(db, time, "hostname IS NOT NULL"),
    rowsAt(db, time, "longitude IS NOT NULL"),
  ];
  const labels = [...new Set([...named.keys(), ...placed.keys()])].map((address): [string, Label] => {
    const { latitude = null, longitude = null } = placed.get(address) ?? {};
    return [
      text(address),
      compact({
        hostname: named.get(address)?.hostname ?? undefined,
        ...longitude !== null &&
          (latitude === null ? { noLocation: true } : { location: { latitude, longitude } }),
      }),
    ];
  });
  return labels.length > 0 ? Object.fromEntries(labels) : undefined;
}
