import assert from "node:assert/strict";
import type { Page } from "playwright-core";
import { dumpOf, link, MARKUP, markupMesh, smallMesh, townMesh } from "../web/meshes.ts";
import { PHONE } from "./chromium.ts";
import { chosen, reportTest, textsOf } from "./report_page.ts";

const dump = smallMesh();
const hosts = async (page: Page) => (await textsOf(page, "#rows th")).map((id) => Number(id.split(".")[3]));

reportTest("the head gives the time and the totals", { dump }, async (page) => {
  assert.deepEqual(await textsOf(page, "#period"), ["Crawled 2026-11-01 to 2026-12-20 05:00 UTC"]);
  assert.deepEqual(await textsOf(page, "#scope, #totals"), ["8 links · Times in UTC", "9 up 0 down"]);
});

reportTest("an alias in the URL opens its router, with all its details", {
  dump,
  hash: "#node=198.51.100.1",
}, async (page) => {
  assert.equal(await chosen(page), "tower");
  const [details] = await textsOf(page, "#details");
  for (
    const part of [
      "Address 192.0.2.1 Web page http://192.0.2.1/ Aliases 198.51.100.1 Firmware Freifunk Firmware 1.7 (2012) Version 1.7.4 Model WRT54GL Location 48.21, 16.37",
      "/cgi-bin-status.html answered 500",
      "bakery 1.25 100% 80%",
      "eth1 SSID backbone Mode Ad hoc Channel 4 BSSID 02:ca:ff:ee:ba:be Signal -60 dBm Noise -95 dBm",
      "eth1 wireless, MTU 1500 Addresses 192.0.2.1/24 2001:db8::1/64 MAC 02:00:00:aa:bb:01",
    ]
  ) assert.ok(details?.includes(part), `${part} is not in ${details}`);
});

for (const hash of ["#node=192.0.2.99", "#node=%E0%A4%A", "#node=__proto__", "#nonsense"]) {
  reportTest(`the URL ${hash} chooses nothing`, { dump, hash }, async (page) => {
    assert.equal(await chosen(page), undefined);
  });
}

reportTest(
  "a neighbour's link leads to it, and Back returns",
  { dump, hash: "#node=192.0.2.1" },
  async (page) => {
    await page.locator("#details").getByRole("link", { name: "bakery", exact: true }).click();
    assert.equal(await chosen(page), "bakery");
    assert.equal((await textsOf(page, "#details tbody tr"))[0], "tower 1.25 80% 100%");
    await page.goBack();
    assert.equal(await chosen(page), "tower");
  },
);

reportTest("a finding leads to its node, whose last error shows", { dump }, async (page) => {
  const group = page.locator("details", { hasText: "stale-data" });
  if (!await group.locator("a").isVisible()) await group.locator("summary").press("Enter");
  await group.getByRole("link", { name: "mill" }).click();
  assert.equal(await chosen(page), "mill");
  assert.deepEqual(await textsOf(page, ".problem"), [
    "unreachable 2026-12-20 05:00 UTC no route to the host",
  ]);
});

reportTest(
  "a row chooses its node without moving the page, and the details are in sight",
  { dump },
  async (page) => {
    const cell = page.getByRole("cell", { name: "login-required" });
    await cell.scrollIntoViewIfNeeded();
    const scrolled = await page.evaluate("scrollY");
    await cell.click();
    assert.equal(await chosen(page), "192.0.2.20");
    assert.ok((await page.locator("#panel-title").boundingBox())!.y > 0);
    assert.deepEqual(await textsOf(page, "tr[aria-current=true] th"), ["192.0.2.20"]);
    await page.getByRole("button", { name: "Close the details" }).click();
    assert.equal(await chosen(page), undefined);
    assert.equal(await page.evaluate("scrollY"), scrolled);
  },
);

reportTest(
  "from a link in the table, the focus goes to the details and comes back",
  { dump },
  async (page) => {
    await page.locator("#rows").getByRole("link", { name: "192.0.2.3", exact: true }).press("Enter");
    assert.equal(await chosen(page), "school");
    assert.equal(await page.locator(":focus").getAttribute("id"), "panel");
    await page.keyboard.press("Escape");
    assert.deepEqual(await textsOf(page, ":focus"), ["192.0.2.3"]);
  },
);

reportTest("the table sorts both ways, with empty cells last", { dump }, async (page) => {
  const sort = (name: string) => page.locator("#headings").getByRole("button", { name }).press("Enter");
  assert.deepEqual(await hosts(page), [1, 2, 3, 4, 5, 10, 20, 21, 30]);
  await sort("Name");
  assert.deepEqual(await hosts(page), [2, 4, 3, 30, 1, 5, 10, 20, 21]);
  await sort("Name");
  assert.deepEqual(await hosts(page), [1, 30, 3, 4, 2, 5, 10, 20, 21]);
  assert.deepEqual(await textsOf(page, "th[aria-sort=descending]"), ["Name"]);
  await sort("Links");
  assert.deepEqual(await hosts(page), [1, 2, 3, 5, 4, 10, 20, 21, 30]);
});

