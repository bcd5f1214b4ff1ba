import assert from "node:assert/strict";
import { copyFileSync, readFileSync, renameSync, statSync } from "node:fs";
import { findRouter } from "../../../core/mesh/find.ts";
import { DAY } from "../../../core/model/types.ts";
import { writeLedger } from "../../../monitor/history/ledger.ts";
import {
  at,
  BARN,
  FARM,
  historyOf,
  HUB,
  merged,
  MILL,
  night,
  SHED,
  timedOut,
  TOWER,
} from "../../helpers/histories.ts";
import { ip, sketch } from "../../helpers/sketches.ts";

/** As the number of a night. */
const TOMORROW = (Date.now() - at(0)) / DAY + 1;

Deno.test("pruning loses what is before its time, but not the last good data of a router that is still there", async () => {
  const away = (n) => [...n >= 1 ? [SHED] : [], ...n >= 4 ? [MILL] : []];
  using h = await historyOf(
    [0, 1, 2, 3, 4].map((n) =>
      night(n, { away: away(n), records: { [FARM]: n >= 1 ? timedOut : undefined } })
    ),
  );
  const farm = h.history.dump().nodes.get(FARM);
  assert.equal((await h.history.prune({ before: at(2.5) })).count, 3);
  const mesh = h.history.mesh();
  assert.deepEqual([h.history.span, h.told(), mesh.routers.has(SHED)], [
    [at(3), at(4)],
    [`4 went ${MILL}`],
    false,
  ]);
  assert.deepEqual([mesh.routers.get(FARM).record, mesh.routers.get(MILL).state], [farm, "gone"]);
  assert.equal(mesh.past.series({ from: 0, router: HUB, of: ["router"] })[0].points.length, 2);
  await h.add(night(5, { away: [SHED] }));
  assert.deepEqual(h.told(), [`4 went ${MILL}`, `5 returned ${MILL}`]);
});

Deno.test("a history that is pruned to nothing starts anew", async () => {
  using h = await historyOf([night(0), night(1)]);
  await h.history.prune({ before: at(2) });
  assert.equal(h.history.span, undefined);
  await h.add(night(3, { away: [SHED] }));
  assert.deepEqual([h.told(), h.history.mesh().routers.size], [[], 7]);
});

Deno.test("forgetting leaves no trace of a router in the file, and the others as they were", async () => {
  const [moved, alias, mac] = ["198.51.100.2", "203.0.113.2", "02:00:00:00:00:02"];
  const records = (n) => ({
    [FARM]: (record) => ({
      ...record,
      peers: [{ address: TOWER, signal: -70 }, { hostname: "TOWER" }, { address: BARN }],
      interfaces: [{ ...record.interfaces[0], wlan: { mode: "Client", bssid: mac } }],
    }),
    // Enough rows for pages to split, which leaves copies behind.
    [TOWER]: (record) => ({ ...record, model: `Secret ${n}` }),
  });
  const dumps = Array.from(
    { length: 40 },
    (_, n) =>
      night(n, {
        records: records(n),
        moved: n > 20 ? { [TOWER]: moved } : {},
        aliases: n < 5 ? { [TOWER]: [alias] } : {},
        away: n === 30 ? [TOWER, FARM, BARN] : [],
      }),
  );
  using h = await historyOf(
    dumps.map((dump) => ({ ...dump, names: { [TOWER]: { hostname: "tower.mesh" } } })),
  );
  await h.history.thin(at(40));
  const told = h.history.mesh(at(30)).past.open;
  await h.history.write((db) => writeLedger(db, "", { start: "", sent: new Map([[told[0].id, { told }]]) }));
  const { id, formerAddresses } = findRouter(h.history.mesh(), "tower");
  await h.history.forget([id, ...formerAddresses]);
  assert.ok(await h.history.shrink());
  const bytes = h.dir.names().map((name) => readFileSync(h.dir.file(name), "latin1")).join().toLowerCase();
  assert.deepEqual(
    [TOWER, moved, alias, mac, "tower", "secret", FARM].filter((trace) => bytes.includes(trace)),
    [FARM],
  );
  const mesh = h.history.mesh();
  assert.deepEqual([mesh.routers.size, mesh.routers.get(FARM).record.peers], [7, [{ address: BARN }]]);
  assert.deepEqual(h.told(), [
    `30 went ${FARM}`,
    // The cause was the forgotten router, so no other is blamed.
    `30 went ${BARN}`,
    `31 returned ${FARM}`,
    `31 returned ${BARN}`,
  ]);
});

