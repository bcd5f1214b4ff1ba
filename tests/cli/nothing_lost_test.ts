import assert from "node:assert/strict";
import { Destination } from "../../core/dump/destination.ts";
import { readDump } from "../../core/dump/read.ts";
import { FIXTURES, scratch, spider, start } from "../helpers/command.ts";
import { A, B, daysAgo, dumpOf, dumpText, failed, link, ok } from "../helpers/dumps.ts";
import { recorded, serve, txtinfo } from "../helpers/routers.ts";

const ARCHIVE = dumpText({ [A]: ok([], { hostname: "roof" }) }, { links: link([A, B]) });

Deno.test("no command replaces a dump, a journal, a topology or a database with another kind of file", async () => {
  using dir = scratch();
  const input = dir.file("in.json", ARCHIVE);
  const cases = [
    [ARCHIVE, "a dump", ["export", input, "-f", "netjson", "-o"]],
    [Deno.readTextFileSync(`${FIXTURES}/released/dump-1.json.journal`), "a journal", [
      "parse",
      "-r",
      input,
      "-o",
    ]],
    [txtinfo([A, B]), "a topology", ["parse", "-r", input, "--output"]],
    ["SQLite format 3\0", "an SQLite database", ["parse", "-r", input, "-V"]],
  ];
  for (const [content, kind, words] of cases) {
    const { code, stderr } = await spider([...words, dir.file("kept", content)]);
    assert.deepEqual([code, Deno.readTextFileSync(dir.file("kept"))], [1, content]);
    assert.match(stderr, new RegExp(`kept is ${kind}, and would be replaced`));
  }
});

Deno.test("an earlier export is replaced, although it can be read as a topology", async () => {
  using dir = scratch();
  for (const format of ["netjson", "dot", "netjson"]) {
    assert.equal(
      (await spider(["export", dir.file("in", ARCHIVE), "-f", format, "-o", dir.file("out")])).code,
      0,
    );
  }
});

Deno.test("an earlier export is replaced also when it is too large to be read whole", async () => {
  using dir = scratch();
  const words = ["export", dir.file("in", ARCHIVE), "-f", "netjson"];
  const large = (await spider(words)).stdout.replace("{", '{"router_id": "",') + " ".repeat(9 * 2 ** 20);
  assert.equal((await spider([...words, "-o", dir.file("out", large)])).code, 0);
});

Deno.test("a merge is refused while a slower one holds the dump, also behind a link", async () => {
  using dir = scratch();
  const asked = Promise.withResolvers();
  await using mesh = await serve([(_, socket) => void asked.resolve(socket)]);
  const all = dir.file("all.json", ARCHIVE);
  Deno.symlinkSync(all, dir.file("latest.json"));
  const slow = start(["parse", "-r", all, mesh.hosts[0].target, "-o", all]);
  await asked.promise;
  const { code, stderr } = await spider(["parse", "-r", all, "-o", dir.file("latest.json")]);
  slow.child.kill("SIGINT");
  await slow.result;
  assert.equal(code, 1);
  assert.match(stderr, /is writing .*all\.json/);
  assert.deepEqual(dir.names(), ["all.json", "latest.json"]);
});

Deno.test("a crawl into its own input merges, and one into another dump replaces it", async () => {
  using dir = scratch();
  for (const [inputs, hostname] of [[[dir.file("all.json")], "roof"], [[], undefined]]) {
    const destination = await Destination.claim(dir.file("all.json", ARCHIVE), { inputs });
    destination.finish(dumpOf({ [A]: failed() }));
    destination.close();
    assert.equal((await readDump(dir.file("all.json"))).nodes.get(A).hostname, hostname);
  }
});

Deno.test("a crawl into its own list of addresses is refused", async () => {
  using dir = scratch();
  const list = dir.file("list.txt", `${A}\n`);
  await assert.rejects(Destination.claim(list, { inputs: [list] }), /would replace its own input/);
});

Deno.test("an old journal is warned of, when it is resumed and when a later dump lies beside it", async () => {
  using dir = scratch();
  const entry = JSON.stringify({ address: B, record: ok([], { time: daysAgo(9) }) });
  dir.file("all.json.journal", `{"format":"olsr-spider-journal","version":1}\n${entry}\n`);
  const warnings = [];
  const destination = await Destination.claim(dir.file("all.json", ARCHIVE));
  await destination.start(dumpOf({}), { resume: true, warn: (message) => warnings.push(message) });
  destination.close();
  assert.match(
    warnings.join("\n"),
    /older than the dump .*all\.json beside it\n.*it is old, from 2026-12-11/,
  );
});

Deno.test("a name that does not resolve is not stored", async () => {
  using dir = scratch();
  const all = dir.file("all.json", ARCHIVE);
  // A label of more than 63 characters fails without a question to any name server.
  const { code, stderr } = await spider(["parse", "-r", all, `${"x".repeat(70)}.invalid`, "-o", all]);
  assert.deepEqual([code, Object.keys(dir.json("all.json").nodes)], [1, [A]]);
  assert.match(stderr, /is no known host, so it is not stored/);
});

Deno.test("two ports of one address are both printed, and a router's URL is taken", async () => {
  await using first = await serve([recorded("httpinfo-0.6.3")]);
  await using second = await serve([recorded("backfire-010")]);
  const { stdout, stderr } = await spider([
    "parse",
    first.hosts[0].target,
    `${second.hosts[0].url}/index.html`,
    "-V",
    "/dev/null",
  ]);
  assert.equal(stdout.match(/Version:/g).length, 2);
  assert.match(stderr, new RegExp(`one record for 127.0.0.1: it keeps that of port ${second.hosts[0].port}`));
});

Deno.test("the words of an expanded pattern keep their place among the values of -r", async () => {
  using dir = scratch();
  const [a, b, c] = ["a", "b", "c"].map((hostname) =>
    dir.file(hostname, dumpText({ [A]: ok([], { hostname }) }))
  );
  const { stderr } = await spider([
    "parse",
    "-r",
    a,
    c,
    `--read=${b}`,
    "-d",
    "--names",
    dir.file("hosts", `${B} tower`),
    "-o",
    dir.file("o.json"),
  ]);
  assert.deepEqual(stderr.match(/(?<=merging .*\/)\w$/gm), ["a", "c", "b"]);
  assert.deepEqual(dir.json("o.json").names, { [B]: { hostname: "tower" } });
});
