import assert from "node:assert/strict";
import { FIXTURES, scratch, spider } from "../helpers/command.ts";
import { A, B, chain, dumpText, ok } from "../helpers/dumps.ts";

const stdin = dumpText({ [A]: ok() }, { links: chain([A, B]) });

Deno.test("export writes the same to standard output and to a file", async () => {
  using dir = scratch();
  const printed = await spider(["export", "-", "--format", "prometheus"], { stdin });
  assert.match(printed.stdout, /^olsr_spider_node_up\{node="192.0.2.1"\} 1$/m);
  const written = await spider(["export", "-", "-f", "prometheus", "-o", dir.file("olsr.prom")], { stdin });
  assert.deepEqual([written.code, written.stdout, dir.names()], [0, "", ["olsr.prom"]]);
  assert.equal(Deno.readTextFileSync(dir.file("olsr.prom")), printed.stdout);
});

Deno.test("export of a pickle says that it has no links, until it is given a topology", async () => {
  const args = ["export", `${FIXTURES}/pickles/ff-spider-python2-protocol0.dump`, "--format", "netjson"];
  assert.match((await spider(args)).stderr, /no topology/);
  const { stdout, stderr } = await spider([...args, "--topology", "-"], { stdin });
  assert.deepEqual([JSON.parse(stdout).links.length, stderr], [1, ""]);
});

Deno.test("export leaves the earlier file alone when the dump is damaged", async () => {
  using dir = scratch();
  const file = dir.file("mesh.dot", "earlier");
  const { code } = await spider(["export", "-", "-f", "dot", "-o", file], { stdin: stdin.slice(0, -20) });
  assert.deepEqual([code, Deno.readTextFileSync(file), dir.names()], [1, "earlier", ["mesh.dot"]]);
});

Deno.test("an unknown or missing format is a usage error that lists the choices", async () => {
  for (const flags of [["--format", "nope"], []]) {
    const { code, stderr } = await spider(["export", "missing.json", ...flags]);
    assert.equal(code, 2);
    assert.match(stderr, /netjson, meshviewer, prometheus, geojson, dot, jsonl/);
  }
});
