import assert from "node:assert/strict";
import { toPrometheus } from "../../../views/export/prometheus.ts";
import { isInstalled } from "../../helpers/command.ts";
import { A, B, C, D, NOW } from "../../helpers/dumps.ts";
import { EMPTY, HOSTILE_MESH, pipe, SAMPLE } from "./sample.ts";

function samples(text: string): string[] {
  return text.split("\n").filter((line) => line && !line.startsWith("#"));
}

Deno.test("the metrics tell the state of routers and links", () => {
  const lines = samples(toPrometheus(SAMPLE));
  const expected = [
    `last_visit_timestamp_seconds ${NOW.getTime() / 1000}`,
    'nodes{state="ok"} 1',
    'nodes{state="gone"} 1',
    'node_up{node="192.0.2.10"} 0',
    'node_gone{node="192.0.2.10"} 1',
    'nodes{state="unvisited"} 1',
    'links{state="infinite"} 1',
    `node_up{node="${A}"} 1`,
    `node_up{node="${B}"} 0`,
    `node_error{node="${C}",kind="unreachable"} 1`,
    `node_info{node="${A}",hostname="roof",firmware="Acme",version="1"} 1`,
    `node_neighbours{node="${D}"} 0`,
    `node_gateway{node="${A}"} 1`,
    `wlan_signal_dbm{node="${A}",interface="wlan0"} -60`,
    `link_cost{source="${C}",target="${D}"} +Inf`,
    `link_delivery_ratio{source="${A}",target="${B}"} 0.5`,
    `link_delivery_ratio{source="${B}",target="${A}"} 0.8`,
  ];
  assert.deepEqual(expected.filter((line) => !lines.includes(`olsr_spider_${line}`)), []);
});

Deno.test("an unvisited router is not down, and a stale one has no signal", () => {
  const text = toPrometheus(SAMPLE);
  assert.ok(!text.includes(`node_up{node="${D}"}`));
  assert.ok(!text.includes(`wlan_signal_dbm{node="${B}"`));
});

Deno.test("every sample is one series with one value and no timestamp, whatever its labels hold", () => {
  const series = samples(toPrometheus(HOSTILE_MESH)).map((line) => {
    const match = /^(\w+(?:\{(?:\w+="(?:[^"\\]|\\[\\"n])*",?)+\})?) [-+\w.]+$/.exec(line);
    assert.ok(match, line);
    return match[1];
  });
  assert.equal(new Set(series).size, series.length);
});

Deno.test("promtool accepts the metrics", { ignore: !isInstalled("promtool") }, async () => {
  for (const mesh of [SAMPLE, HOSTILE_MESH, EMPTY]) {
    assert.deepEqual(await pipe(["promtool", "check", "metrics"], toPrometheus(mesh)), {
      code: 0,
      stdout: "",
      stderr: "",
    });
  }
});

Deno.test("the manual has a row for every metric", () => {
  const manual = Deno.readTextFileSync(new URL("../../../docs/export.md", import.meta.url));
  const names = Array.from(toPrometheus(SAMPLE).matchAll(/# TYPE olsr_spider_(\w+)/g), ([, name]) => name);
  assert.deepEqual(names.filter((name) => !manual.includes(`\`${name}\``)), []);
});
