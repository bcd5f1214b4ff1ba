import assert from "node:assert/strict";
import type { Page } from "playwright-core";
import { DAY, timestamp } from "../../core/model/types.ts";
import { htmlReport } from "../../web/mod.ts";
import { serve } from "../../web/server/mod.ts";
import { chainHistory, LAST_NIGHT } from "../web/histories.ts";
import { chainMesh } from "../web/meshes.ts";
import { closing, LOOPBACK } from "../web/server/client.ts";
import { near, spotOf } from "./canvas.ts";
import { browserTest, chosen, refresh, textsOf } from "./report_page.ts";

const panel = (page: Page) => page.locator("#panel");

/** Waits for the chart that a screen reader would be told of in these words. */
const chart = (page: Page, name: string) => page.getByRole("img", { name }).waitFor();

browserTest("a file charts a router's last month, and its stretch can be narrowed", async (open) => {
  using made = await chainHistory();
  await open({ html: await htmlReport(made.history.mesh()), hash: "#node=hill" }, async (page) => {
    for (const name of ["Link quality: from 50 to 100%", "Signal: from -65 to -65 dBm", "Load: from 0.25"]) {
      await chart(page, name);
    }
    const [details] = await textsOf(page, "#details");
    assert.match(
      details,
      /Availability 9[45][.\d]*%.*hill was gone once, for 2 d.*12-12 05:00 returned 2026-12-10 05:00 went/,
    );
    await panel(page).getByRole("button", { name: "Week" }).click();
    await page.getByText("hill was never gone").waitFor();
  });
});

browserTest("a link has charts of both directions, and a drag across one zooms in", async (open) => {
  using made = await chainHistory();
  await open({ html: await htmlReport(made.history.mesh()), hash: "#link=tower&to=hill" }, async (page) => {
    await chart(page, "Link quality: from 50 to 80%");
    assert.deepEqual((await textsOf(page, "#panel .u-legend th:visible")).slice(0, 2), [
      "at tower",
      "at hill",
    ]);
    const area = panel(page).locator(".u-over").first();
    await area.scrollIntoViewIfNeeded();
    const { x, y, width } = (await area.boundingBox())!;
    await page.mouse.move(x + width * 0.81, y + 20);
    await page.mouse.down();
    await page.mouse.move(x + width * 0.98, y + 20, { steps: 3 });
    await page.mouse.up();
    await chart(page, "Link quality: from 50 to 55%");
    assert.match(page.url(), /range=2026-12-14T/);
  });
});

browserTest("a served page fetches any stretch, and refreshes without losing the view", async (open) => {
  using made = await chainHistory();
  await using site = closing(await serve(LOOPBACK));
  site.publish(() => made.history.mesh());
  await open(
    { url: site.url, origins: [new URL(site.url).origin], hash: "#link=tower&to=hill&q=i" },
    async (page) => {
      await panel(page).getByRole("button", { name: "All" }).click();
      await chart(page, "Link quality: from 50 to 89%");
      await panel(page).getByLabel("To", { exact: true }).fill("2026-11-15");
      await panel(page).getByLabel("From", { exact: true }).fill("2026-11-14");
      await chart(page, "Link quality: from 50 to 86%");
      await page.locator("#zoom-out").click();
      await panel(page).getByRole("button", { name: "Month" }).press("Enter");
      await chart(page, "Link quality: from 50 to 80%");
      const view = async () => [
        page.url(),
        await page.locator("#panel").evaluate((panel) => panel.scrollTop),
        await textsOf(page, ":focus"),
      ];
      const [before, hill] = [await view(), await spotOf(page, "series-2")];

      await made.history.add((add) =>
        add(chainMesh({ time: timestamp(LAST_NIGHT + DAY), without: [7], lq: 0.45 }))
      );
      site.publish(() => made.history.mesh());
      await refresh(page);
      await chart(page, "Link quality: from 45 to 79%");
      assert.ok((await textsOf(page, "#totals button")).includes("1 down"));
      assert.equal(await chosen(page), "tower – hill");
      assert.deepEqual(await view(), before);
      assert.ok(near(await spotOf(page, "series-2"), hill));

      site.setHealth({ failures: { webhook: "it answered 500" } });
      await refresh(page);
      await page.getByText("The webhook fails: it answered 500").waitFor();
      await page.route("**/status.json", (route) => route.fulfill({ body: "<h1>A proxy's page</h1>" }));
      await refresh(page);
      await page.getByText("The server does not answer").waitFor();
      assert.equal(await page.title(), "(out of date) Mesh report");
    },
  );
});
