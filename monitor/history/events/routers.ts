/** Keeps each address's router, in `addresses`, as the latest state has it. */
import { routerAddresses } from "../../../core/mesh/identity.ts";
import { groupBy } from "../../../core/model/values.ts";
import { Database } from "../database.ts";
import { FOREVER } from "../schema.ts";
import { dumpAt } from "../state.ts";

/** Whether one topology had both as main addresses. */
function wereListedTogether(db: Database, a: number, b: number): boolean {
  return db.value(
    `SELECT 1 FROM entries e CROSS JOIN entries f CROSS JOIN listings l CROSS JOIN listings m
    WHERE e.address = ? AND e.kind = 'router' AND f.address = ? AND f.kind = 'router' AND e.family = f.family
    AND l.entry = e.id AND m.entry = f.id AND l.since < m.until AND m.since < l.until AND min(l.until, m.until) < ${FOREVER}`,
    a,
    b,
  ) === 1;
}

/**
 * Renews the routers. Returns the time from which events have to be told again, if so: a visit can show that an
 * address which came some crawls ago is a router that went, and a topology that a router which moved is a clone.
 */
export function renewRouters(db: Database): number | undefined {
  const routerAt = routerAddresses(dumpAt(db, FOREVER, { readings: false }));
  const rows = db.all<{ id: number; address: string; router: number | null }>(
    "SELECT id, address, router FROM addresses",
  );
  const ids = new Map(rows.map(({ id, address }) => [address, id]));
  const firstListed = (id: number): number =>
    db.value(
      "SELECT min(since) FROM entries CROSS JOIN listings ON entry = id WHERE address = ? AND kind = 'router'",
      id,
    ) ?? Infinity;
  const renewed = rows.map(({ id, address, router: was }) => {
    const main = ids.get(routerAt(address))!;
    // An alias of today can have been another router's main address.
    return { id, was, is: id === main || !wereListedTogether(db, id, main) ? main : id };
  });
  for (const { id, was, is } of renewed) {
    if (was !== is) db.run("UPDATE addresses SET router = ? WHERE id = ?", is, id);
  }

  // Where routers were joined or split, the events differ from when the second of them came.
  const known = renewed.filter(({ was }) => was !== null);
  let since = Infinity;
  for (const [whole, part] of [["is", "was"], ["was", "is"]] as const) {
    for (const members of groupBy(known, (row) => row[whole]).values()) {
      const parts = groupBy(members, (row) => row[part]);
      if (parts.size === 1) continue;
      const arrivals = Array.from(
        parts.values(),
        (same) => Math.min(...same.map(({ id }) => firstListed(id))),
      );
      since = Math.min(since, arrivals.sort((a, b) => a - b)[1]!);
    }
  }
  return since === Infinity ? undefined : since;
}
