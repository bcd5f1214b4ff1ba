import assert from "node:assert/strict";
import fc from "fast-check";
import { DAY, MINUTE } from "../../../core/model/types.ts";
import { History } from "../../../monitor/history/mod.ts";
import { until } from "../../helpers/command.ts";
import { at, historyOf } from "../../helpers/histories.ts";
import { seeded, stories } from "../../helpers/random_meshes.ts";
import { gist, ip, minute, sketch } from "../../helpers/sketches.ts";
import { times, watching } from "../../helpers/watching.ts";

const REST = "@1 1-5 1-6 1-7 1-8";
const WHOLE = `${REST} 1-2 2-3 3-4`;
const count = (h, table) => h.history.read((db) => db.value(`SELECT count(*) FROM ${table}`));
const later = (visits) => visits.filter((visit) => !visit.startsWith("0 "));

Deno.test("each router is visited once a period, spread evenly", async () => {
  using h = await historyOf();
  const { visits } = await watching(h, { visitEvery: 8 * MINUTE }).play(...times(36, WHOLE));
  const minutes = later(visits).map((visit) => parseInt(visit));
  assert.deepEqual([visits.length - minutes.length, minutes.slice(-24)], [
    8,
    Array.from({ length: 24 }, (_, n) => n + 12),
  ]);
  const turns = later(visits).filter((visit) => visit.endsWith(" 6")).map((visit) => parseInt(visit));
  assert.deepEqual(turns.slice(1).map((turn, n) => turn - turns[n]), [8, 8, 8]);
});

Deno.test("a router is visited at once when it comes or returns, not while it has no path, and not after a blackout", async () => {
  using h = await historyOf();
  const { visits } = await watching(h).play(REST, WHOLE, `${REST} 1-2 3-4`, WHOLE, "@1 2-3", WHOLE);
  assert.deepEqual(later(visits), ["1 2", "1 3", "1 4", "3 3", "3 4"]);
});

Deno.test("a failed visit is tried again in the next round, and then with growing pauses", async () => {
  using h = await historyOf();
  const { visits } = await watching(h, { answer: (n, now) => (n !== "6" || now > 20) && {} }).play(
    ...times(70, REST),
  );
  assert.deepEqual(later(visits).map((visit) => parseInt(visit)), [1, 2, 5, 12, 27]);
});

Deno.test("a slow router delays neither an alert nor another router's visit", async () => {
  using h = await historyOf();
  const slow = Promise.withResolvers();
  const w = watching(h, { answer: (n) => n === "8" ? slow.promise : {} });
  for (const words of [WHOLE, REST, `${REST} 1-9`, `${REST} 1-9`]) {
    await w.round(words);
    await until(() => w.minute !== 2 || w.watcher.mesh().routers.get(ip(9)).state === "ok");
    w.minute++;
  }
  assert.deepEqual([w.messages, h.history.mesh().routers.get(ip(8)).state], [[
    "2 2 is gone, and 2 routers behind it",
  ], "unvisited"]);
  slow.resolve({});
  await w.watcher.idle();
  assert.equal(h.history.mesh().routers.get(ip(8)).state, "ok");
});

Deno.test("the topology is read again when an alert is due, and not only in the next round", async () => {
  using h = await historyOf();
  const { pauses } = await watching(h, { every: 10 * MINUTE, alertAfter: 2 * MINUTE }).play(WHOLE, REST);
  assert.deepEqual(pauses, [10 * MINUTE, 2 * MINUTE]);
});

Deno.test("what watch has in memory is what its history gives, and what adding the same crawls would", async () => {
  await fc.assert(
    fc.asyncProperty(stories({ asked: fc.constant(true) }), async (story) => {
      using h = await historyOf();
      const w = watching(h, { answer: () => undefined });
      for (const { dump } of story) {
        w.minute = (Date.parse(dump.time) - at(0)) / MINUTE;
        await w.play(dump.topology);
        const [{ past, ...ours }, { past: stored, ...theirs }] = [w.watcher.mesh(), h.history.mesh()];
        assert.deepEqual([ours, past.open], [theirs, stored.open]);
      }
      using added = await historyOf(
        story.map(({ dump: { time, topology } }) => ({ time, topology, nodes: new Map() })),
      );
      assert.deepEqual([h.incidents(), h.told()], [added.incidents(), added.told()]);
    }),
    seeded(5, 15),
  );
});

Deno.test("a router that has only moved is no outage, once its visit has shown that", async () => {
  using h = await historyOf();
  const w = await watching(h, { answer: (n) => ({ hostname: n.length > 1 ? "mill" : `roof-${n}` }) })
    .play(`${REST} 5-30`, ...times(3, `${REST} 5-31`));
  assert.deepEqual([w.messages, h.incidents(), h.told()], [[], [], [`0 moved ${ip(31)} ${ip(30)}`]]);
});

Deno.test("a reply that no longer shows who was asked is still that router's, after a restart too", async () => {
  using h = await historyOf();
  await watching(h).play(WHOLE);
  const { failures } = await watching(h, { from: 1 }).play("2-3 3-4", "");
  assert.deepEqual([h.incidents().map(gist).map((line) => line.split(" heads")[0]), failures], [[
    "blackout 1- [2 5 6 7 8 3 4]",
  ], ["", "topology"]]);
});

