import assert from "node:assert/strict";
import { FIXTURES, scratch, spider } from "../helpers/command.ts";
import { A, B, C, chain, dumpText, failed, ok } from "../helpers/dumps.ts";

const MONDAY = dumpText({ [A]: ok(), [B]: ok() }, { links: chain([A, B]) });
const TUESDAY = dumpText({ [A]: ok(), [B]: failed() }, { links: chain([A, B, C]) });

Deno.test("diff prints a line for each difference, and exits with 0", async () => {
  using dir = scratch();
  const { code, stdout, stderr } = await spider(["diff", dir.file("old.json", MONDAY), "-"], {
    stdin: TUESDAY,
  });
  assert.deepEqual([code, stderr], [0, ""]);
  assert.equal(
    stdout,
    `came       ${C}\nfailed     ${B}: timeout: no reply\nlink came  ${B} - ${C}: cost 1\n`,
  );
});

Deno.test("diff takes a topology for each side, and gives JSON", async () => {
  using dir = scratch();
  const bare = dir.file("bare.json", dumpText({}));
  const topologies = [
    "--old-topology",
    dir.file("a.json", TUESDAY),
    "--topology",
    dir.file("b.json", MONDAY),
  ];
  const { stdout } = await spider(["diff", bare, bare, ...topologies, "--format", "json"]);
  assert.deepEqual(JSON.parse(stdout), {
    nodes: { came: [], went: [{ id: C }], failed: [], recovered: [], changed: [] },
    links: { came: [], went: [{ source: B, target: C, cost: 1, infinite: false }], changed: [] },
    outages: [{ nodes: [C], cutOff: 0, heads: [C], links: [[B, C]] }],
    arrivals: [],
    notes: [],
  });
});

Deno.test("a pickle does not differ from the JSON made of it", async () => {
  using dir = scratch();
  const pickle = `${FIXTURES}/pickles/ff-spider-python2-protocol0.dump`;
  await spider(["parse", "-r", pickle, "-o", dir.file("same.json")]);
  const { code, stdout, stderr } = await spider(["diff", pickle, dir.file("same.json")]);
  assert.deepEqual([code, stdout, stderr], [
    0,
    "",
    "links were not compared: neither dump has a topology\nno differences\n",
  ]);
});

Deno.test("diff refuses standard input twice, and names a file that it cannot read", async () => {
  assert.equal((await spider(["diff", "-", "-"], { stdin: MONDAY })).code, 2);
  const { code, stderr } = await spider(["diff", "-", "missing.json"], { stdin: MONDAY });
  assert.equal(code, 1);
  assert.match(stderr, /cannot read missing\.json/);
});

for (
  const words of [
    "/dev/stdin -",
    "/dev/stdin /dev/stdin",
    "a.json",
    "a.json b.json --cost-factor 1",
    "a.db --since 1d --at 2d",
  ]
) {
  Deno.test(`diff ${words} is a usage error`, async () => {
    assert.equal((await spider(["diff", ...words.split(" ")], { stdin: MONDAY })).code, 2);
  });
}
