import assert from "node:assert/strict";
import { meshOf } from "../../../core/mesh/build.ts";
import { History } from "../../../monitor/history/mod.ts";
import { alertMessage } from "../../../views/alerts.ts";
import { parseAcceptances } from "../../../views/check/accept.ts";
import { isAccepted } from "../../../views/check/accepted_alerts.ts";
import { RULES } from "../../../views/check/mod.ts";
import { historyOf } from "../../helpers/histories.ts";
import { gist, ip, sketch } from "../../helpers/sketches.ts";
import { times, watching } from "../../helpers/watching.ts";

const REST = "@1 1-5 1-6 1-7 1-8";
const WHOLE = `${REST} 1-2 2-3 3-4`;
const [GONE, BACK] = ["2 is gone, and 2 routers behind it", "2 is back, and 2 routers with it"];

async function messagesOf(script, options) {
  using h = await historyOf();
  return (await watching(h, options).play(...script)).messages;
}

Deno.test("an incident is told once it has lasted, and its end at once; a single missed round is no news", async () => {
  using h = await historyOf();
  const { messages, bodies } = await watching(h).play(
    WHOLE,
    REST,
    WHOLE,
    WHOLE,
    WHOLE,
    REST,
    REST,
    REST,
    WHOLE,
    WHOLE,
  );
  assert.deepEqual(messages, [`6 ${GONE}`, `8 ${BACK}`]);
  assert.deepEqual(
    bodies.map(({ events, incidents }) => [events.map(({ event }) => event).join(), incidents.map(gist)]),
    [
      ["went,went,went", ["outage 5- [2 3 4] heads 2 links 1-2"]],
      ["returned,returned,returned", ["outage 5-8 [2 3 4] heads 2 links 1-2"]],
    ],
  );
  assert.deepEqual(bodies[1].incidents[0], {
    ...h.incidents()[1],
    message: `${ip(2)} is gone, and 2 routers behind it`,
  });
});

Deno.test("a change of its routers is told when that has lasted, and not while they return one by one", async () => {
  const some = `${REST} 1-2`;
  assert.deepEqual(await messagesOf([WHOLE, REST, REST, some, WHOLE]), [`2 ${GONE}`, `4 ${BACK}`]);
  assert.deepEqual(await messagesOf([WHOLE, REST, REST, some, some, some, WHOLE]), [
    `2 ${GONE}`,
    "4 3 is gone, and 1 router behind it",
    "6 3 is back, and 1 router with it",
  ]);
});

Deno.test("an outage that was told, and turns out to be the start of a blackout, ends with that message", async () => {
  using h = await historyOf();
  const { bodies } = await watching(h).play(WHOLE, REST, REST, "@1 1-8", "@1 1-8", "@1 1-8");
  assert.deepEqual(
    bodies.map(({ incidents }) => incidents.map(({ kind, until }) => `${kind} ${until ? "over" : "open"}`)),
    [
      ["outage open"],
      ["outage over", "blackout open"],
    ],
  );
});

Deno.test("from a router's third outage in a day one message says that it flaps, and the next that it has settled", async () => {
  const flaps = [WHOLE, ...times(5, [REST, REST, WHOLE, WHOLE, WHOLE]).flat()];
  const told = [
    `2 ${GONE}`,
    `3 ${BACK}`,
    `7 ${GONE}`,
    `8 ${BACK}`,
    `12 ${GONE}. It flaps: the next message comes when it has stayed up, or away, for an hour`,
  ];
  assert.deepEqual(await messagesOf([...flaps, ...times(70, WHOLE)]), [
    ...told,
    `83 ${BACK}. It has stayed up for an hour`,
  ]);
  assert.deepEqual(await messagesOf([...flaps, ...times(70, REST), WHOLE]), [
    ...told,
    `86 ${GONE}. It has stayed away for an hour`,
    `96 ${BACK}`,
  ]);
});

Deno.test("what the operator has accepted is not told, and neither is its end", async () => {
  const accept = parseAcceptances(`router-gone ${ip(8)}\nno-gateway`, RULES.map(({ name }) => name));
  const without = "@1 1-5 1-6 1-7 hna";
  const script = [`${REST} g8`, without, without, "@1 1-5 1-6", "@1 1-5 1-6", `${REST} g8`];
  assert.deepEqual(
    await messagesOf(script, { isAccepted: (alert, mesh) => isAccepted(alert, mesh, { accept }) }),
    ["4 7 is gone", "5 7 is back"],
  );
});

