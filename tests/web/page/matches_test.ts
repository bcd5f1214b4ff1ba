import assert from "node:assert/strict";
import { matchesOf } from "../../../web/page/matches.ts";
import { join } from "../../../web/page/mesh.ts";
import { dataOf, outageMesh } from "../meshes.ts";

Deno.test("a search knows channels, states, common names and a plugin's own facts", async () => {
  const mesh = join(await dataOf(outageMesh()));
  const found = {
    "channel 13": "gate,school",
    "Channel:13 sch": "school",
    "ch 1 gone": "hill,farm,barn",
    "channel 3": "",
    "aredn 2025 dish": "hill",
  };
  for (const [query, names] of Object.entries(found)) {
    assert.equal([...matchesOf(mesh, { query, bar: "" })].map(({ name }) => name).join(), names, query);
  }
});
