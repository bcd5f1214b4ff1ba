import assert from "node:assert/strict";
import { withRegister } from "../../core/mesh/register.ts";
import { DAY, HOUR, timestamp } from "../../core/model/types.ts";
import { parseRegister } from "../../core/register/mod.ts";
import { pageData } from "../../web/data/mod.ts";
import { pageHtml, safeJson } from "../../web/html.ts";
import { htmlReport } from "../../web/mod.ts";
import { serve } from "../../web/server/mod.ts";
import { chainHistory, LAST_NIGHT, restlessHistory } from "../web/histories.ts";
import { chainMesh, smallMesh } from "../web/meshes.ts";
import { closing, LOOPBACK } from "../web/server/client.ts";
import { spotOf } from "./canvas.ts";
import { PHONE } from "./chromium.ts";
import { browserTest, chosen, refresh, reportTest, textsOf } from "./report_page.ts";

const check = { now: new Date(LAST_NIGHT) };
const HILL_OUTAGE = "#incident=outage-20261210T050000Z-192.0.2.5";
const iconOf = async (page) => decodeURIComponent(await page.locator("#icon").getAttribute("href"));

async function restlessReport(): Promise<string> {
  using made = await restlessHistory();
  return await htmlReport(made.history.mesh(), { check });
}

browserTest("the page opens with all that is down, the newest first, and its counts filter", async (open) => {
  await open({ html: await restlessReport(), timezoneId: "Asia/Kolkata" }, async (page) => {
    assert.deepEqual(await textsOf(page, "#down li"), [
      "market is gone for 12 min, since 2026-12-20 10:18",
      "barn is gone for 3 hours, since 2026-12-20 07:30",
    ]);
    assert.match(
      (await textsOf(page, "header"))[0],
      /As of 2026-12-20 10:30 GMT\+5:30.*Times in Asia\/(Kolkata|Calcutta)/,
    );
    assert.doesNotMatch((await textsOf(page, "#findings"))[0], /router-gone/);
    assert.equal(await page.title(), "(2 down) Mesh report");
    await page.getByRole("button", { name: "2 down" }).click();
    assert.deepEqual(await textsOf(page, "#rows .name"), ["market", "barn"]);
    await page.getByRole("button", { name: "5 up" }).click();
    assert.deepEqual(await textsOf(page, "#rows .name"), ["gate", "school", "tower", "hill", "farm"]);
    await page.locator("#down a").last().click();
    assert.match((await textsOf(page, "#details"))[0], /ADVICE.*barn left 3 times/);
    await page.getByLabel("From", { exact: true }).fill("2026-12-20");
    assert.match(page.url(), /range=2026-12-19T18:30Z/);
  });
});

reportTest(
  "routers that cannot be read are up, and nothing about them is red",
  { dump: smallMesh() },
  async (page) => {
    assert.deepEqual(await textsOf(page, "#totals button, #down"), ["9 up", "0 down", "Nothing is down."]);
    assert.equal(await page.title(), "Mesh report");
    for (const colour of ["error", "gone"]) assert.equal((await spotOf(page, colour)).area, 0);
    assert.ok((await spotOf(page, "unread")).area > 0);
  },
);

browserTest("a router that flaps is one row, and the least available comes first", async (open) => {
  await open({ html: await restlessReport() }, async (page) => {
    assert.deepEqual(await textsOf(page, ".lane"), [
      "market is gone for 12 min, since 2026-12-20 04:48",
      "barn is gone 4 times, for 6 hours in all",
    ]);
    assert.deepEqual(await textsOf(page, "#availability tbody tr"), [
      "barn 79.1% 3 outages 87.5% 4 outages 87.5% 4 outages",
      "market 99.1% 1 outage 99.5% 1 outage 99.5% 1 outage",
    ]);
    await page.locator(".lane summary").click();
    await page.getByRole("link", { name: "2026-12-18 13:00, for 60 min" }).click();
    assert.deepEqual(await textsOf(page, "#notice"), ["As it was at 2026-12-18 13:00 UTC"]);
    // Market was up then.
    assert.match((await textsOf(page, "#legend"))[0], /Gone \(1\).*lost \(1\)/);
    await page.getByRole("button", { name: "Day" }).click();
    await page.getByText("3 times, for 5 hours in all").waitFor();
  });
});

