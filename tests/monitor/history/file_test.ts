import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { DatabaseSync } from "node:sqlite";
import { assertReplaceable } from "../../../core/dump/kinds.ts";
import { readInput } from "../../../core/system/input.ts";
import { History } from "../../../monitor/history/mod.ts";
import { FIXTURES, ROOT, scratch } from "../../helpers/command.ts";
import { at, historyOf, night, SHED } from "../../helpers/histories.ts";

const SAMPLE = readFileSync(`${FIXTURES}/released/history-2.db`);

function altered(sql: string) {
  return (path) => {
    const db = new DatabaseSync(path);
    db.exec(sql);
    db.close();
  };
}

const REFUSED = {
  "a dump": [(path) => Deno.writeTextFileSync(path, '{"format":"olsr-spider"}'), /is not a history/],
  "another program's database": [altered("PRAGMA application_id = 0"), /of another program/],
  "a newer history": [altered("PRAGMA user_version = 3"), /version 3.*newer olsr-spider/],
  "a history without its end": [(path) => Deno.truncateSync(path, 20_000), /damaged/],
  "a history with zeros in it": [
    (path) => Deno.writeFileSync(path, new Uint8Array(SAMPLE).fill(0, 4096)),
    /damaged/,
  ],
};

for (const [what, [spoil, cause]] of Object.entries(REFUSED)) {
  Deno.test(`${what} is refused by name, and left untouched`, async () => {
    using dir = scratch();
    const path = dir.file("mesh.db", SAMPLE);
    spoil(path);
    const before = readFileSync(path);
    for (const access of ["read", "create"]) {
      await assert.rejects(async () => {
        const history = await History.open(path, access);
        try {
          await (access === "read" ? history.dump() : history.add((add) => add(night(0))));
        } finally {
          history.close();
        }
      }, ({ message }) => message.includes(path) && cause.test(message));
    }
    assert.deepEqual([readFileSync(path), dir.names()], [before, ["mesh.db"]]);
  });
}

Deno.test("a write that fails half-way leaves nothing of itself", async () => {
  using h = await historyOf([night(0)]);
  await assert.rejects(
    h.history.add((add) => {
      add(night(1));
      throw new Error("database or disk is full");
    }),
    /cannot write .*mesh.db: no space left/,
  );
  assert.deepEqual(h.history.span, [at(0), at(0)]);
});

Deno.test("a writer gives up when its patience ends, and says why", async () => {
  using h = await historyOf([night(0)]);
  const other = await History.open(h.path, "write", { patience: 0 });
  await h.history.add(() => assert.rejects(other.thin(at(1)), /another program keeps it locked/));
  other.close();
});

Deno.test("a reader works during a write, and a second writer waits its turn", async () => {
  using h = await historyOf([night(0)]);
  const other = await History.open(h.path, "write");
  let second;
  await h.history.add((add) => {
    add(night(1, { away: [SHED] }));
    assert.deepEqual(other.span, [at(0), at(0)]);
    second = other.add((add) => add(night(2)));
  });
  await second;
  other.close();
  assert.deepEqual(h.told(), [`1 went ${SHED}`, `2 returned ${SHED}`]);
});

Deno.test("a read-only history in a read-only folder opens, and nothing is left beside it", async () => {
  using dir = scratch();
  const path = dir.file("mesh.db", SAMPLE);
  Deno.chmodSync(path, 0o444);
  for (const mode of [0o555, 0o755]) {
    Deno.chmodSync(dir.path, mode);
    const history = await History.open(path);
    assert.equal(history.mesh().routers.size, 7);
    history.close();
    assert.deepEqual([dir.names(), readFileSync(path)], [["mesh.db"], SAMPLE]);
  }
});

Deno.test("a history that cannot be written is named once", async () => {
  using dir = scratch();
  const path = dir.file("missing/mesh.db");
  await assert.rejects(History.open(path, "create"), {
    message: `cannot write ${path}: no such file or folder`,
  });
});

Deno.test("the manual names every table and each column of a view, and each of its queries finds something", async () => {
  using h = await historyOf();
  const manual = readFileSync(`${ROOT}docs/history-schema.md`, "utf8");
  const fresh = new DatabaseSync(h.path);
  const names = fresh.prepare(
    `SELECT s.name AS a, iif(s.type = 'view' OR s.name IN ('events', 'incidents'), c.name, s.name) AS b
    FROM sqlite_schema s, pragma_table_info(s.name) c`,
  ).all().flatMap(Object.values);
  fresh.close();
  assert.deepEqual(
    [...new Set(names)].filter((name) => !manual.includes(`\`${name}\``)),
    [],
  );
  const db = new DatabaseSync(h.dir.file("sample.db", SAMPLE));
  const queries = Array.from(manual.matchAll(/```sql\n(.*?)```/gs), (match) => match[1]);
  assert.ok(queries.length >= 4);
  for (const query of queries) assert.ok(db.prepare(query).all().length > 0, query);
  db.close();
});

Deno.test("what a first write on a full disk has left becomes a history", async () => {
  using dir = scratch();
  altered("PRAGMA auto_vacuum = INCREMENTAL")(dir.file("mesh.db"));
  await assert.rejects(History.open(dir.file("mesh.db")), /it is empty/);
  await History.using(dir.file("mesh.db"), { access: "create" }, async (history) => {
    await history.add((add) => add(night(0)));
    assert.equal(history.mesh().routers.size, 8);
  });
});

Deno.test("nothing else opens a history's files while it is held, under whichever name", async () => {
  using h = await historyOf([night(0)]);
  Deno.symlinkSync(`${h.path}-shm`, h.dir.file("link"));
  for (const path of [h.path, `${h.path}-wal`, `${h.path}-shm`, h.dir.file("link")]) {
    await assert.rejects(readInput(path, 1e9), /a part of the history that this command has open/);
    assert.throws(() => assertReplaceable(path), /is an SQLite database/);
  }
});