Deno.test("a forgotten router's name goes from its neighbours' lists, whatever its letters", async () => {
  const records = {
    [TOWER]: (record) => ({ ...record, hostname: "Ödturm" }),
    [FARM]: (record) => ({ ...record, peers: [{ hostname: "Ödturm" }] }),
  };
  using h = await historyOf([night(0, { records })]);
  await h.history.forget([TOWER]);
  assert.deepEqual(h.history.mesh().routers.get(FARM).record.peers, []);
});

Deno.test("an archive's gone routers keep their last neighbours, until one is forgotten", async () => {
  using h = await historyOf([merged(night(0), night(1, { away: [TOWER, FARM, BARN] }))]);
  const neighbours = () => h.history.dump().seen[FARM].neighbours;
  assert.deepEqual(neighbours(), [TOWER, BARN]);
  await h.history.forget([TOWER]);
  assert.deepEqual(neighbours(), [BARN]);
});

Deno.test("pruning for age keeps a router that moves later in one piece, and as old as it was", async () => {
  const moved = "198.51.100.2";
  for (const before of [0.5, 3.5]) {
    using h = await historyOf(
      [0, 1, 2, 3, 4, 5].map((n) => night(n, { moved: n > 2 ? { [TOWER]: moved } : {} })),
    );
    await h.history.prune({ before: at(before) });
    const { routers } = h.history.mesh();
    assert.deepEqual([routers.size, h.incidents(), Date.parse(routers.get(moved).firstSeen)], [8, [], at(0)]);
  }
});

Deno.test("a merge that is newer than the forgetting does not bring back what it has from before", async () => {
  const nights = [night(0), night(1), night(2, { away: [SHED] })];
  using h = await historyOf(nights);
  await h.history.forget([SHED]);
  const later = night(TOMORROW, { away: [SHED] });
  await h.add(merged(...nights, later));
  assert.equal(h.history.mesh(Infinity).byAddress.has(SHED), false);
});

Deno.test("a crawl from the future does not keep a forgotten router out until then", async () => {
  using h = await historyOf([night(0), night(TOMORROW + 3000)]);
  await h.history.forget([SHED]);
  await h.history.prune({ after: Date.now() });
  await h.add(night(TOMORROW));
  assert.equal(h.history.mesh(at(TOMORROW + 1)).routers.get(SHED).state, "ok");
});

Deno.test("what a forgotten router has answered on an address that is now another's goes too, for good", async () => {
  const box = (hostname, mac) => ({ hostname, interfaces: [{ name: "eth0", mac, addresses: [] }] });
  const [old, other] = [box("secret", "00:00:5e:00:53:01"), box("heir", "00:00:5e:00:53:02")];
  const crawls = [
    sketch(0, "1-2 2-3", { 3: old }),
    sketch(10, "1-2 2-30", { 30: old }),
    sketch(20, "1-2 2-30 1-3", { 30: old, 3: other }),
  ];
  using h = await historyOf(crawls);
  await h.history.forget([ip(30)]);
  for (const crawl of crawls) await h.add(crawl);
  await h.history.shrink();
  assert.doesNotMatch(readFileSync(h.path, "latin1"), /secret|00:53:01/);
  assert.equal(h.history.mesh().routers.get(ip(3)).hostname, "heir");
});

Deno.test("a history that is open writes nothing to the backup that is put in its place", async () => {
  for (const putBack of [renameSync, copyFileSync]) {
    using h = await historyOf(Array.from({ length: 60 }, (_, n) => night(n)));
    const { copy } = await h.history.prune({ before: at(58) });
    await h.history.shrink();
    await h.add(night(60));
    putBack(copy, h.path);
    await assert.rejects(h.add(night(61)), /deleted or replaced/);
    assert.equal(statSync(`${h.path}-wal`).size, 0);
  }
});