reportTest("the search finds nodes by any of their facts, and wants every word", { dump }, async (page) => {
  const found = {
    "AA:BB:01": [1],
    "backbone": [1],
    "2001:db8": [1],
    "timeout": [5, 21],
    "mesh backfire": [3],
    "(": [],
  };
  for (const [query, expected] of Object.entries(found)) {
    await page.locator("#search").fill(query);
    assert.deepEqual(await hosts(page), expected, query);
  }
  assert.deepEqual(await textsOf(page, "#range, #notice"), ["0 routers found", "0 routers found"]);
});

reportTest("a bar of a chart limits the table to its nodes", { dump }, async (page) => {
  await page.getByRole("button", { name: "Channel 4" }).click();
  assert.deepEqual(await hosts(page), [1, 2]);
  await page.locator("#facet").click();
  assert.equal((await hosts(page)).length, 9);
});

reportTest("the table has pages, and long lists grow on request", { dump: townMesh(60) }, async (page) => {
  for (let turn = 0; turn < 3; turn++) await page.locator("#next").press("Enter");
  assert.deepEqual(await textsOf(page, "#range"), ["51 to 60 of 60 routers"]);
  await page.getByRole("button", { name: "Previous" }).click();
  assert.equal((await hosts(page))[0], 26);

  await page.locator("#headings").getByRole("button", { name: "Links" }).click();
  await page.locator("#rows a").first().click();
  await chosen(page);
  const neighbours = page.locator("#details section", { hasText: "Neighbours" });
  assert.equal(await neighbours.locator("tbody tr").count(), 10);
  await neighbours.getByRole("button", { name: "more" }).click();
  assert.equal(
    await neighbours.locator("h3").textContent(),
    `Neighbours (${await neighbours.locator("tbody tr").count()})`,
  );
});

reportTest("markup in names, SSIDs, errors, ids and the title stays text", {
  dump: markupMesh(),
  report: { title: MARKUP },
  hash: "#node=192.0.2.1",
}, async (page) => {
  assert.equal(await page.title(), MARKUP);
  assert.equal(await chosen(page), MARKUP);
  assert.deepEqual(await textsOf(page, "dt:text-is('SSID') + dd"), [MARKUP]);
  await page.locator("#rows").getByRole("link", { name: MARKUP }).click();
  await chosen(page);
  assert.deepEqual(await textsOf(page, "dt:text-is('Address') + dd"), [MARKUP]);
  await page.getByRole("cell", { name: "parse" }).click();
  assert.deepEqual(await textsOf(page, ".problem p"), [MARKUP]);
  assert.equal(await page.locator("img, script").count(), 2);
});

for (const [name, mesh] of Object.entries({ small: dump, markup: markupMesh(), town: townMesh(300) })) {
  reportTest(
    `the ${name} mesh never scrolls sideways, from 320 pixels up`,
    { dump: mesh, ...PHONE },
    async (page) => {
      for (
        const group of await page.locator("details:not([open]) summary").all().then((all) => all.reverse())
      ) {
        await group.click();
      }
      await page.locator("#rows a").first().click();
      await chosen(page);
      for (const width of [320, 360, 640, 800, 1000, 1280]) {
        await page.setViewportSize({ width, height: 740 });
        assert.equal(await page.evaluate("document.documentElement.scrollWidth"), width);
        assert.equal(
          await page.locator("#panel").evaluate((panel) => panel.scrollWidth - panel.clientWidth),
          0,
        );
      }
    },
  );
}

reportTest("a dump without a topology says how to add one", { dump: { nodes: dump.nodes } }, async (page) => {
  assert.match((await textsOf(page, "#notice"))[0]!, /no topology.*--topology/);
  assert.match((await textsOf(page, "#findings"))[0]!, /Not checked.*split-mesh/);
  assert.equal((await hosts(page)).length, 8);
});

reportTest(
  "a bare topology leaves out what needs records",
  { dump: dumpOf([link([1, 2])]) },
  async (page) => {
    assert.deepEqual(await textsOf(page, "#headings th"), ["Address", "Links"]);
    assert.ok(await page.locator("#charts").isHidden());
    assert.ok(await page.getByRole("radio", { name: "Coordinates" }).isDisabled());
  },
);

reportTest("an empty dump says so", { dump: { nodes: new Map() } }, async (page) => {
  await page.locator("#search").fill("x");
  await page.keyboard.press("Enter");
  assert.deepEqual(await textsOf(page, "#period, #range"), ["This dump has no routers", "0 routers found"]);
});