browserTest("a click on the chart shows the mesh of an incident, until that is closed", async (open) => {
  using made = await chainHistory();
  await open({ html: await htmlReport(made.history.mesh(), { check }) }, async (page) => {
    await page.getByRole("img", { name: "Routers up: from 4 to 7" }).waitFor();
    const area = page.locator("#up .u-over");
    await area.click({ position: { x: (await area.boundingBox())!.width * 0.7, y: 30 } });
    assert.ok(page.url().endsWith(HILL_OUTAGE));
    assert.match(
      (await textsOf(page, "#details"))[0],
      /^hill is gone, and 2 routers behind it 2026-12-10 05:00, for 2 days.*tower – hill$/,
    );
    assert.match((await textsOf(page, "#legend"))[0], /Gone \(3\).*lost \(3\)/);
    assert.ok((await page.locator("#map").boundingBox())!.y >= 0);
    assert.ok((await spotOf(page, "gone")).area > 0);
    await page.keyboard.press("Escape");
    assert.equal((await spotOf(page, "gone")).area, 0);
  });
});

browserTest("a file without room for an incident's mesh marks the loss, and says so", async (open) => {
  using made = await chainHistory();
  const data = await pageData(made.history.mesh(), { check });
  data.past.moments = [];
  await open({ html: await pageHtml(safeJson(data), {}), hash: HILL_OUTAGE }, async (page) => {
    assert.deepEqual(await textsOf(page, "#notice"), ["The latest mesh, with this loss marked"]);
    assert.match((await textsOf(page, "#panel"))[0], /report --at 2026-12-10T05:00:00Z/);
    assert.match((await textsOf(page, "#legend"))[0], /Gone \(3\)/);
  });
});

browserTest("charts are shaded where a router was gone, right below the gap in its strip", async (open) => {
  using made = await chainHistory();
  await open({ html: await htmlReport(made.history.mesh()), hash: "#node=hill" }, async (page) => {
    await page.getByText("Signal and noise").waitFor();
    assert.ok((await textsOf(page, "#history .u-legend th")).includes("noise at wlan0"));
    const gap = (await page.locator("#history .away").boundingBox())!;
    const colours = await page.locator("#history canvas").first().evaluate((canvas, xs) => {
      const { left } = canvas.getBoundingClientRect();
      const { data, width } = canvas.getContext("2d").getImageData(0, 0, canvas.width, 105);
      // Whether each column has any red of a shade, and any blue of a line.
      return xs.map((x) => {
        const starts = Array.from({ length: 105 }, (_, y) => 4 * (y * width + Math.round(x - left)));
        const pixels = starts.map((start) => data.subarray(start, start + 4));
        return [pixels.some(([r, , b]) => r > b + 100), pixels.some(([r, , b]) => b > r + 100)];
      });
    }, [gap.x - 25, gap.x + 2, gap.x + gap.width - 3]);
    assert.deepEqual(colours.map(([, hasLine]) => hasLine), [true, false, false]);
    assert.deepEqual(colours.slice(1).map(([isShaded]) => isShaded), [true, true]);
  });
});

browserTest("a served page opens an incident outside its range, and shows the first visits", async (open) => {
  using made = await chainHistory();
  await using site = closing(await serve(LOOPBACK));
  site.publish(() => made.history.mesh());
  site.setProgress({ total: 7, done: 3, failed: 1 });
  await open(
    { url: site.url, origins: [new URL(site.url).origin], hash: `${HILL_OUTAGE}&range=1d` },
    async (page) => {
      await page.getByText("As it was at 2026-12-10 05:00 UTC").waitFor();
      await page.getByText("There was no incident in this time.").waitFor();
      await page.getByRole("progressbar", { name: "First visits: 3 of 7 done, and 1 of those failed." })
        .waitFor();
      site.setProgress(undefined);
      await refresh(page);
      await page.locator("#progress").waitFor({ state: "hidden" });
    },
  );
});

