import assert from "node:assert/strict";
import type { Page } from "playwright-core";
import { mergeInto } from "../../core/merge/dumps.ts";
import { meshOf } from "../../core/mesh/build.ts";
import { htmlReport } from "../../web/mod.ts";
import { chainMesh, dumpOf, link, outageMesh, read } from "../web/meshes.ts";
import { near, spotOf } from "./canvas.ts";
import { browserTest, chosen, reportTest, textsOf } from "./report_page.ts";

const dump = chainMesh();
const details = async (page: Page) => (await textsOf(page, "#details"))[0];

async function downloaded(page: Page): Promise<string[]> {
  const [download] = await Promise.all([page.waitForEvent("download"), page.locator("#csv").click()]);
  return (await Deno.readTextFile(await download.path())).trim().split("\r\n");
}

reportTest(
  "the page opens with the outage as one entry, which marks its routers",
  { dump: outageMesh() },
  async (page) => {
    assert.equal(
      (await textsOf(page, "#down a"))[0],
      "hill is gone, and 2 routers behind it last seen 2026-12-19 05:00",
    );
    assert.ok((await spotOf(page, "gone")).area > 0);
    await page.locator("#down a").click();
    assert.deepEqual(await textsOf(page, "#details .chips a"), ["hill", "farm", "barn"]);
    await page.reload();
    await page.locator("#details .chips a").first().click();
    assert.match(
      await details(page),
      /State Gone.*Last seen 2026-12-19 05:00 UTC.*LAST NEIGHBOURS \(2\).*tower lost/,
    );
  },
);

reportTest("a chain is one weak spot, and choosing it marks who would be cut off", { dump }, async (page) => {
  assert.equal((await spotOf(page, "cut-off")).area, 0);
  await page.locator("#findings a", { hasText: "losing" }).click();
  assert.deepEqual(await textsOf(page, "#notice"), ["3 routers would be cut off"]);
  assert.match(await details(page), /CUT OFF WITHOUT IT \(3\) hill farm barn/);
  assert.ok((await spotOf(page, "cut-off")).area > 300);
});

reportTest(
  "a name in the URL chooses its router, and that marks its route",
  { dump, hash: "#node=Barn" },
  async (page) => {
    assert.deepEqual(await textsOf(page, "#notice"), ["5 hops to gate"]);
    assert.deepEqual(await textsOf(page, "section:has(> h3:text('Route')) tbody th"), [
      "farm",
      "hill",
      "tower",
      "school",
      "gate",
    ]);
    assert.ok((await spotOf(page, "route")).area > 500);
  },
);

reportTest(
  "a router shows its readings, and links to its own page",
  { dump, hash: "#node=hill" },
  async (page) => {
    const text = await details(page);
    for (
      const part of [
        "Firmware AREDN 3.25 (2025) Version 3.25.5.1",
        "Uptime 80 d 5 h Load 0.25 Memory 24 MiB free of 64 MiB",
        "tower radio, wlan0 -65 dBm 54 / 48",
        "Channel 1 Width 20 MHz Power 17 dBm",
        "antenna dish",
      ]
    ) assert.ok(text.includes(part), `${part} is not in ${text}`);
    assert.equal(await page.locator("#details a[target]").getAttribute("href"), "http://192.0.2.5/");
  },
);

const carried = dumpOf([], { "192.0.2.1": read({ time: "2026-12-19T05:00:00Z", model: "CPE510" }) });
mergeInto(carried, dumpOf([], { "192.0.2.1": read({ partial: true }) }));

reportTest(
  "a fact from an earlier read is marked so",
  { dump: carried, hash: "#node=192.0.2.1" },
  async (page) => {
    assert.match(await details(page), /Model CPE510.*FROM AN EARLIER READ model Read 2026-12-19 05:00 UTC/);
  },
);

