/** Which router is which, in merges and histories alike. */
import assert from "node:assert/strict";
import { meshOf } from "../../../core/mesh/build.ts";
import { DAY } from "../../../core/model/types.ts";
import { examine } from "../../../views/check/mod.ts";
import { iface } from "../../helpers/dumps.ts";
import { historyOf, merged } from "../../helpers/histories.ts";
import { gist, ip, short, sketch } from "../../helpers/sketches.ts";

const box = (hostname, ...macs) => ({
  hostname,
  interfaces: macs.map((mac, n) =>
    iface(`eth${n}`, [], { mac: mac.replace(/(..)(..)/, "$1:00:5e:00:53:$2") })
  ),
});
const [BARN, FAR] = [box("barn", "0003"), box("far", "0005")];

/** Each crawl is the words of a `sketch`, its records, and perhaps an alias as `[main, alias]`. They are a day apart. */
function nights(crawls) {
  return crawls.map(([words, records, [main, alias] = []], day) => {
    const dump = sketch(day * 1440, `@1 1-6 1-7 1-8 ${words}`, records);
    if (main) dump.topology.aliases = { [ip(main)]: [ip(alias)] };
    return dump;
  });
}

/** The named routers, which must be the same in a merge and in a history of either order, and what that tells. */
async function outcome(...crawls) {
  const dumps = nights(crawls);
  using h = await historyOf(dumps);
  using backwards = await historyOf(dumps.toReversed());
  const mesh = h.history.mesh();
  const [routers, ...others] = [mesh, backwards.history.mesh(), meshOf(merged(...dumps))].map(({ routers }) =>
    [...routers.values()].filter(({ hostname }) => hostname).map(({ id, hostname, state }) =>
      short(`${id} ${hostname} ${state}`)
    )
  );
  assert.deepEqual([...others, backwards.told()], [routers, routers, h.told()]);
  const { findings } = examine(mesh, { only: ["duplicate-address"], now: new Date(mesh.past.time) });
  return {
    routers,
    events: h.told().map(short).filter((line) => !line.includes("changed")),
    incidents: h.incidents().map(gist),
    clashes: findings.map(({ message, evidence }) =>
      short([message, ...evidence].join("; ")).replaceAll("00:00:5e:00:53:", "")
    ),
  };
}

Deno.test("a router whose main address another claims stays in the list, and that is a duplicate address", async () => {
  for (const far of ["1-4 4-5", "2-5"]) {
    const { routers, events, clashes } = await outcome(
      [`1-2 ${far}`, { 5: FAR }],
      [`1-2 2-3 ${far}`, { 3: BARN, 5: FAR }, [3, 5]],
    );
    assert.deepEqual([routers, events], [["3 barn ok", "5 far ok"], ["1 came 3"]]);
    assert.match(clashes.join(), /^5 is on 2 routers; 3 \(barn\): .*MAC 03; 5 \(far\): .*MAC 05$/);
  }
});

Deno.test("once it has lost its links it is gone, and no part of the claimant", async () => {
  const both = ["1-2 2-3 1-5", { 3: BARN, 5: FAR }];
  assert.deepEqual(await outcome(both, ["1-2 2-3", { 3: BARN }, [3, 5]]), {
    routers: ["3 barn ok", "5 far gone"],
    events: ["1 went 5"],
    incidents: ["outage 1440- [5] heads 5 links 1-5"],
    clashes: [],
  });
});

Deno.test("a restart under another main address is one router, also while the old rows linger", async () => {
  for (const [words, records] of [["1-2 2-30", { 30: BARN }], ["1-2 2-3 2-30", { 3: BARN, 30: BARN }]]) {
    const { routers, incidents, clashes } = await outcome(
      ["1-2 2-3", { 3: BARN }],
      [words, records, [30, 3]],
      ["1-2 2-30", { 30: BARN }, [30, 3]],
    );
    assert.deepEqual([routers, incidents, clashes], [["30 barn ok"], [], []]);
  }
  const [dump] = nights([["1-2 2-30", {}, [30, 3]]]);
  dump.topology.links.push({ lastHop: ip(3), destination: ip(2), lq: 1, nlq: 1, cost: 1 });
  assert.equal(meshOf(dump).byAddress.get(ip(3)).id, ip(30));
});

