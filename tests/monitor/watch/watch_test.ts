import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { meshOf } from "../../../core/mesh/build.ts";
import { NodeError } from "../../../core/model/errors.ts";
import { watch } from "../../../monitor/watch/mod.ts";
import { postWebhook } from "../../../monitor/watch/webhook.ts";
import { alertMessage } from "../../../views/alerts.ts";
import {
  at,
  BARN,
  FARM,
  historyOf,
  HUB,
  INN,
  MILL,
  night,
  SHED,
  TOWER,
  WELL,
} from "../../helpers/histories.ts";
import { reply, serve } from "../../helpers/routers.ts";
import { visitOptions } from "../../helpers/visits.ts";

const MINUTE = 60_000;
const OUT = [TOWER, FARM, BARN];

/**
 * Watches the mesh of `night` for some rounds, on a clock that never waits. `script` gives each round's `away`, or
 * null when the topology fails.
 */
async function rounds(
  h,
  script,
  { from = 0, visitEvery = 360 * MINUTE, refuse = () => false, audience = "", before = () => {} } = {},
) {
  const controller = new AbortController();
  const seen = { visits: [], messages: [], health: [] };
  let [now, round] = [at(0) + from * 5 * MINUTE, 0];
  const network = (host) => () => {
    if (host !== "127.0.0.1") seen.visits.push([round, host]);
    else if (!script[round]) return Promise.reject(new NodeError("unreachable", "connection refused"));
    const body = host === "127.0.0.1" ? night(0, { away: script[round] }).topology : night(0).nodes.get(host);
    return Promise.resolve({ status: 200, headers: new Map(), body: Buffer.from(JSON.stringify(body)) });
  };
  await watch({
    ...visitOptions({
      network,
      plugins: [{ name: "json", claims: () => true, read: async (node) => (await node.get("/")).json() }],
    }),
    sources: ["http://127.0.0.1/topology.json"],
    processes: 4,
    history: h.history,
    audience,
    every: 5 * MINUTE,
    visitEvery,
    signal: controller.signal,
    clock: {
      now: () => now,
      sleep(ms) {
        now += ms;
        if (++round === script.length) controller.abort();
        return Promise.resolve(before(round));
      },
    },
    notify(alerts, mesh) {
      if (refuse(round)) return Promise.reject(new Error("the webhook answered with status 500"));
      const { text, events } = alertMessage(alerts, mesh);
      seen.messages.push([round, text.replace(/ \(.*|:.*/g, ""), events.length]);
      return Promise.resolve();
    },
    onRound: ({ failures }) => seen.health.push(Object.keys(failures).join()),
  });
  return seen;
}

const quiet = (count) => Array(count).fill([]);

Deno.test("each router is visited once a period, spread evenly", async () => {
  using h = await historyOf();
  const { visits } = await rounds(h, quiet(36), { visitEvery: 40 * MINUTE });
  assert.equal(visits.filter(([round]) => round === 0).length, 8);
  assert.deepEqual(
    visits.filter(([round]) => round >= 12).map(([round]) => round),
    Array.from({ length: 24 }, (_, n) => n + 12),
  );
  const turns = visits.filter(([round, host]) => round > 0 && host === MILL).map(([round]) => round);
  assert.deepEqual(turns.slice(1).map((round, n) => round - turns[n]), [8, 8, 8]);
});

Deno.test("a router is visited at once when it comes or returns, and not after a blackout", async () => {
  using h = await historyOf();
  const { visits } = await rounds(h, [[WELL], [], [SHED], [], [...OUT, MILL, INN], []]);
  assert.deepEqual(visits.filter(([round]) => round > 0), [[1, WELL], [3, SHED]]);
});

Deno.test("an outage is one message after two rounds, and one when all are back; a single missed round is none", async () => {
  using h = await historyOf();
  const { messages } = await rounds(h, [[], [SHED], [], [FARM, BARN], OUT, OUT, OUT, [FARM, BARN], [], []]);
  assert.deepEqual(messages, [[5, "tower is gone, and 2 routers behind it", 3], [
    8,
    "tower is back, and 2 routers with it",
    3,
  ]]);
});

Deno.test("routers that die and return in stages are one message each way", async () => {
  using h = await historyOf();
  const stages = [[BARN], [FARM, BARN], OUT];
  const { messages } = await rounds(h, [[], ...stages, OUT, ...stages.toReversed(), [], []]);
  assert.deepEqual(messages.map(([, text]) => text), [
    "tower is gone, and 2 routers behind it",
    "tower is back, and 2 routers with it",
  ]);
});

Deno.test("a router that returns during a blackout is visited once", async () => {
  using h = await historyOf();
  const dark = [...OUT, MILL, INN];
  const { visits } = await rounds(h, [[], [SHED], dark, dark, dark]);
  assert.deepEqual(visits.filter(([round]) => round > 0), [[2, SHED]]);
});

Deno.test("another writer's crawl is no second round, and one from the future hides nothing", async () => {
  using h = await historyOf([night(30)]);
  const before = (round) => round === 1 && h.add(night(4.9 / 1440, { away: [SHED] }));
  const { messages } = await rounds(h, [[], [SHED], [], [INN], [INN]], { before });
  assert.deepEqual(messages, [[4, "inn is gone", 1]]);
});

Deno.test("each webhook is told once, whatever the others have been told", async () => {
  using h = await historyOf();
  const told = async (audience, from, script) =>
    (await rounds(h, script, { audience, from })).messages.map(([, text]) => text);
  assert.deepEqual(await told("a", 0, [[], [SHED], [SHED]]), ["shed is gone"]);
  assert.deepEqual(await told("b", 3, [[SHED], []]), ["shed is back"]);
  assert.deepEqual(await told("a", 5, [[]]), ["shed is back"]);
  assert.deepEqual(await told("a", 6, [[]]), []);
});

Deno.test("a router that stays away does not hold back the news of the others", async () => {
  using h = await historyOf();
  const { messages } = await rounds(h, [[], OUT, OUT, [BARN], [BARN], [BARN], []]);
  assert.deepEqual(messages.slice(1), [[4, "tower is back, and 1 router with it", 2], [
    6,
    "barn is back",
    1,
  ]]);
});

Deno.test("a blackout is one message, and makes nobody gone", async () => {
  using h = await historyOf();
  const dark = [...OUT, MILL, INN];
  const { messages } = await rounds(h, [[], dark, dark, dark, dark, []]);
  assert.deepEqual(messages, [[2, "Blackout", 1], [5, "The blackout is over", 0]]);
});

Deno.test("a topology without any link is a blackout too", async () => {
  using h = await historyOf();
  const alone = [HUB, ...OUT];
  const { messages, health } = await rounds(h, [[], alone, alone, alone, []]);
  assert.deepEqual(messages, [[2, "Blackout", 1], [4, "The blackout is over", 0]]);
  assert.deepEqual([health, h.told()], [["", "topology", "topology", "topology", ""], ["0 blackout"]]);
});

Deno.test("a restart neither visits everyone again nor repeats an alert, and who was gone before the first is no news", async () => {
  using h = await historyOf([night(-2), night(-1, { away: [SHED] })]);
  const first = await rounds(h, [[SHED], [SHED, ...OUT], [SHED, ...OUT]]);
  const second = await rounds(h, [[SHED, ...OUT], [SHED, ...OUT], [SHED]], { from: 3 });
  assert.deepEqual([first.messages.length, second.messages], [1, [[
    2,
    "tower is back, and 2 routers with it",
    3,
  ]]]);
  assert.deepEqual([first.visits, second.visits.filter(([round]) => round < 2)], [[], []]);
});

Deno.test("a failed topology makes no router gone, and a dead webhook is tried again", async () => {
  using h = await historyOf();
  const { messages, health } = await rounds(h, [[], null, null, [SHED], [SHED], [SHED]], {
    refuse: (round) => round === 4,
  });
  assert.deepEqual([health, messages], [["", "topology", "topology", "", "webhook", ""], [[
    5,
    "shed is gone",
    1,
  ]]]);
});

Deno.test("while the disk is full no router is asked twice, and its visit is stored later", async () => {
  using h = await historyOf();
  let failures = 2;
  const { add } = h.history;
  h.history.add = (...args) =>
    failures-- > 0 ? Promise.reject(new Error("no space")) : add.apply(h.history, args);
  const { visits, health } = await rounds(h, quiet(3));
  assert.deepEqual([visits.length, health, h.history.mesh().routers.get(HUB).state], [8, [
    "history",
    "history",
    "",
  ], "ok"]);
});

Deno.test("a router's name cannot mention or link anyone", () => {
  const hostname = "<!channel> @all [a](http://x.example) www.example.org *b* #c :d:\n&";
  const mesh = meshOf(night(0, { records: { [HUB]: (record) => ({ ...record, hostname }) } }));
  const { text } = alertMessage([{ kind: "back", routers: [HUB], missing: [], events: [] }], mesh);
  assert.match(text, /^[\w ․…-]+ is back \(192\.0\.2\.1\)$/);
});

Deno.test("a stop does not cut off a message that is under way", async () => {
  const controller = new AbortController();
  await using hooks = await serve([() => (controller.abort(), reply("ok"))]);
  await assert.doesNotReject(postWebhook(new URL(hooks.hosts[0].url), {}, controller));
});

Deno.test("a webhook gets JSON, and its failure does not name the URL", async () => {
  await using hooks = await serve([() => reply("ok"), () => reply("", { status: 500 }), null]);
  const [good, bad, dead] = hooks.hosts.map(({ url }) => () =>
    postWebhook(new URL(`${url}/SECRET`), { text: "ä" })
  );
  await good();
  assert.equal(Buffer.from(hooks.hosts[0].asked[0].body, "latin1").toString(), '{"text":"ä"}');
  await assert.rejects(bad, { message: "the webhook answered with status 500" });
  await assert.rejects(dead, { message: "the webhook cannot be reached (ECONNREFUSED)" });
});