Deno.test("a source that fails, another mesh and a clock that falls back make watch blind, and visits go on", async () => {
  for (
    const [words, jump, cause] of [[null, 0, /connection refused/], ["@30 30-31", 0, /another mesh/], [
      WHOLE,
      -1440,
      /clock/,
    ]]
  ) {
    using h = await historyOf();
    const w = await watching(h, { answer: (n, now) => (n !== "6" || now !== 0) && {} }).play(WHOLE);
    w.minute += jump;
    await w.play(words, words, words);
    w.minute -= jump;
    assert.match(h.history.mesh().past.open[0].cause, cause);
    await w.play(WHOLE);
    assert.deepEqual(w.bodies.map(({ incidents: [{ kind, until }] }) => [kind, !!until]), [["blind", false], [
      "blind",
      true,
    ]]);
    assert.deepEqual([w.failures.join(), h.incidents().length, h.history.mesh().routers.get(ip(6)).state], [
      ",topology,topology,topology,",
      1,
      "ok",
    ]);
    assert.deepEqual(w.visits.filter((visit) => / 3\d$/.test(visit)), []);
  }
});

Deno.test("a file that nobody renews makes watch blind, unless it may have any age", async () => {
  using h = await historyOf();
  const file = h.dir.file("topology.json", JSON.stringify(sketch(0, WHOLE).topology));
  Deno.utimeSync(file, new Date(minute(0)), new Date(minute(0)));
  const failures = async (options) =>
    (await watching(h, { sources: [file], ...options }).play(null)).failures[0];
  assert.deepEqual([
    await failures({ from: 60 }),
    await failures({ from: 61 }),
    await failures({ from: 62, anyAge: true }),
  ], ["", "topology", ""]);
});

Deno.test("a source or a file of names that never answers does not stop the rounds", async () => {
  using h = await historyOf();
  const never = () => new Promise(() => {});
  const { failures } = await watching(h, {
    readNames: never,
    readOther: never,
    sources: ["pipe"],
    timeout: 0.1,
  }).play(null);
  assert.deepEqual(failures, ["topology"]);
});

Deno.test("what another program adds counts from the next round, but not a crawl from the future", async () => {
  using h = await historyOf([sketch(60 * 1440, WHOLE)]);
  const w = await watching(h).play(WHOLE);
  await History.using(h.path, { access: "write" }, (other) => other.add((add) => add(sketch(0.5, REST))));
  await w.play(REST, REST);
  assert.deepEqual([w.messages, w.watcher.mesh().past.open.map(gist)], [[
    "2 2 is gone, and 2 routers behind it",
  ], ["outage 0.5- [2 3 4] heads 2 links 1-2"]]);
});

Deno.test("while the disk is full alerts go out once, no router is asked twice, and all is stored later", async () => {
  using h = await historyOf();
  const w = await watching(h).play(REST);
  const { write } = h.history;
  // As SQLite does, it fails only at the commit.
  h.history.write = (work) =>
    write.call(h.history, (db) => {
      work(db);
      throw new Error("database or disk is full");
    });
  await w.play(WHOLE, ...times(40, REST), WHOLE);
  assert.deepEqual([w.messages, w.failures.at(-1), count(h, "crawls")], [
    ["3 2 is gone, and 2 routers behind it", "42 2 is back, and 2 routers with it"],
    "history",
    1,
  ]);
  h.history.write = write;
  await w.play(WHOLE);
  assert.deepEqual([h.incidents().map(gist), w.visits.length, w.messages.length, w.failures.at(-1)], [
    ["outage 2-42 [2 3 4] heads 2 links 1-2"],
    11,
    2,
    "",
  ]);
  assert.equal(h.history.mesh().routers.get(ip(4)).state, "ok");
});

Deno.test("each round has its row, but figures are stored less often; thinning drops idle rounds and changes no answer", async () => {
  using h = await historyOf();
  await watching(h).play(...times(65, WHOLE), ...times(5, REST), ...times(55, `${WHOLE} 1-9:3`));
  const answers = () => {
    const { routers, past } = h.history.mesh();
    return [
      past.incidents(),
      past.events(),
      past.availability(ip(2)),
      h.history.mesh(minute(66)).routers.get(ip(2)).lastSeen,
      routers,
    ];
  };
  const before = answers();
  assert.deepEqual([
    count(h, "topologies"),
    count(h, "link_readings WHERE link = (SELECT min(link) FROM link_readings)") <= 14,
  ], [125, true]);
  assert.deepEqual(h.history.mesh(minute(73)).links.map(({ cost }) => cost), [1, 1, 1, 1, 1, 3, 1, 1]);
  await h.history.thin(at(0) + 3 * DAY);
  assert.deepEqual([answers(), count(h, "topologies") < 25], [before, true]);
  await h.add(sketch(-1, WHOLE));
  assert.deepEqual(answers().slice(0, 2), before.slice(0, 2));
});
