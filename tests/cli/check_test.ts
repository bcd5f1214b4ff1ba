import assert from "node:assert/strict";
import { readAcceptances } from "../../cli/rules.ts";
import { FIXTURES, scratch, spider } from "../helpers/command.ts";
import { A, B, C, chain, dumpText, link, ok } from "../helpers/dumps.ts";
import { txtinfo } from "../helpers/routers.ts";
import { SAVED_FORMS } from "../helpers/saved.ts";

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
  assert.deepEqual([code, findings[0].rule, findings[0].nodes, notRun.length], [3, "stale-data", [A], 10]);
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

Deno.test("check --brief groups by cause, and --all in a pipe is the usual text", async () => {
  const run = (...flags: string[]) => spider(["check", "-", ...flags], { stdin });
  const [usual, all, brief] = await Promise.all([run(), run("--all"), run("--brief")]);
  assert.deepEqual([all.stdout, brief.code], [usual.stdout, 3]);
  assert.match(brief.stdout, /^3 routers and 2 links; none was visited\n2 findings from 2 causes/);
});

Deno.test("check --accept-all writes a file with which only new findings fail", async () => {
  using dir = scratch();
  const file = dir.file("accepted.txt");
  const run = (flag: string, dump: string) => spider(["check", "-", flag, file], { stdin: dump });
  const worse = dumpText({}, { links: [...link([A, B], { cost: 20 }), ...link([B, C], { cost: 14 })] });
  assert.equal((await run("--accept-all", stdin)).code, 0);
  const [same, news] = await Promise.all([run("--accept", stdin), run("--accept", worse)]);
  assert.deepEqual([same.code, same.stdout, same.stderr], [0, "No findings\n", ""]);
  assert.deepEqual([news.code, news.stdout.match(/ETX \d+/g)], [3, ["ETX 20"]]);

  const edited = `${Deno.readTextFileSync(file)}# ask about the mast\n`;
  Deno.writeTextFileSync(file, edited);
  assert.match((await run("--accept-all", worse)).stderr, /added 1 finding to/);
  assert.ok(Deno.readTextFileSync(file).startsWith(edited));
});

Deno.test("accepted findings are read however the file was saved", () => {
  using dir = scratch();
  const text = `# ours\nwarning\tpoor-link\t${B}\t${C}  # the tree\nstale-data\n`;
  const { lines } = readAcceptances(dir.file("clean", text));
  assert.equal(lines.length, 2);
  for (const [form, save] of Object.entries(SAVED_FORMS)) {
    const read = () => readAcceptances(dir.file("saved", save(text))).lines;
    if (form.includes("prompts")) assert.throws(read, /saved: line 1: /);
    else assert.deepEqual(read(), lines, form);
  }
});

Deno.test("check names a missing file of accepted findings, and writes over no other file", async () => {
  using dir = scratch();
  const other = dir.file("other.json", stdin);
  const [missing, refused] = await Promise.all([
    spider(["check", "-", "--accept", dir.file("none.txt")], { stdin }),
    spider(["check", "-", "--accept-all", other], { stdin }),
  ]);
  assert.deepEqual([missing.code, refused.code, Deno.readTextFileSync(other)], [1, 1, stdin]);
  assert.match(missing.stderr, /none\.txt: no such file/);
});
