import assert from "node:assert/strict";
import { meshOf } from "../../../core/mesh/build.ts";
import { FORMATS } from "../../../views/export/mod.ts";
import { serve } from "../../../web/server/mod.ts";
import { chainHistory } from "../histories.ts";
import { dumpOf, link, smallMesh } from "../meshes.ts";
import { ask, closing, LOOPBACK, WITH_SOCKETS } from "./client.ts";

const start = async (page = {}) => closing(await serve({ ...LOOPBACK, page }));

Deno.test("the page, the metrics and every export show the mesh last published", WITH_SOCKETS, async () => {
  await using site = await start({ title: "Hill mesh" });
  assert.equal((await ask(site.url)).status, 503);
  site.publish(() => meshOf(smallMesh()));
  assert.match((await ask(site.url)).text, /connect-src 'self'.*<title>Hill mesh<.*"tower"/s);
  for (const path of ["metrics", "data.json", ...Object.keys(FORMATS).map((name) => `export/${name}`)]) {
    assert.match((await ask(site.url + path)).text, /tower/, path);
  }
  site.publish(() => meshOf(dumpOf([link([1, 2])])));
  for (const path of ["metrics", "data.json"]) {
    assert.doesNotMatch((await ask(site.url + path)).text, /tower/);
  }
});

Deno.test("the first visits show before there is a mesh, until they are over", WITH_SOCKETS, async () => {
  await using site = await start();
  site.setProgress({ total: 280, done: 12, failed: 0 });
  assert.match((await ask(site.url)).text, /First visits: 12 of 280 done\./);
  site.setProgress(undefined);
  assert.doesNotMatch((await ask(site.url)).text, /First visits/);
});

Deno.test("an unknown path lists the known ones", WITH_SOCKETS, async () => {
  await using site = await start();
  site.publish(() => meshOf(smallMesh()));
  for (const path of ["export/csv", "export/constructor", "main.ts"]) {
    const { status, text } = await ask(site.url + path);
    assert.deepEqual([status, text.includes("/export/netjson")], [404, true]);
  }
});

Deno.test("a round's replies are made once, and only when they are asked for", WITH_SOCKETS, async () => {
  await using site = await start();
  const mesh = meshOf(smallMesh());
  let looks = 0;
  site.publish(() => new Proxy(mesh, { get: (target, key) => (looks++, target[key]) }));
  assert.equal(looks, 0);
  const readAll = () => Promise.all(["", "metrics", "data.json"].map((path) => ask(site.url + path)));
  await readAll();
  const before = looks;
  await Promise.all([readAll(), readAll()]);
  assert.ok(before > 0 && looks === before);
});

Deno.test(
  "healthz is 200 only after a round in which nothing failed, and until the next is overdue",
  WITH_SOCKETS,
  async () => {
    await using site = await start();
    const healthz = () => ask(`${site.url}healthz`).then(({ status, text }) => [status, JSON.parse(text)]);
    const lastRound = "2026-12-20T05:00:00Z";
    assert.deepEqual(await healthz(), [503, { ok: false, failures: {} }]);
    site.setHealth({ lastRound, failures: { history: undefined } });
    assert.deepEqual(await healthz(), [200, { ok: true, lastRound, failures: {} }]);
    const failures = { topology: "no reply", webhook: "answered 500" };
    site.setHealth({ lastRound, failures });
    assert.deepEqual(await healthz(), [503, { ok: false, lastRound, failures }]);
    site.setHealth({ lastRound, failures: {} }, -1);
    assert.deepEqual(await healthz(), [503, {
      ok: false,
      lastRound,
      failures: { rounds: `none has ended since ${lastRound}` },
    }]);
  },
);

Deno.test(
  "any stretch of a router's history can be fetched, and a bad question is refused",
  WITH_SOCKETS,
  async () => {
    using made = await chainHistory();
    await using site = await start();
    site.publish(() => made.history.mesh());
    const past = (query: string) => ask(`${site.url}past.json?${query}`);
    const { traces } = JSON.parse((await past("router=192.0.2.7&from=0&to=99999999999999")).text);
    assert.deepEqual(traces.find(({ reading }) => reading === "load").values.at(-1), 0.25);
    const statuses = {
      "router=192.0.2.99&from=0&to=1": 404,
      "router=192.0.2.7": 400,
      "router=192.0.2.7&from=2&to=1": 400,
    };
    for (const [path, status] of [["timeline.json?from=1", 400], ["moment.json?incident=none", 404]]) {
      assert.equal((await ask(site.url + path)).status, status, path);
    }
    for (const [query, status] of Object.entries(statuses)) {
      assert.equal(
        (await past(query)).status,
        status,
        query,
      );
    }
  },
);
