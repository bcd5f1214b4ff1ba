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
