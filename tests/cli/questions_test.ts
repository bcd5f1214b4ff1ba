/** The demo, and an operator's questions about its month, each answered by one command. */
import assert from "node:assert/strict";
import { ROOT, scratch, spider } from "../helpers/command.ts";

Deno.test("the demo builds a history that answers each question in one command", async (t) => {
  using dir = scratch();
  const program = [Deno.execPath(), "run", "-A", "--config", `${ROOT}deno.json`, `${ROOT}scripts/demo.ts`];
  dir.file("demo/mesh.db", "left by an earlier run");
  const demo = await spider([], { program, cwd: dir.path });
  const ask = async (words: string) => (await spider(words.split(" "), { cwd: dir.path })).stdout;
  const names = (table: string) => table.trimEnd().split("\n").slice(1).map((row) => row.split(/ +/)[1]);

  const nights = () =>
    Array.from(Deno.readDirSync(dir.file("demo/nights")), ({ name }) => name.slice(0, 10)).sort();

  await t.step("the demo shows the list and the outage, and writes the page", () => {
    assert.equal(demo.code, 0, demo.stderr);
    assert.doesNotMatch(demo.stdout + demo.stderr, /Error|warning: (?![a-z-]+$)/m);
    assert.match(demo.stdout, /^ADDRESS +NAME[^]*\(gasometer-ost\) is gone, and 4 routers behind it/m);
    assert.match(Deno.readTextFileSync(dir.file("demo/mesh.html")), /^<!doctype html>/i);
  });

  await t.step("which routers run firmware from before 2015?", async () => {
    const old = names(await ask("list demo/mesh.db --older-than 2015"));
    assert.deepEqual(["old-mill", "tram-depot", "markthalle"].map((name) => old.includes(name)), [
      true,
      true,
      false,
    ]);
  });

  await t.step("who is on channel 13?", async () => {
    assert.deepEqual(names(await ask("list demo/mesh.db --channel 13")), [
      "tram-depot",
      "boathouse",
      "observatory",
    ]);
  });

  await t.step("how is X reached?", async () => {
    assert.match(
      await ask("show demo/mesh.db schulhof"),
      /schulhof\n +-> .* water-tower .*\n +-> .* markthalle .*\n +-> .* cellar-uplink .*\n +3 hops/,
    );
  });

  await t.step("since when is X down?", async () => {
    assert.match(
      await ask("show demo/mesh.db gasometer-ost"),
      new RegExp(`gone since ${nights().at(-4)} .*3 days ago`),
    );
  });

  await t.step("which link got worse this month?", async () => {
    const rose = (await ask("diff demo/mesh.db --since 30d --brief")).match(/^cost rose.*/gm);
    assert.equal(rose?.length, 1);
    assert.match(rose[0], /tram-depot.*boathouse/);
    const { findings } = JSON.parse(await ask("check demo/mesh.db --only fading-link --format json"));
    assert.deepEqual(findings.map(({ nodes }) => nodes), [["192.0.2.14", "192.0.2.16"]]);
  });

  await t.step("a history gives list and show availability and events, also as they were", async () => {
    const [router] = JSON.parse(await ask("list demo/mesh.db spittelberg --format json"));
    assert.ok(router.availability > 0.9 && router.availability < 1 && router.firstSeen < router.lastSeen);
    const { events } = JSON.parse(await ask("show demo/mesh.db observatory --format json"));
    assert.deepEqual(new Set(events.map(({ event }) => event)), new Set(["rebooted", "changed"]));
    assert.match(await ask("show demo/mesh.db gasometer-ost --at 10d"), /State +ok/);
    assert.equal(await ask("diff demo/mesh.db --since 10d --at 9d --brief"), "No differences\n");
  });

  await t.step("a mistyped name gets a suggestion", async () => {
    const { code, stderr } = await spider(["show", "demo/mesh.db", "watertower"], { cwd: dir.path });
    assert.deepEqual([code, /did you mean .*water-tower/.test(stderr)], [1, true]);
  });
});
