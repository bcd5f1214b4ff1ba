import assert from "node:assert/strict";
import { writeDump } from "../../core/dump/write.ts";
import type { Dump } from "../../core/model/types.ts";
import type { PageData } from "../../web/data/types.ts";
import { scratch, spider } from "../helpers/command.ts";
import { chainHistory } from "../web/histories.ts";
import { dumpOf, link, smallMesh } from "../web/meshes.ts";

const TXTINFO =
  "Table: Topology\nDest. IP\tLast hop IP\tLQ\tNLQ\tCost\n192.0.2.2\t192.0.2.1\t1.000\t0.500\t2.000\n";

/** A scratch folder that holds the dump under `name`, and a way to run `report` there. */
function folderWith(dump: Dump, name = "spider.json") {
  const dir = scratch();
  writeDump(dump, dir.file(name));
  return { ...dir, report: (...args: string[]) => spider(["report", ...args], { cwd: dir.path }) };
}

function dataOf(html: string): PageData {
  return JSON.parse(/id="data">([^<]*)</.exec(html)![1]!);
}

Deno.test("report writes one page, and says so on standard error", async () => {
  using dir = folderWith(smallMesh());
  const { code, stdout, stderr } = await dir.report("spider.json");
  assert.deepEqual([code, stdout, stderr], [0, "", "wrote mesh.html\n"]);
  assert.deepEqual(dir.names(), ["mesh.html", "spider.json"]);
  assert.equal(dataOf(Deno.readTextFileSync(dir.file("mesh.html"))).nodes.length, 9);
});

Deno.test("report works in a pipe, with a title, a placement and check's flags", async () => {
  using dir = folderWith(smallMesh());
  const flags = [
    "--title",
    "Hill & dale",
    "--place",
    "coordinates",
    "--poor-etx",
    "30",
    "--min-cut-off",
    "5",
  ];
  const { stdout, stderr } = await spider([
    "report",
    "-",
    "-o",
    "-",
    "--skip",
    "stale-data,split-mesh",
    ...flags,
  ], {
    stdin: Deno.readFileSync(dir.file("spider.json")),
  });
  assert.equal(stderr, "");
  assert.match(stdout, /<title>Hill &#38; dale<\/title>/);
  const { placement, findings } = dataOf(stdout);
  assert.deepEqual([placement, findings.map(({ rule }) => rule)], ["coordinates", ["infinite-link"]]);
});

Deno.test("report warns of a pickle's missing topology, and takes one from --topology", async () => {
  using dir = folderWith({ nodes: smallMesh().nodes }, "spider.dump");
  dir.file("txtinfo.txt", TXTINFO);
  assert.match((await dir.report("spider.dump")).stderr, /^warning: the dump has no topology.*--topology/);
  const { stdout, stderr } = await dir.report("spider.dump", "--topology", "txtinfo.txt", "-o", "-");
  assert.equal(stderr, "");
  assert.deepEqual(dataOf(stdout).links?.map(({ grade }) => grade), ["fair"]);
});

Deno.test("report warns when it is asked for a map and has no coordinates", async () => {
  using dir = folderWith(dumpOf([link([1, 2])]));
  const { code, stderr } = await dir.report("spider.json", "--place", "coordinates");
  assert.equal(code, 0);
  assert.match(stderr, /no node gives its coordinates/);
});

Deno.test("report names what is wrong, and touches no file", async () => {
  using dir = folderWith(smallMesh());
  const before = Deno.readTextFileSync(dir.file("spider.json"));
  const cases: [args: string[], code: number, message: RegExp][] = [
    [["missing.json"], 1, /missing\.json: no such file/],
    [["spider.json", "-o", "no/mesh.html"], 1, /cannot write no\/mesh\.html/],
    [["spider.json", "-o", "./spider.json"], 2, /would replace its own input/],
    [["spider.json", "--skip", "nothing"], 2, /there is no rule "nothing"/],
    [["spider.json", "--tiles", "https://tile.example.org/"], 2, /needs \{z\}, \{x\} and \{y\}/],
    [["spider.json", "--attribution", "Hill maps"], 2, /needs --tiles/],
    [["spider.json", "--place", "luck"], 2, /links, coordinates/],
  ];
  for (const [args, code, message] of cases) {
    const result = await dir.report(...args);
    assert.match(result.stderr, message);
    assert.equal(result.code, code);
  }
  assert.deepEqual(dir.names(), ["spider.json"]);
  assert.equal(Deno.readTextFileSync(dir.file("spider.json")), before);
});

Deno.test("report takes a history, at any time of it", async () => {
  using made = await chainHistory();
  const { stdout } = await spider(["report", made.history.path, "--at", "2026-12-10", "-o", "-"]);
  const { nodes, past } = dataOf(stdout);
  assert.deepEqual(nodes.filter(({ state }) => state === "gone").map(({ hostname }) => hostname), [
    "hill",
    "farm",
    "barn",
  ]);
  assert.equal(past?.to, Date.parse("2026-12-10T05:00:00Z"));
});
