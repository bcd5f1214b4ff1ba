import assert from "node:assert/strict";
import { meshOf } from "../../../core/mesh/build.ts";
import { FARM, historyOf, merged, night } from "../../helpers/histories.ts";

const location = { latitude: 10.5, longitude: 20.5 };
const named = (label) => (n) => ({ ...night(n), names: { [FARM]: label } });
const showing = (facts) => (n) => night(n, { records: { [FARM]: (record) => ({ ...record, ...facts }) } });
const [placed, withdrawn] = [named({ location }), named({ noLocation: true })];
const [shown, partial] = [showing({ location }), showing({ partial: true })];

const STORIES = {
  "latlon.js withdraws it": [[placed, withdrawn, named({ hostname: "farm" })], undefined],
  "latlon.js gives it again": [[placed, withdrawn, placed], location],
  "a later file says nothing of it": [[placed, named({ hostname: "farm" }), night], location],
  "the router no longer shows it": [[shown, night, partial], undefined],
  "a partial read sees that it is taken out": [
    [shown, showing({ partial: true, noLocation: true }), partial],
    undefined,
  ],
  "a partial read misses it": [[shown, partial], location],
};

for (const [story, [steps, expected]] of Object.entries(STORIES)) {
  Deno.test(`a position ${expected ? "stays on" : "leaves"} the map when ${story}`, async () => {
    const [first, ...rest] = steps.map((step, n) => step(n));
    for (const dump of [merged(first, ...rest), merged(first, merged(...rest))]) {
      assert.deepEqual(meshOf(dump).routers.get(FARM).location, expected);
    }
    for (const dumps of [[first, ...rest], [...rest, first]]) {
      using h = await historyOf(dumps);
      assert.deepEqual(h.history.mesh().routers.get(FARM).location, expected);
    }
  });
}
