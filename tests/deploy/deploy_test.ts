import assert from "node:assert/strict";
import { toPrometheus } from "../../views/export/prometheus.ts";
import { isInstalled, ROOT } from "../helpers/command.ts";
import { BARN, FARM, historyOf, night, TOWER } from "../helpers/histories.ts";
import { sketch } from "../helpers/sketches.ts";

const RULES = `${ROOT}deploy/prometheus-alerts.yml`;

Deno.test("the alert rules use only metrics that we have, and an outage is one series", async () => {
  using h = await historyOf([night(0), night(1, { away: [TOWER, FARM, BARN] })]);
  const ring = "@1 1-2 2-3 3-4";
  using lost = await historyOf([sketch(0, `${ring} 1-4`), sketch(1, ring)]);
  const metrics = toPrometheus(h.history.mesh()) + toPrometheus(lost.history.mesh());
  const used = new Set(Deno.readTextFileSync(RULES).match(/olsr_spider_\w+/g));
  assert.deepEqual([...used].filter((name) => !metrics.includes(`# TYPE ${name} `)), []);
  assert.deepEqual(metrics.match(/^olsr_spider_outage_routers.*/gm), [
    `olsr_spider_outage_routers{node="${TOWER}"} 3`,
  ]);
});

Deno.test("promtool accepts the alert rules, and they fire when they should", {
  ignore: !isInstalled("promtool"),
}, () => {
  for (const args of [["check", "rules", RULES], ["test", "rules", `${ROOT}tests/deploy/alerts_test.yml`]]) {
    const { success, stdout, stderr } = new Deno.Command("promtool", { args }).outputSync();
    assert.ok(success, new TextDecoder().decode(new Uint8Array([...stdout, ...stderr])));
  }
});
