/** Takes docs/report.png of the demo's report: `deno task demo && deno run -A tests/browser/picture.ts`. */
import { ROOT } from "../helpers/command.ts";
import { drawn, launch, visit } from "./chromium.ts";

const browser = await launch();
await visit(browser, {
  html: Deno.readTextFileSync(`${ROOT}demo/mesh.html`),
  viewport: { width: 1400, height: 760 },
  async use(page) {
    await drawn(page);
    const timeline = (await page.locator("#timeline").boundingBox())!;
    const clip = { x: 0, y: 0, width: 1400, height: timeline.y + timeline.height + 14 };
    await page.screenshot({ path: `${ROOT}docs/report.png`, clip, fullPage: true });
  },
});
await browser.close();
