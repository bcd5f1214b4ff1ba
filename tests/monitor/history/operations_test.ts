import assert from "node:assert/strict";
import fc from "fast-check";
import { DAY } from "../../../core/model/types.ts";
import { History } from "../../../monitor/history/mod.ts";
import { historyOf } from "../../helpers/histories.ts";
import { answersOf, seeded, stories } from "../../helpers/random_meshes.ts";
import { gist, ip, minute, sketch } from "../../helpers/sketches.ts";

const index = fc.nat(8);
const operation = fc.oneof(
  { weight: 5, arbitrary: fc.record({ add: fc.array(index, { minLength: 1, maxLength: 4 }) }) },
  fc.record({ thin: fc.constantFrom(3, 20) }),
  fc.record({ after: index }),
  fc.record({ between: fc.tuple(index, index) }),
  fc.record({ before: index }),
  fc.record({ forget: fc.constantFrom(2, 3, 5) }),
);

/** What the commands may keep or blur is left out: thinning the readings, and old age the last records and names. */
function exact(answers, { thinned, aged }) {
  const strip = (key, value) =>
    (thinned && ["forward", "reverse", "cost", "load"].includes(key)) ||
      (aged && ["firstSeen", "hostname", "record"].includes(key))
      ? undefined
      : value instanceof Map
      ? [...value]
      : value;
  return JSON.parse(JSON.stringify(
    answers.map(({ mesh, events, ...rest }, index) => ({
      ...rest,
      events: events?.filter(({ event, field }) => !aged || event !== "changed" || field === "network"),
      // Of visits that showed the same, thinning keeps the first and the last.
      routers: [...mesh.routers.values()].filter((router) => !aged || router.lastSeen).map((router) => ({
        ...router,
        state: aged ? router.state === "gone" : router.state,
        record: thinned && index < answers.length - 1 ? undefined : router.record,
      })),
    })),
    strip,
  ));
}

Deno.test("after any sequence of add, thin, prune and forget, a history answers as one of the remaining crawls does", async () => {
  await fc.assert(
    fc.asyncProperty(
      stories({ gaps: [1, 3, 1500, 11_000] }),
      fc.array(operation, { minLength: 4, maxLength: 9 }),
      async (story, operations) => {
        const dumps = story.map(({ dump }) => dump);
        const timeOf = (n) => Date.parse(dumps[n % dumps.length].time);
        const [kept, forgotten, blur] = [new Set(), new Set(), { thinned: false, aged: false }];
        using h = await historyOf([], { force: true });
        const prune = async (period) => {
          await h.history.prune(period, { backup: false });
          const isIn = (time) => time > (period.after ?? 0) && time < (period.before ?? Infinity);
          for (const dump of kept) if (isIn(Date.parse(dump.time))) kept.delete(dump);
        };
        for (const { add, thin, after, between, before, forget } of operations) {
          for (const n of add ?? []) await h.add(dumps[n % dumps.length]), kept.add(dumps[n % dumps.length]);
          if (thin) {
            blur.thinned = !!await h.history.thin(timeOf(dumps.length - 1) + thin * DAY) ||
              blur.thinned;
          }
          if (after !== undefined) await prune({ after: timeOf(after) });
          if (between) await prune({ after: timeOf(between[0]), before: timeOf(between[1]) });
          if (before !== undefined) await prune({ before: timeOf(before) }), blur.aged = true;
          if (forget) await h.history.forget([ip(forget)]), forgotten.add(ip(forget));
        }
        using fresh = await historyOf([], { force: true });
        for (const address of forgotten) await fresh.history.forget([address]);
        const remaining = dumps.filter((dump) => kept.has(dump));
        for (const dump of remaining) await fresh.add(dump);
        const [ours, theirs] = [h, fresh].map((each) => exact(answersOf(each, remaining), blur));
        assert.deepEqual(ours, theirs);
        assert.deepEqual(
          [...forgotten].filter((address) => JSON.stringify(ours).includes(`"${address}"`)),
          [],
        );
      },
    ),
    seeded(4, 30),
  );
});

