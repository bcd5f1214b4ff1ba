import assert from "node:assert/strict";
import { meshOf } from "../../../core/mesh/build.ts";
import { hasRebooted } from "../../../monitor/incidents/visits.ts";
import { outagesOf } from "../../../monitor/outages.ts";
import { iface } from "../../helpers/dumps.ts";
import { historyOf, merged } from "../../helpers/histories.ts";
import { gist, ip, minute, short, sketch } from "../../helpers/sketches.ts";

const CORE = "@1 1-2 2-3 3-4 4-5 5-6 6-7 7-1";
const TOWER = "20-21 20-22 22-23";
const [DAY, WEEK] = [1440, 7 * 1440];

/** For each case: the crawls by their minute, and the incidents that they end with. */
const CASES = {
  "a dead router is gone at once, though olsrd still lists it and those behind it": [
    { 0: `${CORE} 1-20 ${TOWER}`, 1: `${CORE} ${TOWER}`, 4: `${CORE} 22-23`, 6: CORE },
    ["outage 1- [20 21 22 23] heads 20 links 1-20"],
  ],
  "an infinite link is no path": [{ 0: `${CORE} 1-20`, 1: `${CORE} 1-20:0`, 9: `${CORE} 1-20` }, [
    "outage 1-9 [20] heads 20 links 1-20",
  ]],
  "an island that never had a path is no outage, also when it goes": [{
    0: `${CORE} ${TOWER}`,
    1: `${CORE} ${TOWER}`,
    5: CORE,
  }, []],
  "in olsrd2 a dead router's own word is no path to it": [
    { 0: "@1 1>2 2>1 1>3 1>4 2>20 20>2 20>21", 1: "@1 1>2 2>1 1>3 1>4 20>2 20>21" },
    ["outage 1- [20 21] heads 20 links 2-20"],
  ],
  "where nobody says who was asked, it is the part that was up, and not the largest": [
    { 0: "1-2 2-3 3-4 4-5", 9: "1-2 2-3 3-4 30-31 31-32 32-33 33-34 34-35" },
    ["outage 9- [5] heads 5 links 4-5"],
  ],
  "several sources have a part each": [{ 0: `${CORE} @20 1-20 ${TOWER}`, 9: `${CORE} @20 20-21 20-22` }, [
    "outage 9- [23] heads 23 links 22-23",
    "link-lost 9- [1 20] links 1-20",
  ]],
  "two links that time out a round apart are both the cause": [
    { 0: `${CORE} 1-20 4-23 ${TOWER}`, 9: `${CORE} 4-23 ${TOWER}`, 10: `${CORE} ${TOWER}` },
    ["outage 10- [20 23 21 22] heads 20 23 links 1-20 4-23"],
  ],
  "losses that touch within two minutes are one, and a later one is another": [
    { 0: `${CORE} 1-19 19-20 ${TOWER}`, 5: `${CORE} 1-19 19-20 20-22`, 7: `${CORE} 1-19`, 10: CORE },
    ["outage 5- [20 21 22 23] heads 20 links 19-20", "outage 10- [19] heads 19 links 1-19"],
  ],
  "when some return, each part of the rest has its own heads": [
    { 0: `${CORE} 1-20 ${TOWER}`, 5: CORE, 10: `${CORE} 1-20` },
    ["outage 5- [22 23] heads 22 links 20-22", "outage 10- [21] heads 21 links 20-21"],
  ],
  "once over, an outage is what it was at its widest": [
    { 0: `${CORE} 1-20 ${TOWER}`, 5: CORE, 10: `${CORE} 1-20 20-21`, 15: `${CORE} 1-20 ${TOWER}` },
    ["outage 5-15 [20 21 22 23] heads 20 links 1-20"],
  ],
  "the loss of our own link is a blackout, and never our own outage": [
    { 0: "@1 1-2 2-3 2-4 g4", 5: "@1 2-3 2-4 g4", 9: "@1 hna", 12: "@1 1-2 2-3 2-4 g4" },
    ["blackout 5-12 [2 3 4] heads 2 links 1-2"],
  ],
  "a blackout that comes in stages is one, and takes back what its first stage seemed to be": [
    { 0: "@1 1-2 1-3 3-4 3-5 1-6 g2", 5: "@1 1-3 3-4 3-5 1-6 hna", 6: "@1 1-6 hna" },
    ["blackout 5- [2 3 4 5] heads 2 3 links 1-2 1-3"],
  ],
  "in a blackout the others are watched as ever, and who stays away after it is gone from then on": [
    { 0: "@1 1-2 2-3 2-4 2-5 1-6", 5: "@1 1-6", 10: "@1", 15: "@1 1-2 2-3 2-4" },
    [
      "blackout 5-15 [2 3 4 5] heads 2 links 1-2",
      "outage 10- [6] heads 6 links 1-6",
      "outage 15- [5] heads 5 links 2-5",
    ],
  ],
  "after a week a blackout is an outage": [
    { 0: "@1 1-2 2-3 2-4", 5: "@1", [WEEK]: "@1", [WEEK + 5]: "@1" },
    [`blackout 5-${WEEK + 5} [2 3 4] heads 2 links 1-2`, `outage ${WEEK + 5}- [2 3 4] heads 2 links 1-2`],
  ],
  "a second blackout is one too, however long the first was": [
    { 0: "@1 1-2 2-3", 5: "@1", [6 * DAY]: "@1 1-2 2-3", [7 * DAY]: "@1" },
    [`blackout 5-${6 * DAY} [2 3] heads 2 links 1-2`, `blackout ${7 * DAY}- [2 3] heads 2 links 1-2`],
  ],
  "a large mesh that was joined for a moment is not missed as a blackout": [
    { 0: "@1 1-2", 60: `@1 1-2 2-20 ${TOWER}`, 70: "@1 1-2" },
    ["outage 70- [20 21 22 23] heads 20 links 2-20"],
  ],
  "the last default route is missed, also where no other network is announced": [
    { 0: `${CORE} g3 g5`, 5: `${CORE} g5`, 10: `${CORE} hna`, 15: CORE, 20: `${CORE} g3` },
    ["no-gateway 10-20 [5]"],
  ],
  "a gateway that olsrd still lists is none": [
    { 0: `${CORE} 1-20 g20`, 5: `${CORE} g20` },
    ["outage 5- [20] heads 20 links 1-20", "no-gateway 5- [20]"],
  ],
  "a source that shows no networks, and a mesh that never had a gateway, miss none": [{
    0: `${CORE} hna`,
    5: `${CORE} g3`,
    10: CORE,
  }, []],
  "a link is missed while the way round costs three times as much, for a week at most": [
    {
      0: "@1 1-2 2-3:2 3-1",
      60: "@1 2-3:2 3-1",
      70: "@1 1-2 2-3:2 3-1",
      300: "@1 2-3:2 3-1",
      [WEEK + 300]: "@1 2-3:2 3-1",
    },
    ["link-lost 60-70 [1 2] links 1-2", `link-lost 300-${WEEK + 300} [1 2] links 1-2`],
  ],
  "a link with a short way round, one that carried no route and one that did not last are not missed": [
    { 0: "@1 1-2 2-3 3-1 3-4:9 4-1:9", 60: "@1 2-3 3-1 3-4:9 4-1:9 2-4", 70: "@1 2-3 3-1 4-1:9" },
    [],
  ],
  "a link is missed when its router returns without it": [
    { 0: `${CORE} 1-20 4-20:5`, 60: CORE, 70: `${CORE} 4-20:5` },
    ["outage 60-70 [20] heads 20 links 1-20 4-20", "link-lost 70- [1 20] links 1-20"],
  ],
};

