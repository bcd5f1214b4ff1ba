import assert from "node:assert/strict";
import { tableOf } from "../../../web/page/time/spans.ts";

/** What A hears of B in five steps of 100. */
function tableWith(...absences) {
  const trace = { router: "A", peer: "B", gaps: [0, 1, 1, 1, 1], values: [1, 2, 3, 4, 5] };
  return tableOf(trace, { chronicle: { from: 0, step: 100, absences }, span: { from: 0, to: 500 } });
}

Deno.test("a line breaks where either end was gone, however briefly", () => {
  for (const router of ["A", "B"]) {
    assert.deepEqual(tableWith({ router, from: 130, to: 140 })[1], [1, 2, null, 3, 4, 5]);
  }
  assert.deepEqual(tableWith({ router: "C", from: 130, to: 140 })[1], [1, 2, 3, 4, 5]);
});

Deno.test("no value stands where its router was gone", () => {
  assert.deepEqual(tableWith({ router: "A", from: 150, to: 320 }), [[0, 100, 101, 320, 400], [
    1,
    2,
    null,
    4,
    5,
  ]]);
});
