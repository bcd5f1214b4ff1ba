import assert from "node:assert/strict";
import { setImmediate as nextTurn } from "node:timers/promises";
import { runPool } from "../../../core/crawl/pool.ts";
import { ExhaustedError } from "../../../core/model/errors.ts";

const ITEMS = Array.from({ length: 50 }, (_, i) => i);

/** Runs the pool on a machine that has room for only so much work at once. */
async function run({ size, room }) {
  const done = [];
  let [active, peak] = [0, 0];
  await runPool(ITEMS, {
    size,
    async work(item) {
      await nextTurn();
      if (active >= room) throw new ExhaustedError("full");
      peak = Math.max(peak, ++active);
      for (let turn = 0; turn < 3; turn++) await nextTurn();
      active--;
      done.push(item);
    },
  });
  return { done: done.sort((a, b) => a - b), peak };
}

Deno.test("the pool does every item, and no more than its size at once", async () => {
  assert.deepEqual(await run({ size: 7, room: Infinity }), { done: ITEMS, peak: 7 });
});

Deno.test("the pool shrinks to what the machine can do, and fails when that is nothing", async () => {
  assert.deepEqual(await run({ size: 20, room: 3 }), { done: ITEMS, peak: 3 });
  await assert.rejects(run({ size: 20, room: 0 }), ExhaustedError);
});

Deno.test("those who step aside make room, up to a bound, and get their place back before newcomers", async () => {
  const begun = [];
  const heard = Promise.withResolvers();
  const pool = runPool(ITEMS, {
    size: 2,
    async work(item, { place }) {
      begun.push(item);
      if (item > 21) return;
      place.stepAside();
      await heard.promise;
      await place.take();
      begun.push(-1);
    },
  });
  await nextTurn();
  assert.equal(begun.length, 2 + 20);
  heard.resolve();
  await pool;
  assert.deepEqual(begun.slice(22), [...Array(22).fill(-1), ...ITEMS.slice(22)]);
});

Deno.test("a failure stops the pool, which rejects only when the other work has ended", async () => {
  const ended = [];
  const work = async (item, { signal }) => {
    if (item === 2) throw new Error("boom");
    await new Promise((resolve) => signal.addEventListener("abort", resolve));
    await nextTurn();
    ended.push(item);
  };
  await assert.rejects(runPool(ITEMS, { size: 3, work }), /boom/);
  assert.deepEqual(ended, [0, 1]);
});