const dumpsOf = (crawls) => Object.entries(crawls).map(([n, words]) => sketch(Number(n), words));

for (const [name, [crawls, incidents]] of Object.entries(CASES)) {
  Deno.test(name, async () => {
    const dumps = dumpsOf(crawls);
    using forwards = await historyOf(dumps, { force: true });
    using backwards = await historyOf(dumps.toReversed(), { force: true });
    assert.deepEqual(forwards.incidents().map(gist), incidents);
    assert.deepEqual([backwards.incidents(), backwards.told()], [forwards.incidents(), forwards.told()]);
  });
}

const eventsOf = (h) =>
  h.history.eventsSince(0).map(({ time, ...event }) =>
    short([(Date.parse(time) - minute(0)) / 60_000, ...Object.values(event)].join(" "))
  );

Deno.test("the routers of a blackout are not gone and keep their links and availability, also those of its first stage", async () => {
  using h = await historyOf(
    dumpsOf({ 0: "@1 1-2 1-3 3-4:2 3-5 1-6", 5: "@1 1-3 3-4 3-5 1-6", 6: "@1 1-6", 60: "@1 1-6" }),
  );
  const { routers, links, past } = h.history.mesh();
  assert.deepEqual(
    Array.from(routers.values(), ({ id, state }) => [state, past.availability(id)]),
    Array(6).fill(["unvisited", 1]),
  );
  assert.deepEqual([eventsOf(h), links.map(({ cost }) => cost)], [["5 blackout"], [1, 1, 1, 2, 1]]);
});

