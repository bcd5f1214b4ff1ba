import assert from "node:assert/strict";
import axe from "axe-core";
import { DAY } from "../../core/model/types.ts";
import { htmlReport } from "../../web/mod.ts";
import { chainHistory, LAST_NIGHT, restlessHistory } from "../web/histories.ts";
import { reportOf, smallMesh } from "../web/meshes.ts";
import { drawn, PHONE } from "./chromium.ts";
import { browserTest } from "./report_page.ts";
import { tileServer } from "./tile_server.ts";

const SCREENS = { "a light desktop": {}, "a dark phone": { ...PHONE, colorScheme: "dark" } } as const;

const VIOLATIONS = `axe.run().then(({ violations }) =>
  violations.flatMap(({ id, nodes }) => nodes.map(({ html, failureSummary }) => [id, html, failureSummary].join(" "))))`;

for (const [name, screen] of Object.entries(SCREENS)) {
  browserTest(`axe-core finds nothing on ${name}`, async (open) => {
    using made = await chainHistory();
    using restless = await restlessHistory();
    await using tiles = tileServer();
    const options = {
      tiles: tiles.url,
      attribution: "© OpenStreetMap contributors",
      check: { now: new Date(LAST_NIGHT - 9 * DAY) },
    };
    const pages = [
      [await htmlReport(made.history.mesh(LAST_NIGHT - 9 * DAY), options), [
        "",
        "node=tower",
        "link=gate&to=school",
        "incident=outage-20261210T050000Z-192.0.2.5&q=a&bar=down",
        "cause=router-gone&of=192.0.2.5&of=192.0.2.6",
      ]],
      [await reportOf(smallMesh()), ["bar=Channel+4", "node=mill"]],
      [await htmlReport(restless.history.mesh()), ["", "node=barn"]],
    ] as const;
    for (const [html, hashes] of pages) {
      await open({ html, origins: [tiles.origin], ...screen }, async (page) => {
        await page.evaluate(axe.source);
        for (const hash of hashes) {
          await page.evaluate(`location.hash = "${hash}"`);
          await drawn(page);
          assert.equal(await page.locator("#panel").isVisible(), /^(node|link|incident|cause)/.test(hash));
          assert.deepEqual(await page.evaluate(VIOLATIONS), [], hash);
        }
      });
    }
  });
}