browserTest("a hidden tab says what is down, without fetching the mesh", async (open) => {
  using made = await chainHistory();
  await using site = closing(await serve({ ...LOOPBACK, page: { check } }));
  site.publish(() => made.history.mesh());
  await open({ url: site.url, origins: [new URL(site.url).origin] }, async (page) => {
    const [well, paths] = [await iconOf(page), new Set()];
    await page.getByRole("img", { name: "Routers up" }).waitFor();
    await page.evaluate('Object.defineProperty(document, "hidden", { value: true, configurable: true })');
    page.on("request", (request) => paths.add(new URL(request.url()).pathname));
    await made.history.add((add) => add(chainMesh({ time: timestamp(LAST_NIGHT + HOUR), without: [6, 7] })));
    site.publish(() => made.history.mesh(LAST_NIGHT + DAY));
    await page.waitForEvent("response", (response) => response.url().endsWith("alarm.json"));
    while (await iconOf(page) === well) await chosen(page);
    assert.equal(await page.title(), "(2 down) Mesh report");
    assert.deepEqual([...paths], ["/status.json", "/alarm.json"]);
    await page.evaluate("delete document.hidden");
    await refresh(page);
    await page.locator("#down").getByText("farm is gone, and 1 router behind it").waitFor();
  });
});

browserTest("on a phone a search offers routers, and nothing scrolls but the page", async (open) => {
  await open({ html: await restlessReport(), hash: "#place=coordinates", ...PHONE }, async (page) => {
    await page.locator("#find").fill("ar");
    assert.deepEqual(await textsOf(page, "#offers a"), [
      "market 192.0.2.4, gone",
      "farm 192.0.2.6",
      "barn 192.0.2.7, gone",
      "hill 192.0.2.5",
    ]);
    assert.ok((await page.locator("#offers").boundingBox())!.y < 100);
    await page.locator("#offers a").first().tap();
    assert.equal(await chosen(page), "market");
    const scrollers = await page.evaluate(`[...document.querySelectorAll("main *")]
      .filter((part) => /auto|scroll/.test(getComputedStyle(part).overflow)).map((part) => part.outerHTML)`);
    assert.deepEqual(scrollers, []);
    await page.locator("#close").tap();
    const seen = page.getByRole("cell", { name: "2026-12-20 01:00" });
    await seen.scrollIntoViewIfNeeded();
    const scrolled = await page.evaluate("scrollY");
    await seen.tap();
    assert.equal(await chosen(page), "barn");
    const { y } = (await page.locator("#panel-title").boundingBox())!;
    assert.ok(y > 0 && y < 600);
    await page.locator("#close").tap();
    assert.equal(await page.evaluate("scrollY"), scrolled);
  });
});

browserTest("an incident names the site that it took, and each unseen row opens as itself", async (open) => {
  using made = await chainHistory();
  const rows = "address,site\n192.0.2.6,Farm\n192.0.2.7,Farm\n198.51.100.1,Mill\n198.51.100.2,Pond";
  const mesh = withRegister(made.history.mesh(), parseRegister(rows, assert.fail));
  await open({ html: await htmlReport(mesh, { check: { ...check, only: ["unseen"] } }) }, async (page) => {
    assert.match((await textsOf(page, ".lane"))[0], /2 routers behind it; the site Farm is down/);
    await page.locator("#findings a", { hasText: "Pond" }).click();
    assert.equal(await chosen(page), "unseen");
    assert.match((await textsOf(page, "#details"))[0], /^info 198.51.100.2 at Pond/);
  });
});
