import assert from "node:assert/strict";
import { chainMesh, dumpOf, link, read, reportOf } from "../web/meshes.ts";
import { spotOf } from "./canvas.ts";
import { browserTest, chosen, reportTest, textsOf } from "./report_page.ts";
import { tileServer } from "./tile_server.ts";

const report = { placement: "coordinates" } as const;

browserTest("tiles are fetched for the map alone, of the mesh's own place, and credited", async (open) => {
  await using tiles = tileServer();
  const html = await reportOf(chainMesh(), {
    tiles: tiles.url,
    attribution: "<b>Hill</b> maps",
    placement: "links",
  });
  await open({ html, origins: [tiles.origin] }, async (page) => {
    assert.deepEqual(tiles.asked, []);
    await page.locator("label", { hasText: "Coordinates" }).click();
    await page.locator(".leaflet-tile-loaded").first().waitFor();
    for (const [z, x, y] of tiles.asked) {
      const [east, north] = [
        x / 2 ** z * 360 - 180,
        Math.atan(Math.sinh(Math.PI * (1 - y / 2 ** (z - 1)))) * 180 / Math.PI,
      ];
      assert.ok(Math.hypot(east - 16.32, north - 48.2) < 0.1, `${z}/${x}/${y}`);
    }
    assert.deepEqual(await textsOf(page, "#credit"), ["<b>Hill</b> maps"]);
    await page.locator("label", { hasText: "Links" }).click();
    assert.equal(await page.locator(".leaflet-tile, #credit:visible").count(), 0);
  });
});

browserTest("tiles get the page's origin as their Referer, also where a proxy forbids any", async (open) => {
  await using tiles = tileServer();
  const html = await reportOf(chainMesh(), { tiles: tiles.url });
  const headers = { "Content-Type": "text/html", "Referrer-Policy": "no-referrer" };
  await using proxy = Deno.serve(
    { hostname: "127.0.0.1", port: 0, onListen() {} },
    () => new Response(html, { headers }),
  );
  const origin = `http://127.0.0.1:${proxy.addr.port}`;
  await open({ url: `${origin}/private/map`, origins: [origin, tiles.origin] }, async (page) => {
    await page.locator(".leaflet-tile-loaded").first().waitFor();
    assert.deepEqual([...tiles.referers], [`${origin}/`]);
  });
});

reportTest("without tiles the map asks nobody, and lists routers without a position", {
  dump: chainMesh(),
  report,
}, async (page) => {
  assert.deepEqual(await textsOf(page, "#unplaced"), ["No position (1) barn"]);
  assert.match((await textsOf(page, ".leaflet-control-scale"))[0], /^\d00 m$/);
  await page.locator("#unplaced a").click();
  assert.equal(await chosen(page), "barn");
});

reportTest("tunnels can be hidden", { dump: chainMesh(), report }, async (page) => {
  const before = await spotOf(page, "good");
  await page.getByLabel("Tunnels").uncheck();
  assert.ok((await spotOf(page, "good")).area < before.area);
  assert.match((await textsOf(page, "#legend ul"))[1], /under 2 \(5\)/);
});

/** The first is drawn in `series-2`, the second in `series-3`. */
function placed(...places: number[][]) {
  const types = ["AREDN", "EdgeOS", "LuCI", "LuCI"];
  const records = places.map(([latitude, longitude], place) => [
    `192.0.2.${place + 1}`,
    read({ firmware: { type: types[place] }, location: { latitude, longitude } }),
  ]);
  return dumpOf([link([1, 2])], Object.fromEntries(records));
}

const VIEWS = {
  "a router with swapped coordinates does not shrink the town": [
    placed([48.2, 16.3], [48.21, 16.32], [48.2, 16.31], [16.3, 48.2]),
    200,
  ],
  "a mesh across the 180th meridian stays in one piece": [placed([-17, 179.99], [-16.99, -179.99]), 200],
  "routers on one roof do not hide each other": [placed([48.2, 16.3], [48.2, 16.3]), 0],
} as const;

for (const [name, [dump, least]] of Object.entries(VIEWS)) {
  reportTest(name, { dump, report }, async (page) => {
    const [first, second] = [await spotOf(page, "series-2"), await spotOf(page, "series-3")];
    assert.ok(first.area > 20 && second.area > 20);
    if (least > 0) {
      assert.ok(second.x - first.x > least && first.y - second.y > least, "the second lies north-east");
    }
  });
}
