/** The ids of what a history names again and again: addresses, a topology's entries, and sources of signal readings. */
import type { Family } from "../../core/graph/tables.ts";
import type { LinkType } from "../../core/model/types.ts";
import { Database, type Value } from "./database.ts";

type Direction = "usable" | "infinite";

/** Something that a topology lists. Addresses are main ones, but for an alias's `other`. */
export interface Entry {
  /**
   * `listed` is a router whose links the topology does not know. A `peer-link` has readings, but is never listed.
   * `networks` has no address, and says that the topology shows `none` that there are, or only the asked router's `own`.
   */
  kind: "router" | "listed" | "asked" | "alias" | "network" | "networks" | "link" | "peer-link";
  family: Family;
  address: number;
  other?: number | null;
  network?: string | null;
  metric?: string | null;
  /** Whether `address` has a row for the link, and whether `other` has. */
  forward?: Direction | null;
  reverse?: Direction | null;
}

/** One of a router's radios, or one of its peers. */
export interface Source {
  kind: "radio" | "peer";
  address: number;
  interface?: string | null;
  peer?: string | null;
  hostname?: string | null;
  type?: LinkType | null;
}

/** Returns a function from a row to its id in `table`, to which it is added when new. */
function interner<Row>(db: Database, table: string, columns: (keyof Row & string)[]): (row: Row) => number {
  const valuesOf = (row: Row): Value[] => columns.map((column) => row[column] as Value);
  const keyOf = (row: Row): string => valuesOf(row).join("\n");
  const insert = `INSERT INTO ${table} (${columns}) VALUES (${columns.map(() => "?")}) RETURNING id`;
  const ids = new Map(
    db.all<Row & { id: number }>(`SELECT id, ${columns} FROM ${table}`).map((row) => [keyOf(row), row.id]),
  );
  return (row) => {
    const key = keyOf(row).replaceAll("\0", "\ufffd");
    let id = ids.get(key);
    if (id === undefined) ids.set(key, id = db.all<{ id: number }>(insert, ...valuesOf(row))[0]!.id);
    return id;
  };
}

/** A database during a write, with the ids of its rows. */
export interface Catalogue {
  db: Database;
  address(address: string): number;
  entry(entry: Entry): number;
  source(source: Source): number;
  /** Set when something was stored that can change which addresses are one router. */
  mayRegroup: boolean;
}

/** Returns the catalogue. It holds until a write fails, anything is deleted, or another program writes. */
export function catalogueOf(db: Database): Catalogue {
  const address = interner<{ address: string }>(db, "addresses", ["address"]);
  const known = new Map<string, number>();
  return {
    db,
    mayRegroup: false,
    address: (text) => known.get(text) ?? known.set(text, address({ address: text })).get(text)!,
    entry: interner<Entry>(db, "entries", [
      "kind",
      "family",
      "address",
      "other",
      "network",
      "metric",
      "forward",
      "reverse",
    ]),
    source: interner<Source>(db, "sources", ["kind", "address", "interface", "peer", "hostname", "type"]),
  };
}

/** Returns a function from an address's id to its text. */
export function addressTexts(db: Database): (id: number | null | undefined) => string {
  const texts = new Map(
    db.all<{ id: number; address: string }>("SELECT id, address FROM addresses").map((
      { id, address },
    ) => [id, address]),
  );
  return (id) => texts.get(id ?? 0) ?? "";
}
