import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { DatabaseSync } from "node:sqlite";
import { readLedger } from "../../../monitor/history/ledger.ts";
import { History } from "../../../monitor/history/mod.ts";
import { routerObject } from "../../../views/router.ts";
import { FIXTURES, scratch } from "../../helpers/command.ts";
import { MILL, night, SHED, TOWER } from "../../helpers/histories.ts";

const sample = (version) => readFileSync(`${FIXTURES}/released/history-${version}.db`);
const expected = (version) =>
  JSON.parse(readFileSync(`${FIXTURES}/released/history-${version}.expected.json`, "utf8"));

/** The incidents of the sample of version 1: each kind, its first head, and whether it is open. */
const WORKED_OUT = [["blackout", TOWER, false], ["outage", MILL, false], ["outage", TOWER, true]];

function execute(path, sql) {
  const db = new DatabaseSync(path);
  const rows = db.prepare(sql).all().map(Object.values);
  db.close();
  return rows;
}

for (const version of [1, 2]) {
  for (const access of ["read", "write"]) {
    Deno.test(`a history of version ${version} opens whole to ${access}`, async () => {
      using dir = scratch();
      const path = dir.file("mesh.db", sample(version));
      const { events, routers, series, incidents } = expected(version);
      await History.using(path, { access }, async (history) => {
        const mesh = history.mesh();
        assert.deepEqual(history.eventsSince(0), events);
        // Version 1 also counted the time after the last crawl.
        const kept = routers.map(({ availability, ...router }) =>
          version === 1 ? router : { availability, ...router }
        );
        assert.partialDeepStrictEqual(
          Array.from(mesh.routers.values(), (router) => routerObject(mesh, router)),
          kept,
        );
        assert.deepEqual(mesh.past.series({ from: 0, router: SHED }), series);
        if (incidents) assert.deepEqual(mesh.past.incidents(), incidents);
        else {assert.deepEqual(
            mesh.past.incidents().map(({ kind, heads, until }) => [kind, heads[0], !until]),
            WORKED_OUT,
          );}
        if (access === "read") return;
        await history.add((add) => add(night(40)));
        assert.equal(history.mesh().routers.get(TOWER).state, "ok");
      });
      if (access === "read") {
        assert.deepEqual([readFileSync(path), dir.names()], [sample(version), ["mesh.db"]]);
      } else assert.deepEqual(execute(path, "PRAGMA user_version"), [[2]]);
    });
  }
}

Deno.test("a migration keeps the columns, and what was told of an outage counts as told", async () => {
  using dir = scratch();
  const path = dir.file("mesh.db", sample(1));
  const columns = () =>
    execute(
      path,
      "SELECT s.name, group_concat(c.name) FROM sqlite_schema s, pragma_table_info(s.name) c GROUP BY s.name",
    );
  const before = columns();
  execute(
    path,
    `INSERT INTO ledger VALUES ('hook', 'start', '2026-01-01T00:00:00Z'), ('hook', '${TOWER}', '${TOWER}')`,
  );
  await History.using(path, { access: "write" }, (history) => {
    const { sent } = history.read((db) => readLedger(db, "hook"));
    const [outage] = history.mesh().past.open.filter(({ heads }) => heads[0] === TOWER);
    assert.deepEqual([...sent], [[outage.id, { told: [outage] }]]);
  });
  assert.deepEqual(columns().filter(([name]) => before.some(([old]) => old === name)), before);
});

Deno.test("a migration that fails half-way leaves version 1 as it was", async () => {
  using dir = scratch();
  const path = dir.file("mesh.db", sample(1));
  // The last step of the migration reads this table.
  execute(path, "ALTER TABLE ledger RENAME TO other");
  const before = readFileSync(path);
  await assert.rejects(History.open(path, "write"), /cannot write/);
  assert.deepEqual(readFileSync(path), before);
});
