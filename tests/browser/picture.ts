/** Takes docs/report.png, of a report or else a generated mesh: `deno run -A tests/browser/picture.ts [REPORT]`. */
import { fileURLToPath } from "node:url";
import { htmlReport } from "../../core/report/html/mod.ts";
import { NOW, townMesh } from "../core/report/html/meshes.ts";
import { drawn, launch, visit } from "./chromium.ts";

const path = fileURLToPath(new URL("../../docs/report.png", import.meta.url));
const browser = await launch();
await visit(browser, {
  html: Deno.args[0]
    ? Deno.readTextFileSync(Deno.args[0])
    : htmlReport(townMesh(180), { title: "Example mesh", check: { now: NOW } }),
  viewport: { width: 1400, height: 800 },
  async use(page) {
    await drawn(page);
    const charts = (await page.locator("#charts").boundingBox())!;
    const clip = { x: 0, y: 0, width: 1400, height: charts.y + charts.height + 14 };
    await page.screenshot({ path, clip, fullPage: true });
  },
});
await browser.close();
