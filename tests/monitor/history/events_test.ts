import assert from "node:assert/strict";
import fc from "fast-check";
import { timestamp } from "../../../core/model/types.ts";
import { outagesOf } from "../../../monitor/outages.ts";
import { chain, dumpOf, iface, ok } from "../../helpers/dumps.ts";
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

const NEW = "198.51.100.5";
const DARK = { away: [TOWER, FARM, BARN, MILL, INN, WELL] };
const upgraded = (record) => ({ ...record, firmware: { type: "Acme", version: "2" } });

/** Ten nights in which everything happens once. */
const STORY = Array.from({ length: 10 }, (_, n) =>
  night(n, {
    away: n === 2
      ? DARK.away
      : [...n === 0 ? [WELL] : [], ...n === 3 || n === 4 ? [MILL] : [], ...n >= 8 ? [TOWER, FARM, BARN] : []],
    moved: n >= 7 ? { [SHED]: NEW } : {},
    records: {
      [INN]: n === 4 ? timedOut : n > 4 ? upgraded : undefined,
      [HUB]: n >= 6 ? (record) => ({ ...record, uptime: 60 + (n - 6) * 86_400 }) : undefined,
      [WELL]: n === 5
        ? (record) => ({ ...record, model: undefined, interfaces: [], warnings: ["cut short"] })
        : undefined,
    },
  }));

const TOLD = [
  `1 came ${WELL}`,
  "2 blackout",
  `3 went ${MILL}`,
  `5 returned ${MILL}`,
  `5 changed ${INN} version 1 2`,
  `6 rebooted ${HUB}`,
  `7 moved ${NEW} ${SHED}`,
  `8 went ${TOWER}`,
  `8 went ${FARM} ${TOWER}`,
  `8 went ${BARN} ${TOWER}`,
];

Deno.test("each event is told once, and nothing else, whatever the order of adding", async () => {
  const orders = fc.sample(fc.shuffledSubarray(STORY, { minLength: STORY.length }), { seed: 1, numRuns: 8 });
  for (const dumps of [STORY, STORY.toReversed(), ...orders]) {
    using h = await historyOf(dumps);
    assert.deepEqual(h.told(), TOLD);
  }
  using h = await historyOf();
  await h.history.add((add) => orders[0].forEach((dump) => add(dump)));
  assert.deepEqual(h.told(), TOLD);
});

Deno.test("shards, a narrowed crawl and a dump that is added twice change no event", async () => {
  const shards = STORY.flatMap((dump) =>
    [0, 1].map((half) => ({ ...dump, nodes: new Map([...dump.nodes].filter((_, n) => n % 2 === half)) }))
  );
  using h = await historyOf(shards.toReversed());
  assert.deepEqual((await Promise.all([h.add(STORY[5])])).map(({ isNew }) => isNew), [false]);
  await h.add({ ...STORY[9], time: timestamp(at(10)), nodes: new Map() });
  assert.deepEqual(h.told(), TOLD);
});

Deno.test("a merged archive adds facts, but no events, and its nights can follow", async () => {
  using h = await historyOf([merged(...STORY)]);
  assert.deepEqual(h.told(), []);
  const { state, hostname } = h.history.mesh().routers.get(TOWER);
  assert.deepEqual([state, hostname], ["gone", "tower"]);
  for (const dump of STORY) await h.add(dump);
  assert.deepEqual(h.told(), TOLD);
});

Deno.test("a move is told at its own time, even if only a later visit shows it", async () => {
  const moved = { [SHED]: NEW };
  using h = await historyOf([night(0), night(1, { moved, records: { [SHED]: timedOut } })]);
  assert.deepEqual(h.told(), [`1 went ${SHED}`, `1 came ${NEW}`]);
  await h.add(night(2, { moved }));
  assert.deepEqual(h.told(), [`1 moved ${NEW} ${SHED}`]);
  assert.equal(h.history.mesh().past.availability(NEW), 1);
});

Deno.test("a router that is dead stays so when its address becomes another's alias", async () => {
  using h = await historyOf([
    night(2, { away: [SHED], aliases: { [MILL]: [SHED] } }),
    night(0),
    night(1, { away: [SHED] }),
  ]);
  assert.deepEqual(h.told(), [`1 went ${SHED}`]);
});

Deno.test("a fact that a visit did not show has not changed, and is compared when it shows again", async () => {
  const model = (value) => ({ records: { [HUB]: (record) => ({ ...record, model: value }) } });
  using h = await historyOf([
    night(0),
    night(1, model(undefined)),
    night(2),
    night(3, model(undefined)),
    night(4, model("AP 2")),
  ]);
  assert.deepEqual(h.told(), [`4 changed ${HUB} model AP AP 2`]);
});

Deno.test("a blackout is one event and counts against no router, until it has lasted a week", async () => {
  using h = await historyOf([night(0), night(1, DARK), night(2, DARK)]);
  const mesh = h.history.mesh();
  assert.deepEqual([h.told(), mesh.routers.get(TOWER).state, Date.parse(mesh.past.open[0].since)], [
    ["1 blackout"],
    "ok",
    at(1),
  ]);
  await h.add(night(8, DARK));
  assert.deepEqual(h.told().slice(1).map((line) => line.split(" ", 2).join()), Array(6).fill("8,went"));
});

