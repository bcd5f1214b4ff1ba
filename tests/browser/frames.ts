/** Prints how long reports take to make and to use: `deno run -A tests/browser/frames.ts [NODES...]`. */
import { reportOf, townMesh } from "../web/meshes.ts";
import { launch, visit } from "./chromium.ts";

/** Frames a second while the reader zooms out and in with the whole mesh in view, which is the most to draw. */
const ZOOMING = `(async () => {
  const frames = 120;
  const start = performance.now();
  for (let frame = 0; frame < frames; frame++) {
    document.getElementById(frame % 2 ? "zoom-in" : "zoom-out").click();
    await new Promise(requestAnimationFrame);
  }
  return frames * 1000 / (performance.now() - start);
})()`;

/** Milliseconds for the first search, which also builds the index. */
const SEARCHING = `(() => {
  const start = performance.now();
  Object.assign(document.getElementById("search"), { value: "mill" }).dispatchEvent(new Event("input"));
  return performance.now() - start;
})()`;

const OPENING = `performance.getEntriesByType("navigation")[0].loadEventEnd`;

const browser = await launch();
const rows: Record<string, number>[] = [];
for (const nodes of Deno.args.length > 0 ? Deno.args.map(Number) : [100, 1000, 10_000]) {
  const dump = townMesh(nodes);
  const start = performance.now();
  const html = await reportOf(dump);
  const made = performance.now() - start;
  await visit(browser, {
    html,
    async use(page) {
      const measure = async (script: string) => Math.round(await page.evaluate<number>(script));
      rows.push({
        nodes,
        "make (ms)": Math.round(made),
        "size (kB)": Math.round(html.length / 1000),
        "open (ms)": await measure(OPENING),
        "zoom (frames/s)": await measure(ZOOMING),
        "search (ms)": await measure(SEARCHING),
      });
    },
  });
}
await browser.close();
console.table(rows);
