import assert from "node:assert/strict";
import fc from "fast-check";
import { meshOf } from "../../../core/mesh/build.ts";
import { timestamp } from "../../../core/model/types.ts";
import { toMeshviewer } from "../../../views/export/meshviewer.ts";
import { dumpOf, link, ok } from "../../helpers/dumps.ts";
import {
  at,
  BARN,
  FARM,
  historyOf,
  HUB,
  INN,
  merged,
  MILL,
  night,
  SHED,
  timedOut,
  TOWER,
  WELL,
} from "../../helpers/histories.ts";

const partly = (record) => ({ ...record, model: undefined, uptime: undefined, warnings: ["cut short"] });
const rich = (record) => ({
  ...record,
  memory: { total: 8 * 2 ** 30, free: 123_456 },
  extra: { antenna: "dish" },
  peers: [
    { address: TOWER, type: "radio", lq: 0.9375, signal: -70, txRate: 144.4 },
    { hostname: "stranger" },
    { hostname: "stranger" },
  ],
});

const withoutPast = ({ past: _, ...mesh }) => mesh;

Deno.test("the state at any time is what a merge of the crawls until then gives, whatever the order of adding", async () => {
  const options = fc.record({
    away: fc.subarray([BARN, SHED, MILL]),
    aliases: fc.constantFrom({}, { [INN]: ["10.0.0.7"] }, { [INN]: ["10.0.0.7", "10.0.1.7"] }),
    moved: fc.constantFrom({}, { [WELL]: "10.0.0.8" }),
    records: fc.dictionary(fc.constantFrom(HUB, FARM, SHED), fc.constantFrom(timedOut, partly, rich)),
  });
  await fc.assert(
    fc.asyncProperty(
      fc.array(options, { minLength: 5, maxLength: 5 }),
      fc.shuffledSubarray([0, 1, 2, 3, 4], { minLength: 5 }),
      async (nights, order) => {
        const dumps = nights.map((each, n) => night(n, each));
        using h = await historyOf(order.map((n) => dumps[n]));
        for (const n of order) {
          assert.deepEqual(
            withoutPast(h.history.mesh(at(n))),
            meshOf(merged(...dumps.slice(0, n + 1))),
          );
        }
      },
    ),
    { seed: 2, numRuns: 25 },
  );
});

Deno.test("one-way, infinite and costless links, other metrics and odd figures come back as they were", async () => {
  const links = [
    { lastHop: TOWER, destination: HUB, lq: 0.123456, cost: 1025 / 1024 },
    { lastHop: TOWER, destination: FARM },
    { lastHop: FARM, destination: TOWER, lq: 0, nlq: 1, cost: null },
    ...link(["2001:db8::1", "2001:db8::2"], { cost: 16_776_960 }).map((row) => ({
      ...row,
      metric: "ff_dat_metric",
    })),
  ];
  const dump = {
    ...dumpOf({ [HUB]: ok() }, { links }),
    names: { [FARM]: { hostname: "farm", location: { latitude: 48.1, longitude: 16 } } },
  };
  using h = await historyOf([dump]);
  assert.deepEqual(withoutPast(h.history.mesh()), meshOf(dump));
});

Deno.test("a crawl's state has its visits, which come after its topology", async () => {
  using h = await historyOf([0, 1].map((n) => ({ ...night(n + 0.01), time: timestamp(at(n)) })));
  assert.equal(h.history.dump(at(0)).nodes.get(HUB).time, timestamp(at(0.01)));
});

Deno.test("availability leaves out blackouts, long gaps, the time before a router came, and that after the last crawl", async () => {
  const away = { 0: [WELL], 1: [WELL], 2: [TOWER, FARM, BARN, SHED, MILL], 5: [SHED], 60: [SHED] };
  using h = await historyOf([0, 1, 2, 3, 4, 5, 60, 61, 62, 63, 64].map((n) => night(n, { away: away[n] })));
  const { past } = h.history.mesh();
  assert.deepEqual([HUB, WELL, TOWER, SHED, "192.0.2.99"].map(past.availability), [
    1,
    1,
    1,
    0.7778,
    undefined,
  ]);
});

Deno.test("a series follows a router to its new address, and keeps the link's direction", async () => {
  using h = await historyOf([
    night(0),
    night(1, { moved: { [SHED]: "10.0.0.5" } }),
    night(2, { moved: { [SHED]: "10.0.0.5" } }),
  ]);
  const series = h.history.mesh(at(1)).past.series({ from: 0, router: "10.0.0.5" });
  assert.deepEqual(
    Object.fromEntries(series.map(({ of, reading, points }) => [
      `${of} ${reading}`,
      points.map(({ mean }) => mean),
    ])),
    {
      "link lq": [0.8, 0.8],
      "link nlq": [0.9, 0.901],
      "link cost": [1.2, 1.201],
      "router load": [0, 0.01],
      "radio signal": [-60, -61],
      "radio noise": [-95, -95],
    },
  );
});

Deno.test("thinning keeps the low, mean and high of each hour and then each day, and the latest state", async () => {
  const crawl = (n, cost) => ({
    ...night(n),
    topology: dumpOf({}, { links: link([HUB, TOWER], { cost }) }).topology,
  });
  using h = await historyOf([crawl(0, 1), crawl(0.01, 2), crawl(0.5, 6), crawl(5, 1), crawl(5.01, 3)]);
  const costs = () =>
    h.history.mesh().past.series({ from: 0, of: ["link"] }).find(({ reading }) => reading === "cost").points
      .map(({ low, mean, high }) => [low, mean, high]);
  const latest = h.history.mesh().links;
  await h.history.thin(at(5));
  assert.deepEqual(costs(), [[1, 1.5, 2], [6, 6, 6], [1, 1, 1], [3, 3, 3]]);
  await h.add(crawl(29, 7));
  await h.add(crawl(30, 3));
  await h.history.thin(at(100));
  assert.deepEqual(costs(), [[1, 3, 6], [1, 2, 3], [7, 7, 7], [3, 3, 3]]);
  assert.deepEqual([
    await h.history.thin(at(100)),
    (await h.add(crawl(0.5, 6))).isNew,
    h.history.mesh().links,
  ], [0, false, latest]);
  assert.deepEqual(h.history.dump(at(29)).topology, crawl(29, 7).topology);
  const then = h.history.mesh(at(0.5));
  assert.deepEqual([then.links[0].cost, then.routers.get(HUB).record.interfaces[0].wlan.signal], [3, -60]);
});

Deno.test("meshviewer's times are those of the last topology, also when that crawl visited nobody", async () => {
  using h = await historyOf([night(0), { ...night(1), time: timestamp(at(1)), nodes: new Map() }]);
  const { timestamp: time, nodes } = JSON.parse(toMeshviewer(h.history.mesh(), new Date()));
  assert.deepEqual([time, nodes[0].lastseen], [timestamp(at(1)), timestamp(at(1))]);
});