reportTest("a click on a link shows both its directions and its length", { dump }, async (page) => {
  // It is the only link of its grade.
  const { x, y } = await spotOf(page, "fair");
  await page.mouse.click(x, y);
  assert.equal(await chosen(page), "tower – hill");
  assert.match(
    await details(page),
    /^ETX 2.22 Kind Radio Length 741 m .* tower → hill Arrives 90% Cost 2.22 Signal -65 dBm Noise -95 dBm Rate 54 Mbit.* hill → tower Arrives 50% Cost 2.22 Signal -63 dBm/,
  );
});

reportTest(
  "the URL keeps the search, the filters and the order, also when a router is chosen",
  { dump },
  async (page) => {
    await page.locator("#search").fill("channel 1");
    await page.getByRole("button", { name: "OpenWrt 23.05" }).click();
    await page.locator("#headings").getByRole("button", { name: "Name" }).click();
    await page.getByLabel("Tunnels").uncheck();
    await page.locator("label", { hasText: "Coordinates" }).click();
    await page.locator("#rows a").last().click();
    const hill = await spotOf(page, "series-0");
    await page.reload();
    assert.equal(await chosen(page), "tower");
    assert.deepEqual(await textsOf(page, "#rows .name"), ["barn", "farm", "market", "tower"]);
    assert.ok(!await page.getByLabel("Tunnels").isChecked());
    assert.ok(near(await spotOf(page, "series-0"), hill));
  },
);

reportTest("the table says when each was last seen, and gives what was found as CSV", {
  dump: outageMesh(),
  hash: "#q=gone",
}, async (page) => {
  assert.deepEqual(await textsOf(page, "#rows .seen"), Array(3).fill("2026-12-19 05:00"));
  const rows = await downloaded(page);
  assert.deepEqual(rows.map((row) => row.split(",", 3).join()), [
    "address,name,state",
    "192.0.2.5,hill,gone",
    "192.0.2.6,farm,gone",
    "192.0.2.7,barn,gone",
  ]);
});

reportTest("routers that went long ago are set back", {
  dump: outageMesh(),
  report: { check: { now: new Date("2027-02-01") } },
}, async (page) => {
  assert.match((await textsOf(page, "#legend"))[0], /Long gone \(3\)/);
  assert.equal((await spotOf(page, "gone")).area, 0);
});

const hears = (hostname: string, address: string) =>
  read({
    hostname,
    peers: [{ address, type: "tunnel", lq: 1 }, { address, type: "radio", lq: 0.25, signal: -88 }],
  });
const twoWays = dumpOf([link([1, 2])], {
  "192.0.2.1": hears("gate", "192.0.2.2"),
  "192.0.2.2": hears("hill", "192.0.2.1"),
});

reportTest(
  "the finding of a poor radio beside a good tunnel leads to its figures",
  { dump: twoWays },
  async (page) => {
    await page.locator("#findings a", { hasText: "gate - hill by radio: ETX 16" }).click();
    assert.equal(await chosen(page), "gate – hill");
    assert.match(
      await details(page),
      /^ETX 1.00 Kind Tunnel.*ALSO BY RADIO gate → hill Arrives 25% Cost 16.00 Signal -88 dBm.*FINDINGS warning gate - hill by radio/,
    );
  },
);

browserTest("sites are in the table, the details, the search and the CSV", async (open) => {
  const mesh = meshOf(dump);
  for (const id of ["192.0.2.5", "192.0.2.6"]) mesh.routers.get(id).site = "Old Mill";
  await open({ html: await htmlReport(mesh), hash: "#node=hill&q=old+mill" }, async (page) => {
    assert.deepEqual(await textsOf(page, "#rows .name, #rows .site"), [
      "hill",
      "Old Mill",
      "farm",
      "Old Mill",
    ]);
    assert.match(await details(page), /Site Old Mill/);
    const rows = await downloaded(page);
    assert.deepEqual(rows.map((row) => row.split(",").at(-1)), ["site", "Old Mill", "Old Mill"]);
  });
});
