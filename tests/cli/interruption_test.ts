/** Nothing is lost, however a crawl ends. */
import assert from "node:assert/strict";
import { FIXTURES, FROM_SOURCE, scratch, spider, start } from "../helpers/command.ts";
import { recorded, serve } from "../helpers/routers.ts";

const ROUTER = recorded("httpinfo-0.6.3");

/** Four routers, of which the third does not answer until `release` is called. */
async function meshWithHurdle() {
  const reached = Promise.withResolvers();
  let held = true;
  const mesh = await serve([ROUTER, ROUTER, (...args) => held ? reached.resolve() : ROUTER(...args), ROUTER]);
  return Object.assign(mesh, { reached: reached.promise, release: () => held = false });
}

const crawlOf = (
  mesh,
  dir,
) => ["crawl", "-o", dir.file("topology", mesh.topology), ...mesh.ports, "-p", "1", "-d", dir.file("a.json")];

for (const signal of ["SIGINT", "SIGTERM", "SIGKILL"]) {
  Deno.test(`after ${signal} the earlier dump is intact, and --resume asks only the unfinished nodes`, async () => {
    await using mesh = await meshWithHurdle();
    using dir = scratch();
    dir.file("a.json", "earlier");
    const { child, result } = start(crawlOf(mesh, dir));
    await mesh.reached;
    child.kill(signal);
    const { code, stderr } = await result;
    if (signal !== "SIGKILL") {
      assert.equal(code, 130);
      assert.match(stderr, /^interrupted; .*a\.json\.journal holds 2 finished nodes, and --resume/);
    }
    assert.equal(Deno.readTextFileSync(dir.file("a.json")), "earlier");

    Deno.writeTextFileSync(dir.file("a.json.journal"), '{"address":"127.0.0.3","rec', { append: true });
    const partial = await spider(["parse", "-r", dir.file("a.json.journal"), "-v"]);
    assert.deepEqual(partial.stdout.match(/^\S+/gm), ["127.0.0.1", "127.0.0.2"]);

    mesh.release();
    assert.equal((await spider([...crawlOf(mesh, dir), "--resume"])).code, 0);
    assert.deepEqual(mesh.hosts.map(({ asked }) => asked.length), [1, 1, 2, 1]);
    assert.deepEqual(
      Object.values(dir.json("a.json").nodes).map(({ status }) => status),
      Array(4).fill("ok"),
    );
    assert.deepEqual(dir.names(), ["a.json", "topology"]);
  });
}

Deno.test("a second crawl into the same dump is refused, and a later one keeps the journal that it finds", async () => {
  await using mesh = await meshWithHurdle();
  using dir = scratch();
  const args = crawlOf(mesh, dir);
  const first = start(args);
  await mesh.reached;
  const second = await spider(args);
  first.child.kill("SIGTERM");
  await first.result;
  assert.deepEqual([second.code, mesh.stats.requests], [1, 3]);
  assert.match(second.stderr, /another crawl is writing .*a\.json/);

  mesh.release();
  assert.match((await spider(args)).stderr, /it is kept as .*a\.json\.journal\.old/);
  assert.deepEqual(dir.names(), ["a.json", "a.json.journal.old", "topology"]);
});

Deno.test("--resume applies --public-only to the journal, and says what else it keeps", async () => {
  using dir = scratch();
  Deno.copyFileSync(`${FIXTURES}/released/dump-1.json.journal`, dir.file("a.json.journal"));
  const flags = ["--replay", `${FIXTURES}/nodes`, "--include", "192.0.2.60", "--public-only", "--resume"];
  const { stderr } = await spider(["crawl", ...flags, "-d", dir.file("a.json")]);
  assert.match(stderr, /the journal has 2 nodes that this crawl would not ask/);
  assert.equal(dir.json("a.json").nodes["192.0.2.60"].interfaces.length, 1);
});

Deno.test("an unwritable destination is found before the first request", async () => {
  await using mesh = await serve([ROUTER]);
  using dir = scratch();
  const file = dir.file("file", "");
  for (
    const flags of [["-d", dir.file("none/a.json")], ["-d", dir.path], ["-d", `${file}/a.json`], [
      "-d",
      "-",
      "--record",
      `${file}/r`,
    ]]
  ) {
    const { code, stderr } = await spider(["crawl", "-o", mesh.hosts[0].url, ...flags]);
    assert.equal(code, 1);
    assert.match(stderr, /^error: cannot write [^\n]*\n$/);
  }
  assert.equal(mesh.stats.requests, 0);
});

Deno.test("a journal that cannot grow ends the crawl with the cause, and keeps what it has", async () => {
  using dir = scratch();
  dir.file("a.json", "earlier");
  // A limit on the size of files fails a write as a full disk does, and needs no root. Deno's caches are kept out of it.
  const limited = 'trap "" XFSZ; ulimit -f 8; exec "$@"';
  const program = ["sh", "-c", limited, "sh", ...FROM_SOURCE.toSpliced(2, 0, "--no-code-cache")];
  const args = ["crawl", "--replay", `${FIXTURES}/nodes`, "-p", "1", "-d", dir.file("a.json")];
  await spider([...args, "--dry-run"]);
  const { code, stderr } = await spider(args, { program });
  assert.equal(code, 1);
  assert.match(
    stderr,
    /^error: cannot write .*a\.json\.journal: file too large; .*--resume goes on from there\n$/i,
  );
  assert.equal(Deno.readTextFileSync(dir.file("a.json")), "earlier");
  assert.match((await spider([...args, "--resume"])).stderr, /resuming: [1-9]\d* done already/);
});

Deno.test("a closed pipe ends quietly", async () => {
  const command = new Deno.Command(FROM_SOURCE[0], {
    args: [...FROM_SOURCE.slice(1), "parse", "-r", `${FIXTURES}/released/dump-1.json`, "-vv"],
    stdout: "piped",
    stderr: "piped",
  }).spawn();
  await command.stdout.cancel();
  assert.deepEqual([await new Response(command.stderr).text(), (await command.status).code], ["", 0]);
});
