import assert from "node:assert/strict";
import { join } from "../../../web/page/mesh.ts";
import { toCsv } from "../../../web/page/table/csv.ts";
import { dataOf, dumpOf, read } from "../meshes.ts";

async function rowOf(facts) {
  const { nodes } = join(await dataOf(dumpOf([], { "192.0.2.1": read(facts) })));
  return toCsv(nodes).split("\r\n")[1];
}

Deno.test("no name that a router chooses becomes a formula, and commas and quotes stay in their cell", async () => {
  const cells = {
    "=1+1": "'=1+1",
    " @SUM(A1)": "' @SUM(A1)",
    "-2+3": "'-2+3",
    "a;=1+1": `"a;'=1+1"`,
    'Café "Hill", roof': '"Café ""Hill"", roof"',
  };
  for (const [hostname, cell] of Object.entries(cells)) {
    assert.ok((await rowOf({ hostname })).startsWith(`192.0.2.1,${cell},ok,`), hostname);
  }
});

Deno.test("a place in the south-west stays two numbers", async () => {
  assert.match(
    await rowOf({ location: { latitude: -34.6, longitude: -58.4 } }),
    /,-34\.6,-58\.4,2026-12-20T05:00:00Z$/,
  );
});
