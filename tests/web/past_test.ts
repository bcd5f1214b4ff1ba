import assert from "node:assert/strict";
import { DAY } from "../../core/model/types.ts";
import { pageData } from "../../web/data/mod.ts";
import { chronicleOf } from "../../web/data/past.ts";
import { chainHistory, LAST_NIGHT } from "./histories.ts";

const [TOWER, HILL] = ["192.0.2.3", "192.0.2.5"];
const ago = (days: number) => LAST_NIGHT - days * DAY;

Deno.test("a file holds the last 30 days of every router, and a served page none", async () => {
  using made = await chainHistory();
  const { past } = await pageData(made.history.mesh());
  const { from, step, traces } = past.chronicle;
  assert.deepEqual([past.from, past.to, from], [ago(39), LAST_NIGHT, ago(30)]);
  const heard = (router, peer) =>
    traces.find((trace) => trace.reading === "quality" && trace.router === router && trace.peer === peer);
  const { gaps, values } = heard(HILL, TOWER);
  assert.deepEqual([values.length, values[0], values.at(-1)], [29, 80, 50]);
  assert.equal(from + gaps.reduce((sum, gap) => sum + gap) * step, LAST_NIGHT);
  assert.deepEqual(new Set(heard(TOWER, HILL).values), new Set([50]));
  assert.deepEqual(
    new Set(traces.map(({ reading }) => reading)),
    new Set(["quality", "load", "signal", "noise"]),
  );
  assert.equal((await pageData(made.history.mesh(), { round: "1" })).past.chronicle, undefined);
});

Deno.test("an absence is told also where it began before the stretch, or has not ended", async () => {
  using made = await chainHistory();
  const absences = (at, from, to) =>
    chronicleOf(made.history.mesh(at), { router: HILL, from, to }).absences.filter(({ router }) =>
      router === HILL
    ).map(({ from, to }) => [from, to]);
  assert.deepEqual(absences(LAST_NIGHT, ago(20), LAST_NIGHT), [[ago(10), ago(8)]]);
  assert.deepEqual(absences(LAST_NIGHT, ago(9), ago(7)), [[ago(9), ago(8)]]);
  assert.deepEqual(absences(LAST_NIGHT, ago(20), ago(15)), []);
  assert.deepEqual(absences(ago(9), ago(9.5), ago(9)), [[ago(9.5), ago(9)]]);
});
