import assert from "node:assert/strict";
import { lookOf } from "../../../web/page/looks.ts";
import { join } from "../../../web/page/mesh.ts";
import { dataOf, dumpOf, read } from "../meshes.ts";

/** The looks in a mesh that has a router of each of these firmwares. */
async function looksOf(firmwares) {
  const records = firmwares.map((firmware, place) => [`192.0.2.${place + 1}`, read({ firmware })]);
  const { nodes } = join(await dataOf(dumpOf([], Object.fromEntries(records))));
  return nodes.map((node) => lookOf(node, "firmware"));
}

Deno.test("a firmware has one look, whatever its release and whoever else is in the mesh", async () => {
  const [old, recent] = [{ type: "Backfire", version: "OpenWrt 18.06.4" }, {
    type: "LuCI",
    version: "OpenWrt 23.05.5",
  }];
  const [aredn, own] = [{ type: "AREDN", version: "3.25.5.1" }, { type: "Homebrew" }];
  const first = await looksOf([old, aredn, own]);
  assert.deepEqual(
    (await looksOf([own, own, aredn, aredn, recent])).slice(1).filter((_, place) => place !== 1).reverse(),
    first,
  );
  assert.equal(new Set(first.map(({ colour, corners }) => colour + corners)).size, 3);
});
