import assert from "node:assert/strict";
import { MINUTE } from "../../../core/model/types.ts";
import { parseRegister } from "../../../core/register/mod.ts";
import { shown } from "../../../monitor/shown.ts";
import { ownerMessage } from "../../../views/alerts.ts";
import { historyOf } from "../../helpers/histories.ts";
import { ip, short } from "../../helpers/sketches.ts";
import { times, watching } from "../../helpers/watching.ts";

const REST = "@1 1-5 1-6 1-7 1-8 1-9";
const WHOLE = `${REST} 1-2 2-3 3-4 2-10`;
const OWNERS = { 2: "ann", 3: "bob", 4: "bob", 10: "cy", 5: "dan" };
const REGISTER = parseRegister(
  `address,notify\n${Object.entries(OWNERS).map(([n, name]) => `${ip(n)},${name}@example.org`).join("\n")}`,
  assert.fail,
);

/** As `watching`, with what each owner is sent after three minutes in `mail`. */
function withOwners(h, { isDead = () => false, ...options } = {}) {
  const send = (receiver, alerts, isOwn) => {
    const name = /:(\w+)/.exec(receiver)[1];
    if (isDead(name, w.minute)) return Promise.reject(new Error("no answer"));
    const { text } = ownerMessage(alerts, shown(w.watcher.mesh(), { register: REGISTER }), { isOwn });
    w.mail.push(short(`${w.minute} ${name}: ${text.replace(/ \(.*?\)/g, "")}`));
    return Promise.resolve();
  };
  const w = Object.assign(
    watching(h, { owners: { after: 3 * MINUTE, register: () => REGISTER, send }, ...options }),
    { mail: [] },
  );
  return w;
}

Deno.test("each owner hears once of an outage, with its cause, and once when their own routers are back", async () => {
  using h = await historyOf();
  const { mail } = await withOwners(h).play(
    WHOLE,
    ...times(5, REST),
    ...times(5, `${REST} 1-2`),
    ...times(5, `${REST} 1-2 2-10`),
    WHOLE,
    WHOLE,
  );
  assert.deepEqual(mail, [
    "4 ann: Your router 2 is gone, and 3 routers behind it",
    "4 bob: Your routers 3 and 4 are cut off because 2 is gone, and 3 routers behind it",
    "4 cy: Your router 10 is cut off because 2 is gone, and 3 routers behind it",
    "6 ann: Your router 2 is back",
    "11 cy: Your router 10 is back",
    "16 bob: Your routers 3 and 4 are back",
  ]);
});

Deno.test("no owner hears of a short outage or a blackout", async () => {
  using h = await historyOf();
  const { mail, messages } = await withOwners(h).play(
    WHOLE,
    WHOLE,
    REST,
    REST,
    ...times(9, WHOLE),
    ...times(9, "@1 2-3"),
    WHOLE,
  );
  assert.deepEqual([mail, messages.length], [[], 4]);
});

Deno.test("a restart repeats nothing and loses no end, and a dead receiver delays no other", async () => {
  using h = await historyOf();
  const cut = `${REST} 1-2`;
  const first = await withOwners(h, { isDead: (name, minute) => name === "bob" && minute < 6 }).play(
    WHOLE,
    ...times(7, cut),
  );
  const second = await withOwners(h, { from: 8 }).play(cut, cut);
  const third = await withOwners(h, { from: 10 }).play(WHOLE, WHOLE);
  assert.deepEqual([first, second, third].map(({ mail }) => mail.map((line) => line.split(":")[0]).sort()), [
    ["4 cy", "6 bob"],
    [],
    ["10 bob", "10 cy"],
  ]);
  assert.deepEqual(first.failures.filter(Boolean), []);
});

Deno.test("an owner whose outage falls into parts hears of no part, and of the end when all are back", async () => {
  const fork = `${REST} 1-2 2-3 2-4`;
  for (const first of ["2-3", "2-4"]) {
    using h = await historyOf();
    const { mail } = await withOwners(h).play(
      fork,
      ...times(5, REST),
      ...times(5, `${REST} 1-2`),
      ...times(5, `${REST} 1-2 ${first}`),
      fork,
    );
    assert.deepEqual(mail.filter((line) => line.includes("bob")), [
      "4 bob: Your routers 3 and 4 are cut off because 2 is gone, and 2 routers behind it",
      "16 bob: Your routers 3 and 4 are back",
    ]);
  }
});