Deno.test("a merge has the same outages as a history, and its islands stay islands", async () => {
  const dumps = dumpsOf({ 0: `${CORE} 1-20 4-23 ${TOWER} 30-31`, 60: `${CORE} ${TOWER} 30-31` });
  using h = await historyOf(dumps);
  const [ours, theirs] = [h.history.mesh(), meshOf(merged(...dumps))];
  const extents = (mesh) => outagesOf(mesh).map(({ incident: _, ...outage }) => outage);
  assert.deepEqual([extents(theirs), theirs.routers], [extents(ours), ours.routers]);
  assert.deepEqual([20, 30].map((n) => ours.routers.get(ip(n)).state), ["gone", "unvisited"]);
});

Deno.test("a router that is lost in one family keeps its state and its id; lost in both, it is one outage", async () => {
  const box = { hostname: "box", interfaces: [iface("eth0", [ip(9), ip("x9")])] };
  const [four, six] = ["@1 1-2 1-3 1-4", "@x1 x1-x2 x1-x3 x1-x4"];
  using h = await historyOf([
    sketch(0, `${four} 2-9 ${six} x2-x9`, { 9: box, x9: box }),
    sketch(10, `${four} ${six} x2-x9`),
  ]);
  const { id, state } = h.history.mesh().byAddress.get(ip("x9"));
  assert.deepEqual([short(id), state, h.incidents().map(gist)], ["9", "ok", [
    "outage 10- [9] heads 9 links 2-9 IPv4",
  ]]);
  await h.add(sketch(20, six));
  assert.deepEqual(h.incidents().map(gist), ["outage 10- [9] heads 9 links 2-9 x2-9"]);
  await h.add(sketch(30, `${four} 2-9 ${six} x2-x9`));
  assert.deepEqual(eventsOf(h), ["10 went 9 4", "20 went 9", "30 returned 9"]);
});

Deno.test("a router has moved when one with its name comes at its neighbour just as it goes, and nothing says otherwise", async () => {
  const named = (hostname, mac) => ({ hostname, interfaces: mac ? [iface("eth0", [], { mac })] : [] });
  const after = async (later, { mac, twin } = {}) => {
    using h = await historyOf([
      sketch(0, `${CORE} 2-30`, { 30: named("mill", mac), ...twin && { 5: named("mill") } }),
      ...later,
    ]);
    return eventsOf(h).map((line) => line.split(" ")[1]).join();
  };
  assert.deepEqual([
    await after([sketch(9, `${CORE} 2-31`, { 31: named("mill") })]),
    await after([sketch(9, `${CORE} 2-31`), sketch(20, `${CORE} 2-31`, { 31: named("mill") })]),
    await after([sketch(9, `${CORE} 3-31`, { 31: named("mill") })]),
    await after([sketch(5, CORE), sketch(9, `${CORE} 2-31`, { 31: named("mill") })]),
    await after([sketch(9, `${CORE} 2-31`, { 31: named("mill") })], { twin: true }),
    await after([sketch(9, `${CORE} 2-31`, { 31: named("mill", "02:00:00:00:00:02") })], {
      mac: "02:00:00:00:00:01",
    }),
  ], ["moved", "moved", ...Array(4).fill("went,came")]);
});

Deno.test("what a router announces is a fact, but not what it takes with it when it goes", async () => {
  using h = await historyOf(
    dumpsOf({ 0: `${CORE} 1-20 g3 g20`, 5: `${CORE} 1-20`, 9: `${CORE} g4 g20`, 20: `${CORE} 1-20 g4 g20` }),
  );
  assert.deepEqual(eventsOf(h), [
    "9 went 20",
    "9 changed 3 network 0.0.0.0/0 ",
    "9 changed 4 network  0.0.0.0/0",
    "20 returned 20",
  ]);
});

Deno.test("a reboot moves the time of boot by more than clocks and rounding explain", () => {
  const rebooted = ([before, elapsed, after]) =>
    hasRebooted({ seconds: before, time: 0 }, { seconds: after, time: elapsed * 1000 });
  assert.deepEqual([[100, 21_600, 190], [9000, 60, 31], [5000, 86_400, 80_001]].map(rebooted), [
    true,
    true,
    true,
  ]);
  const steady = [[100, 21_600, 21_500], [7, 86_400, 85_001], [3600, 6000, 7200], [86_400, 80_000, 86_400], [
    900_001,
    86_400,
    950_001,
  ]];
  assert.deepEqual(steady.map(rebooted), Array(5).fill(false));
});