const inTurn = (...visits) => outcome(...visits.map((facts) => ["1-3", { 3: facts }]));
const running = (facts, days) => ({ ...facts, uptime: days * DAY / 1000 + 7 });

Deno.test("two boxes that answer on one address in turn are a duplicate address, and have not rebooted", async () => {
  const { events, clashes } = await inTurn(running(BARN, 40), running(FAR, 0.5), running(BARN, 42));
  assert.deepEqual(events, []);
  assert.match(
    clashes.join(),
    /^two routers answer on 3 in turn; barn, MAC 03, last at .*; far, MAC 05, last at /,
  );
  // A copied configuration; and firmware that shows neither MACs nor an uptime.
  const clone = await inTurn(running(BARN, 40), running(box("barn", "0009"), 9), running(BARN, 42));
  const bare = await inTurn(...["barn", "far", "barn", "far"].map((name) => box(name)));
  assert.deepEqual([clone.events, clone.clashes.length, bare.clashes.length], [[], 1, 1]);
});

Deno.test("a replaced box, a spare that stood in, a name that is changed back and an old clash are no clash", async () => {
  const stories = [
    [running(BARN, 40), running(FAR, 0.5), running(FAR, 1.5)],
    [running(BARN, 40), running(FAR, 0.5), running(BARN, 0.5)],
    [running(BARN, 40), running({ ...BARN, hostname: "shed" }, 41), running(BARN, 42)],
    [
      running(BARN, 40),
      running(FAR, 9),
      ...[42, 43, 44, 45, 46, 47, 48, 49].map((days) => running(BARN, days)),
    ],
  ];
  for (const visits of stories) assert.deepEqual((await inTurn(...visits)).clashes, []);
});

Deno.test("a router that is renamed and restarted has rebooted", async () => {
  const { events } = await inTurn(running(BARN, 40), running({ ...BARN, hostname: "shed" }, 0.5));
  assert.deepEqual(events, ["1 rebooted 3"]);
});

Deno.test("an upgrade may change the address and a made-up MAC, but boxes with other factory MACs are two", async () => {
  const after = async (...macs) =>
    (await outcome(["1-2 2-3", { 3: box("mill", "0001", "0002") }], ["1-2"], ["1-2 1-30", {
      30: box("mill", ...macs),
    }])).routers;
  assert.deepEqual(await after("0001", "0299"), ["30 mill ok"]);
  assert.deepEqual(await after("0001", "0099"), ["3 mill gone", "30 mill ok"]);
});

Deno.test("a router that gets an old address back leaves no ghost", async () => {
  for (const places of [[3, 30, 3], [3, 30, 3, 30], [3, 30, 31, 3], [3, 0, 30, 0, 3, 0, 3]]) {
    // Each address has another neighbour.
    const { routers, incidents } = await outcome(
      ...places.map((n) => n ? [`${6 + n % 3 + Number(n > 3)}-${n}`, { [n]: BARN }] : [""]),
    );
    assert.deepEqual(routers, [`${places.at(-1)} barn ok`]);
    assert.equal(incidents.length, places.filter((n) => !n).length);
  }
  const nameOnly = await outcome(...[3, 30, 3].map((n) => [`1-${n}`, { [n]: box("barn") }]));
  assert.deepEqual([nameOnly.routers, nameOnly.events], [["3 barn ok"], ["1 moved 30 3", "2 moved 3 30"]]);
});

Deno.test("a clone that was there beside the original is gone when it leaves", async () => {
  const alone = ["1-3", { 3: BARN }];
  const { routers } = await outcome(alone, ["1-3 1-30", { 3: BARN, 30: BARN }], alone);
  assert.deepEqual(routers, ["3 barn ok", "30 barn gone"]);
});
