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