Deno.test("those behind a forgotten router stay up, and old dumps bring back neither it nor an event", async () => {
  const dumps = [0, 60, 120].map((n) =>
    sketch(n, "@1 1-2 2-3 3-4 1-5", { 2: { hostname: "tower" }, 3: { peers: [{ address: ip(2) }] } })
  );
  using h = await historyOf(dumps.slice(0, 2));
  await h.history.forget([ip(2)]);
  assert.deepEqual([(await h.add(dumps[0])).isNew, (await h.add(dumps[2])).isNew], [false, true]);
  const { routers } = h.history.mesh();
  assert.deepEqual(
    Array.from(routers.values(), ({ id, inTopology, island }) => [id, inTopology, island]),
    [1, 3, 4, 5].map((n) => [ip(n), true, undefined]),
  );
  assert.deepEqual([h.told(), h.incidents(), routers.get(ip(3)).record.peers], [[], [], []]);
  await h.add({ ...dumps[0], time: new Date(Date.now() + 1000).toISOString(), nodes: new Map() });
  assert.deepEqual(h.history.eventsSince(0).map(({ event, node }) => [event, node]), [["came", ip(2)]]);
});

Deno.test("forgetting a router leaves what others have that merely equals its name or MAC", async () => {
  const radio = (mode, more) => ({
    interfaces: [{
      name: "wlan0",
      addresses: [],
      wlan: { mode, ssid: "OpenWrt", bssid: "02:00:00:00:00:01" },
      ...more,
    }],
  });
  const records = {
    1: { hostname: "OpenWrt", ...radio("AP", { mac: "02:00:00:00:00:01" }) },
    2: { model: "OpenWrt", ...radio("Ad_Hoc") },
  };
  using h = await historyOf([sketch(0, "1-2 2-3", records)]);
  const before = h.history.dump().nodes.get(ip(2));
  await h.history.forget([ip(1)]);
  assert.deepEqual([...h.history.dump().nodes], [[ip(2), before]]);
});

Deno.test("a lost link stays what it was when its costs are thinned and the crawls replayed", async () => {
  const costs = [[0, "1-2 2-3:0.5"], [10, "1-2 2-3:0.5"], [20, "2-3:2"], [30, "2-3:0.5"], [40, "2-3:0.5"], [
    9000,
    "2-3",
  ]];
  using h = await historyOf(costs.map(([n, words]) => sketch(n, `@1 3-1 ${words}`)));
  await h.history.thin(minute(9000));
  await h.add(sketch(-10, "@1 3-1 1-2 2-3"));
  assert.deepEqual(h.incidents().map(gist), ["link-lost 20- [1 2] links 1-2"]);
});

Deno.test("before more than half of the crawls go, a copy is saved that answers as the history did", async () => {
  const dumps = [0, 60, 120, 180].map((n) =>
    sketch(n, n === 60 ? "@1 1-2 1-4" : "@1 1-2 2-3 1-4", { 2: { load: n } })
  );
  using h = await historyOf(dumps);
  assert.equal((await h.history.prune({ after: minute(120) })).copy, undefined);
  const before = answersOf(h, dumps);
  const { copy, count } = await h.history.prune({ before: minute(100) });
  assert.deepEqual([count, h.history.mesh().routers.get(ip(2)).firstSeen], [2, dumps[0].time]);
  assert.deepEqual(
    await History.using(copy, { access: "read" }, (history) => answersOf({ history }, dumps)),
    before,
  );
});

Deno.test("a topology of another mesh is refused unless forced, and then can be taken out whole", async () => {
  const [dumps, other] = [[sketch(0, "1-2"), sketch(120, "1-2 x1-x2")], sketch(60, "8-9", { 8: {} })];
  using h = await historyOf(dumps);
  const before = answersOf(h, dumps);
  await assert.rejects(h.add(other), /shares no address.*--force/);
  await h.history.add((add) => add(other, { force: true }));
  await h.history.prune({ after: minute(0), before: minute(120) });
  assert.deepEqual(answersOf(h, dumps), before);
  await assert.rejects(h.add(other), /shares no address/);
});