Deno.test("in ff-spider's dumps a router is there when it has a record, and its private interfaces are not new after them", async () => {
  const pickle = (dump) => ({ nodes: dump.nodes, byFfSpider: true });
  const withLan = (record) => ({ ...record, interfaces: [...record.interfaces, iface("lan", ["10.0.0.1"])] });
  using h = await historyOf([
    pickle(night(0)),
    pickle(night(1, { away: [SHED], records: { [MILL]: timedOut } })),
    night(2, { records: { [HUB]: withLan } }),
  ]);
  assert.deepEqual(h.told(), [`1 went ${SHED}`, `2 returned ${SHED}`]);
});

Deno.test("visits by address, and a crawl of the other address family, tell nothing of the rest", async () => {
  const time = (n) => timestamp(at(n));
  using h = await historyOf([
    night(0),
    { time: time(1), nodes: new Map([[HUB, night(1).nodes.get(HUB)]]) },
    dumpOf({ "2001:db8::1": ok([], { time: time(2) }) }, { links: chain(["2001:db8::1", "2001:db8::2"]) }),
    night(3),
  ]);
  assert.deepEqual([h.told(), h.history.mesh().routers.size], [[], 10]);
});

Deno.test("two different crawls within one second are both kept, in the order of adding", async () => {
  using h = await historyOf([night(0), night(0, { away: [SHED], records: { [HUB]: upgraded } })]);
  assert.deepEqual(h.told(), [`0 went ${SHED}`, `0 changed ${HUB} version 1 2`]);
});

Deno.test("on a mesh without a global topology, the peers tell who was behind whom", async () => {
  const peers = {
    [HUB]: [TOWER, SHED, MILL],
    [TOWER]: [HUB, FARM],
    [FARM]: [TOWER],
    [SHED]: [HUB],
    [MILL]: [HUB],
  };
  const crawl = (n, routers) =>
    dumpOf(
      Object.fromEntries(
        routers.map((
          id,
        ) => [id, ok([], { time: timestamp(at(n)), peers: peers[id].map((address) => ({ address })) })]),
      ),
      { routers },
    );
  using h = await historyOf([crawl(0, Object.keys(peers)), crawl(1, [HUB, SHED, MILL])]);
  assert.deepEqual(h.told(), [`1 went ${TOWER}`, `1 went ${FARM} ${TOWER}`]);
});

Deno.test("thinning leaves the events alone, also when they are told again", async () => {
  const often = Array.from(
    { length: 16 },
    (_, n) =>
      night(n / 8, {
        records: {
          [HUB]: n >= 5 ? (record) => ({ ...record, uptime: 5 + (n - 5) * 10_800 }) : undefined,
          [INN]: n === 3 ? upgraded : undefined,
        },
      }),
  );
  using h = await historyOf([...often, night(20, { records: { [HUB]: timedOut } })]);
  const before = h.history.eventsSince(0);
  assert.equal(before.length, 3);
  await h.history.thin(at(20));
  await h.add(night(-0.01));
  assert.deepEqual(h.history.eventsSince(0), before);
});

Deno.test("a death is one cause also when olsrd lists the dead as an island first, and forgets them in stages", async () => {
  const minute = (n, away) => {
    const dump = night(n / 1440, { away });
    // The barn takes the tower's place, so that the cause is not the lowest address.
    const links = dump.topology.links.filter(({ lastHop, destination }) =>
      [lastHop, destination].sort().join() !== `${HUB},${TOWER}`
    ).concat(n === 0 ? chain([HUB, BARN]) : []);
    return { ...dump, topology: { ...dump.topology, links } };
  };
  const dumps = [minute(0, []), minute(5, []), minute(10, [BARN]), minute(15, [BARN, FARM, TOWER])];
  for (const order of [dumps, dumps.toReversed()]) {
    using h = await historyOf(order);
    assert.deepEqual(h.told(), [`0 went ${BARN}`, `0 went ${FARM} ${BARN}`, `0 went ${TOWER} ${BARN}`]);
    assert.deepEqual(outagesOf(h.history.mesh()).map(({ routers }) => routers), [[BARN, FARM, TOWER]]);
  }
});

Deno.test("a change that two overlapping crawls show is told once", async () => {
  const crawl = (start, visited) => ({
    ...night(1 + visited / 1440, { records: { [INN]: upgraded } }),
    time: timestamp(at(1 + start / 1440)),
  });
  using h = await historyOf([night(0), crawl(0, 8), crawl(5, 6)]);
  assert.deepEqual(h.told(), [`1 changed ${INN} version 1 2`]);
});

Deno.test("an address family that is no longer crawled does not hold up thinning", async () => {
  const once = dumpOf({ "2001:db8::1": ok([], { time: timestamp(at(-1)) }) }, {
    links: chain(["2001:db8::1", "2001:db8::2"]),
  });
  using h = await historyOf([once, night(0), night(0.1), night(20)]);
  await h.history.thin(at(20));
  const [{ points }] = h.history.mesh().past.series({ from: 0, router: SHED, of: ["link"] });
  assert.equal(points.length, 2);
});

Deno.test("a move that turns out to be a clone is told alike in any order", async () => {
  const [before, after] = [night(2), night(2, { moved: { [SHED]: NEW } })];
  const both = dumpOf(Object.fromEntries([...before.nodes, ...after.nodes]), {
    ...before.topology,
    links: [...before.topology.links, ...after.topology.links],
  });
  const dumps = [night(0), night(1, { moved: { [SHED]: NEW } }), both];
  for (const order of [dumps, dumps.toReversed()]) {
    using h = await historyOf(order);
    assert.deepEqual(h.told(), [`1 went ${SHED}`, `1 came ${NEW}`, `2 returned ${SHED}`]);
  }
});
