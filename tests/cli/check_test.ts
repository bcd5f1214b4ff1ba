import assert from "node:assert/strict";
import { FIXTURES, scratch, spider } from "../helpers/command.ts";
import { A, B, C, chain, dumpText, link, ok } from "../helpers/dumps.ts";
import { txtinfo } from "../helpers/routers.ts";

/** One warning, for the poor link, and one info, for the router in the middle. */
const stdin = dumpText({}, { links: [...chain([A, B]), ...link([B, C], { cost: 12 })] });

Deno.test("check prints its findings and exits with 3", async () => {
  const { code, stdout, stderr } = await spider(["check", "-"], { stdin });
  assert.deepEqual([code, stderr], [3, ""]);
  assert.match(stdout, /^warning: poor-link\n {2}192.0.2.2 - 192.0.2.3: ETX 12\n/);
  assert.match(stdout, /\n2 findings: 1 warning, 1 info\n$/);
});

for (
  const [flags, expected] of [
    ["--fail-on error", 0],
    ["--fail-on never", 0],
    ["--poor-etx 13", 0],
    ["--skip poor-link --fail-on info", 3],
    ["--skip poor-link,split-mesh --skip critical-router --fail-on info", 0],
    ["--only critical-router --min-cut-off 2 --fail-on info", 0],
  ] as const
) {
  Deno.test(`check ${flags} exits with ${expected}`, async () => {
    assert.equal((await spider(["check", "-", ...flags.split(" ")], { stdin })).code, expected);
  });
}

Deno.test("check gives JSON, and names the rules that need a topology", async () => {
  const old = dumpText({ [A]: ok([], { time: "2001-01-01T00:00:00Z" }) });
  const { code, stdout, stderr } = await spider(["check", "-", "--format", "json"], { stdin: old });
  const { findings, notRun } = JSON.parse(stdout);
  assert.deepEqual([code, findings[0].rule, findings[0].nodes, notRun.length], [3, "stale-data", [A], 8]);
  assert.match(stderr, /no topology.*--topology.*split-mesh/);
  assert.equal(
    (await spider(["check", "-", "--stale-days", "99999"], { stdin: old })).stdout,
    "No findings\n",
  );
});

Deno.test("check reads a pickle, with a topology beside it", async () => {
  using dir = scratch();
  const pickle = `${FIXTURES}/pickles/ff-spider-python2-protocol0.dump`;
  const topology = dir.file("topology.txt", txtinfo([A, B, C]));
  const { stdout, stderr } = await spider(["check", pickle, "--topology", topology, "--format", "json"]);
  assert.deepEqual([JSON.parse(stdout).notRun, stderr], [[], ""]);
});

for (
  const [flag, choices] of [["--skip", /stale-data/], ["--format", /json/], ["--fail-on", /warning/]] as const
) {
  Deno.test(`check ${flag} with an unknown value lists the choices, before the dump is read`, async () => {
    const { code, stderr } = await spider(["check", "missing.json", flag, "nope"]);
    assert.equal(code, 2);
    assert.match(stderr, choices);
  });
}
