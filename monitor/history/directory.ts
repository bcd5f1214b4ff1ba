/** Keeps each address's router, in `addresses`, as the latest state has it. */
import { routerAddresses } from "../../core/mesh/identity.ts";
import { sortAddresses } from "../../core/model/address.ts";
import type { Dump } from "../../core/model/types.ts";
import { groupBy } from "../../core/model/values.ts";
import type { Directory } from "../incidents/state.ts";
import type { Database } from "./database.ts";
import { FOREVER } from "./schema.ts";

interface Row {
  id: number;
  address: string;
  router: number;
  archived: number | null;
}

function rowsOf(db: Database): Row[] {
  return db.all(
    "SELECT id, address, coalesce(router, id) AS router, archived_first AS archived FROM addresses",
  );
}

function directoryFrom(rows: Row[]): Directory {
  const routers = [...groupBy(rows, ({ router }) => router).values()].filter(({ length }) => length > 1)
    .map((own) => sortAddresses(own.map(({ address }) => address)));
  return {
    addresses: new Map(routers.flatMap((all) => all.map((address) => [address, all]))),
    archived: new Map(
      rows.flatMap(({ address, archived }) => archived === null ? [] : [[address, archived * 1000]]),
    ),
  };
}

/** Returns which addresses are one router, as it is stored. */
export function directoryOf(db: Database): Directory {
  return directoryFrom(rowsOf(db));
}

/** Whether both were main addresses of one family, with a path at the same time. */
function wereUpTogether(db: Database, a: number, b: number): boolean {
  const stretches = (address: string): string =>
    `(SELECT time AS since, state, lead(time, 1, ${FOREVER}) OVER (ORDER BY time) AS until,
      (SELECT family FROM entries WHERE address = ${address} AND kind = 'router') AS family FROM presence WHERE address = ${address})`;
  return db.value(
    `SELECT 1 FROM ${stretches("?1")} l, ${
      stretches("?2")
    } m WHERE l.state = 'up' AND m.state = 'up' AND l.family = m.family
    AND l.since < m.until AND m.since < l.until AND min(l.until, m.until) < ${FOREVER}`,
    a,
    b,
  ) === 1;
}

/**
 * Returns the routers as the latest state, `dump`, has them, and stores them unless `isReadOnly`. `since` is the time
 * from which the crawls have to be replayed, if so: a visit can show that an address which came some crawls ago is a
 * router that went, and a topology that a router which moved is a clone.
 */
export function renewDirectory(
  db: Database,
  dump: Dump,
  { isReadOnly = false } = {},
): { directory: Directory; since?: number } {
  const routerAt = routerAddresses(dump);
  const rows = rowsOf(db);
  const ids = new Map(rows.map(({ id, address }) => [address, id]));
  const hadPath = new Set(db.column("SELECT DISTINCT address FROM presence"));
  const renewed = rows.map((row) => {
    const main = ids.get(routerAt(row.address)) ?? row.id;
    // An alias of today can have been another router's main address.
    const isOther = row.id !== main && hadPath.has(row.id) && wereUpTogether(db, row.id, main);
    return { ...row, was: row.router, router: isOther ? row.id : main };
  });
  if (!isReadOnly) {
    db.run("UPDATE addresses SET router = id WHERE router IS NULL");
    for (const { id, was, router } of renewed) {
      if (was !== router) db.run("UPDATE addresses SET router = ? WHERE id = ?", router, id);
    }
  }

  // Where routers were joined or split, things differ from when the second of them came.
  const cameAt = ({ id, archived }: Row): number =>
    Math.min(
      archived ?? Infinity,
      db.value("SELECT min(time) FROM presence WHERE address = ?", id) ?? Infinity,
    );
  let since = Infinity;
  for (const [whole, part] of [["router", "was"], ["was", "router"]] as const) {
    for (const members of groupBy(renewed, (row) => row[whole]).values()) {
      const parts = groupBy(members, (row) => row[part]);
      if (parts.size === 1) continue;
      const arrivals = Array.from(parts.values(), (same) => Math.min(...same.map(cameAt)));
      since = Math.min(since, arrivals.sort((a, b) => a - b)[1]!);
    }
  }
  return { directory: directoryFrom(renewed), since: since === Infinity ? undefined : since };
}
