import assert from "node:assert/strict";
import type { Page } from "playwright-core";
import { smallMesh, townMesh } from "../web/meshes.ts";
import { near, settled, spotOf } from "./canvas.ts";
import { PHONE } from "./chromium.ts";
import { chosen, reportTest, textsOf } from "./report_page.ts";

const dump = smallMesh();
// In the small mesh, each of these is the only node with its firmware.
const school = (page: Page) => spotOf(page, "series-0");
const mill = (page: Page) => spotOf(page, "series-6");

async function span(page: Page): Promise<number> {
  const [a, b] = [await school(page), await mill(page)];
  return Math.hypot(a.x - b.x, a.y - b.y);
}

reportTest("a click on a node chooses it, and one on nothing lets it go", { dump }, async (page) => {
  const { x, y } = await school(page);
  await page.mouse.click(x, y);
  assert.equal(await chosen(page), "school");
  await page.mouse.click(60, 400);
  assert.equal(await chosen(page), undefined);
});

reportTest("dragging pans without choosing, and Fit goes back", { dump }, async (page) => {
  const start = await school(page);
  await page.mouse.move(start.x, start.y);
  await page.mouse.down();
  await page.mouse.move(start.x - 120, start.y + 40, { steps: 4 });
  // A drag that ends in motion glides on.
  await page.waitForTimeout(100);
  await page.mouse.up();
  assert.ok(near(await school(page), { x: start.x - 120, y: start.y + 40 }));
  assert.equal(await chosen(page), undefined);
  await page.getByRole("button", { name: "Fit" }).click();
  assert.ok(near(await school(page), start));
});

reportTest("the wheel scrolls the page, and with Ctrl it zooms round the pointer", { dump }, async (page) => {
  const [start, before] = [await school(page), await span(page)];
  await page.mouse.move(start.x + 1, start.y);
  await page.keyboard.down("Control");
  await page.mouse.wheel(0, 100);
  await page.keyboard.up("Control");
  await settled(page);
  const after = await span(page);
  assert.ok(after < before * 0.8 && near(await school(page), start));
  // Chromium keeps a run of wheel events with one target until the pointer moves.
  await page.mouse.move(start.x + 40, start.y);
  await page.mouse.wheel(0, 50);
  await page.waitForFunction(() => Reflect.get(globalThis, "scrollY") > 0);
  assert.ok(Math.abs(await span(page) - after) < 2);
});

reportTest("buttons and keys zoom, and arrows pan", { dump }, async (page) => {
  const [start, before] = [await school(page), await span(page)];
  await page.getByRole("button", { name: "Zoom out" }).click();
  assert.ok(Math.abs(before / await span(page) - 2) < 0.05);
  await page.locator("#map").press("+");
  assert.ok(near(await school(page), start));
  await page.keyboard.press("ArrowRight");
  await settled(page);
  assert.ok(near(await school(page), { x: start.x - 80, y: start.y }));
  await page.keyboard.press("0");
  assert.ok(near(await school(page), start));
});

reportTest(
  "two fingers zoom, and a tap chooses a node that stays in sight",
  { dump, ...PHONE },
  async (page) => {
    await page.locator("#legend").scrollIntoViewIfNeeded();
    const [{ x, y }, before] = [await school(page), await span(page)];
    const session = await page.context().newCDPSession(page);
    for (const [type, reach] of [["touchStart", 60], ["touchMove", 50], ["touchMove", 45]] as const) {
      const touchPoints = [{ x: x - reach, y, id: 0 }, { x: x + reach, y, id: 1 }];
      await session.send("Input.dispatchTouchEvent", { type, touchPoints });
    }
    await session.send("Input.dispatchTouchEvent", { type: "touchEnd", touchPoints: [] });
    await settled(page);
    assert.ok(Math.abs(await span(page) / before - 0.75) < 0.05);
    assert.equal(await chosen(page), undefined);
    await page.touchscreen.tap(x, y + 12);
    assert.equal(await chosen(page), "school");
    assert.ok((await school(page)).y < (await page.locator("#panel").boundingBox())!.y);
  },
);

reportTest("keys walk through the nodes, into the details and back", { dump }, async (page) => {
  for (const key of ["n", "n", "n", "p"]) await page.locator("#map").press(key);
  assert.equal(await chosen(page), "bakery");
  for (const key of ["Enter", "Tab"]) await page.keyboard.press(key);
  await page.locator("#details").getByRole("link", { name: "tower", exact: true }).last().press("Enter");
  assert.equal(await chosen(page), "tower");
  await page.keyboard.press("Escape");
  assert.equal(await chosen(page), undefined);
  assert.equal(await page.locator(":focus").getAttribute("id"), "map");
});

reportTest("a node that is chosen out of sight is brought into view", { dump }, async (page) => {
  for (let step = 0; step < 3; step++) {
    await page.locator("#map").press("Shift+ArrowUp").then(() => settled(page));
  }
  assert.equal((await school(page)).area, 0);
  await page.locator("#find").fill("school");
  await page.keyboard.press("Enter");
  assert.ok((await school(page)).area > 0);
});

reportTest("the legend names what is drawn, by firmware or by state", { dump }, async (page) => {
  assert.deepEqual(await textsOf(page, "#legend ul"), [
    "Routers Freifunk Firmware (3) OpenWrt (1) olsrd (1) Up, not read (3) Up, not crawled (1) Ringed: gateway (1)",
    "Links, ETX under 2 (4) 2 to 4 (1) 4 to 10 (1) 10 or more (1) infinite (1)",
  ]);
  const before = await mill(page);
  await page.getByRole("radio", { name: "Firmware" }).press("ArrowRight");
  assert.match(
    (await textsOf(page, "#legend ul"))[0]!,
    /^Routers Up \(4\) Up, stale \(1\) Up, not read \(3\)/,
  );
  assert.ok(near(await spotOf(page, "stale"), before));
});

reportTest("the page follows the system's dark scheme, until the reader turns it", {
  dump,
  colorScheme: "dark",
}, async (page) => {
  const background = () => page.evaluate("getComputedStyle(document.body).backgroundColor");
  const dark = await school(page);
  assert.equal(await background(), "rgb(13, 18, 25)");
  await page.getByRole("button", { name: "Dark colours", pressed: true }).click();
  assert.equal(await background(), "rgb(242, 244, 247)");
  assert.ok(near(await school(page), dark));
});

reportTest("a thousand nodes are drawn and searched, in a page of few elements", {
  dump: townMesh(1000),
}, async (page) => {
  assert.ok((await spotOf(page, "series-0")).area > 1000);
  assert.ok(await page.locator("*").count() < 3000);
  await page.locator("#find").fill("198.18.3.250");
  await page.keyboard.press("Enter");
  assert.match(await chosen(page) ?? "", /-1000$|^198\.18\.3\.250$/);
});