Deno.test("a dead webhook is tried again", async () => {
  using h = await historyOf();
  const { messages, failures } = await watching(h, { refuse: (now) => now < 4 }).play(
    WHOLE,
    ...times(5, REST),
  );
  assert.deepEqual([messages, failures.join()], [[`4 ${GONE}`], ",,,webhook,webhook,"]);
});

Deno.test("an outage that is over before the webhook is back is still told, unless that takes a day", async () => {
  const script = [WHOLE, REST, REST, REST, WHOLE, WHOLE, WHOLE];
  assert.deepEqual(await messagesOf(script, { refuse: (now) => now < 5 }), [`5 ${GONE}\n${BACK}`]);
  using h = await historyOf();
  await watching(h, { refuse: () => true }).play(...script);
  const { messages, failures } = await watching(h, { from: 1500 }).play(WHOLE, WHOLE);
  assert.deepEqual([messages, failures], [[], ["", ""]]);
});

Deno.test("a first start by a clock that was ahead silences nothing", async () => {
  using h = await historyOf();
  await watching(h, { from: 9000 }).play(WHOLE);
  assert.deepEqual((await watching(h).play(WHOLE, REST, REST)).messages, [`2 ${GONE}`]);
});

Deno.test("an outage with two heads flaps as one with one does", async () => {
  const ring = `${REST} 5-2 2-3 3-6`;
  const messages = await messagesOf([ring, ...times(5, [REST, REST, ring, ring, ring]).flat()]);
  assert.deepEqual(messages.map((line) => line.includes("It flaps")), [false, false, false, false, true]);
});

Deno.test("a restart repeats nothing, each webhook is told once, and who was gone before the first start is no news", async () => {
  using h = await historyOf([sketch(-20, `${WHOLE} 1-9`), sketch(-10, WHOLE)]);
  const told = async (audience, from, script) =>
    (await watching(h, { audience, from }).play(...script)).messages;
  assert.deepEqual(await told("a", 0, [WHOLE, REST, REST]), [`2 ${GONE}`]);
  assert.deepEqual(await told("b", 3, [REST, REST, WHOLE]), [`5 ${BACK}`]);
  assert.deepEqual([await told("a", 6, [WHOLE]), await told("a", 7, [WHOLE])], [[`6 ${BACK}`], []]);
});

Deno.test("two that watch for one webhook tell it once, and hold no lock while they send", async () => {
  using h = await historyOf();
  await History.using(h.path, { access: "write" }, async (history) => {
    const [sending, sent] = [Promise.withResolvers(), Promise.withResolvers()];
    const first = watching(h, { audiences: [{ id: "hook", send: () => (sending.resolve(), sent.promise) }] });
    const second = watching({ history }, { from: 2.1 });
    await first.play(WHOLE, REST);
    await Promise.all([first.round(REST), sending.promise]);
    await second.play(REST);
    sent.resolve();
    await first.watcher.idle();
    await second.play(REST, WHOLE);
    assert.deepEqual([second.messages, second.failures.join("")], [[`4.1 ${BACK}`], ""]);
  });
});

const outage = (n) => ({
  kind: "began",
  replaced: [],
  incident: { kind: "outage", since: "2026-01-01T00:00:00Z", routers: [ip(n)], heads: [ip(n)], links: [] },
});

Deno.test("a router's name cannot mention or link anyone, nor can its reply", () => {
  const hostname = "<!channel> @all [a](http://x.example) www.example.org *b* #c :d:\n&";
  const mesh = meshOf(sketch(0, "1-2", { 1: { hostname } }));
  assert.match(alertMessage([outage(1)], mesh).text, /^[\w ․…-]+ is gone \(192\.0\.2\.1; since \S+\)$/);
  const blind = { ...outage(1), incident: { ...outage(1).incident, kind: "blind", cause: hostname } };
  assert.doesNotMatch(alertMessage([blind], mesh).text, /[@<[#\n]|:\/\/|\.[a-z]/);
});

Deno.test("a text has at most 2,000 characters, and counts what it leaves out", () => {
  const { text, incidents } = alertMessage(
    Array.from({ length: 200 }, (_, n) => outage(n)),
    meshOf(sketch(0, "1-2")),
  );
  const lines = text.split("\n");
  assert.deepEqual([text.length <= 2000, text.length > 1900, lines.at(-1), incidents.length], [
    true,
    true,
    `and ${201 - lines.length} more`,
    200,
  ]);
});
