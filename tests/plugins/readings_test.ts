import assert from "node:assert/strict";
import { basename } from "node:path";
import { strayFields } from "../../core/host/stray_fields.ts";
import { NodeError } from "../../core/model/errors.ts";
import { findRecordings } from "../../core/recording/format.ts";
import { plugins } from "../../plugins/builtin/mod.ts";
import { FIXTURES } from "../helpers/command.ts";
import { visitFixture } from "./fixture_visit.ts";

/** A fixture, and the page that `--thorough` adds for its neighbours. */
const NEIGHBOURS = [
  ["backfire-012", "/cgi-bin/luci/freifunk/olsr/neighbors?status=1"],
  ["opennet-0.5.5", "/cgi-bin/luci/opennet/status/neighbors"],
  ["httpinfo-0.6.3", "/nodes"],
  ["jsoninfo-0.9.8", ":9090/links"],
  ["txtinfo-0.9.8", ":2006/lin"],
];

for (const [name, path] of NEIGHBOURS) {
  Deno.test(`${name} is asked for ${path} only with --thorough, and a 404 for it is no warning`, async () => {
    const visit = (changes) => visitFixture(name, { olsrPorts: true, thorough: true, ...changes });
    assert.ok(!(await visit({ thorough: false })).requests.includes(path));
    assert.ok((await visit()).record.peers.length > 0);
    for (const [status, warnings] of [[404, undefined], [500, 1]]) {
      const { record } = await visit({ replies: { [path]: { status } } });
      assert.deepEqual([record.status, record.warnings?.length], ["ok", warnings]);
    }
  });
}

Deno.test("Weimarnetz is read in part when its exporter fails, and whole when it has none", async () => {
  const replies = { ":9101/metrics": new NodeError("unreachable", "connection reset on port 9101") };
  assert.equal((await visitFixture("weimarnetz-metrics", { replies })).record.warnings.length, 1);
  assert.equal((await visitFixture("weimarnetz-4mb")).record.warnings, undefined);
});

Deno.test("no built-in plugin returns a field that the core would drop", async () => {
  const results = [];
  const watched = plugins.map((plugin) => ({
    ...plugin,
    read: async (node) => results[results.push(await plugin.read(node)) - 1],
  }));
  for (const { folder } of findRecordings(`${FIXTURES}/nodes`)) {
    await visitFixture(basename(folder), { plugins: watched, thorough: true, olsrPorts: true });
  }
  assert.ok(results.length > 40);
  assert.deepEqual(results.flatMap(strayFields), []);
});

Deno.test("Opennet 0.5.3 has its model in a digest of cpuinfo, and prefixes after its addresses", async () => {
  const status = "/cgi-bin/luci/opennet/status";
  const { record } = await visitFixture("opennet-0.6-rebooted", {
    replies: {
      [status]: {
        body: `<h2><a>Opennet Firmware Version 0.5.3-2100 -- AP 1.151</a></h2><div id="status_opennet_logo" />
          <table><tr><td id="hardware_section">Model:  | system type: Example SoC | machine: Example M5</td></tr></table>`,
      },
      [`${status}/network`]: {
        body:
          "<table><tr><td>eth0</td><td>192.0.2.151/24</td><td></td><td>02:00:00:00:97:02</td></tr></table>",
      },
    },
  });
  assert.deepEqual([record.model, record.firmware.year], ["Example M5", 2017]);
  assert.deepEqual(record.interfaces[0].addresses, [{ ip: "192.0.2.151", prefix: 24 }]);
});

Deno.test("Weimarnetz's neighbours are read from the tables of both address families", async () => {
  const table = (local, remote) =>
    `Local Remote vTime LQ NLQ Cost Host\n${local} ${remote} 38000 1.0 0.5 2048\n\n`;
  const body = `<pre>${table("192.0.2.1", "192.0.2.2")}${table("2001:db8::1", "2001:db8::2")}</pre>`;
  const { record } = await visitFixture("weimarnetz-4mb", { replies: { "/cgi-bin/status.sh": { body } } });
  assert.deepEqual(record.peers.map(({ address }) => address), ["192.0.2.2", "2001:db8::2"]);
});
