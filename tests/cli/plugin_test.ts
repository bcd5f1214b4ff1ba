import assert from "node:assert/strict";
import { FIXTURES, ROOT, scratch, spider } from "../helpers/command.ts";
import { reply, serve, site } from "../helpers/routers.ts";
import { checkSlips } from "../helpers/slips.ts";

const MANUAL = Deno.readTextFileSync(`${ROOT}docs/plugins.md`);
const block = (language: string, holding = "") =>
  Array.from(MANUAL.matchAll(new RegExp("```" + language + "\\n([^]*?)```", "g")), (match) => match[1])
    .find((text) => text.includes(holding));

/** The router of the manual's example. */
const ACME = site({
  "/": reply(
    "<title>Acme</title><pre>2: eth0: <UP> mtu 1500\n    inet 192.0.2.1/24 scope global eth0</pre>",
    {
      headers: { "set-cookie": "session=secret" },
    },
  ),
  "/info.json": '{"fw": "2.1", "name": "roof"}',
});

Deno.test("the manual's loop takes an unknown router to a tested plugin", async () => {
  await using mesh = await serve([ACME]);
  using dir = scratch();
  const run = (line: string) =>
    spider(line.replace("192.0.2.1", mesh.hosts[0].target).split(" "), { cwd: dir.path });
  const [record, create, update, test, list] = Array.from(
    block("sh").matchAll(/^olsr-spider (.*?)(?: +#.*)?$/gm),
    (match) => match[1],
  );

  assert.match((await run(record)).stdout, /unknown-firmware/);
  const manifest = dir.json("recordings/127.0.0.1/node.json");
  assert.ok(manifest.pages.some(({ path }) => path === "/info.json"));
  assert.doesNotMatch(JSON.stringify(manifest), /secret/);
  const { requests } = mesh.stats;

  assert.equal((await run(create)).stdout, "acme.ts\nolsr-spider.d.ts\n");
  assert.equal((await run(create)).code, 1, "an existing plugin is not overwritten");
  assert.match((await run(test)).stdout, /no expected\.json; --update writes one/);
  assert.equal((await run(update)).code, 0);
  assert.equal(dir.json("recordings/127.0.0.1/expected.json").interfaces[0].addresses[0].ip, "192.0.2.1");

  dir.file("fresh.ts", Deno.readTextFileSync(dir.file("acme.ts")));
  dir.file("acme.ts", block("ts"));
  dir.file("meadow.ts", block("ts", "meadow"));
  const checked = await new Deno.Command(Deno.execPath(), {
    args: ["check", "--no-config", "acme.ts", "fresh.ts", "meadow.ts"],
    cwd: dir.path,
  }).output();
  assert.ok(checked.success, new TextDecoder().decode(checked.stderr));
  const failing = await run(test);
  assert.equal(failing.code, 1);
  assert.match(failing.stdout, /firmware\.type: expected "acme", got "Acme"/);
  await run(update);
  assert.match((await run(test)).stdout, /^ok .*\(acme\)\n1 passed, 0 failed\n$/);
  assert.deepEqual(dir.json("recordings/127.0.0.1/expected.json").firmware, { type: "Acme", version: "2.1" });
  assert.match((await run(list)).stdout, /^ 1 {2}acme +acme\.ts\n 2 {2}edgeos +built-in/);
  assert.equal(mesh.stats.requests, requests, "only the recording asked the router");
});

Deno.test("the manual's plugin crawls a mesh without a global topology", async () => {
  using dir = scratch();
  const at = (number) => `192.0.2.${number}`;
  // Three routers in a row. The last also hears a stranger, which is in nobody's routes.
  const heard = { 1: [[2, 1, 0.5]], 2: [[1, 0.5, 1], [3, 1, 1]], 3: [[2, 1, 1], [9, 1, 1]], 9: [[3, 1, 1]] };
  for (const [number, neighbours] of Object.entries(heard)) {
    const status = {
      name: `meadow-${number}`,
      routes: ["1", "2", "3"].filter((other) => other !== number).map((other) => ({ to: at(other) })),
      neighbours: neighbours.map(([other, received, delivered]) => ({ ip: at(other), received, delivered })),
    };
    const pages = [{ path: "/", file: "index.html" }, { path: "/status.json", file: "status.json" }];
    dir.file(`routers/${number}/node.json`, JSON.stringify({ address: at(number), pages }));
    dir.file(`routers/${number}/index.html`, "<h1>Meadow Mesh</h1>");
    dir.file(`routers/${number}/status.json`, JSON.stringify(status));
  }
  dir.file("meadow.ts", block("ts", "meadow"));
  const [, ...args] = block("sh", "meadow").trim().split(" ");
  const { code, stderr } = await spider([...args, "--replay", "routers"], { cwd: dir.path });
  assert.equal(code, 0, stderr);
  const { nodes, topology } = dir.json("mesh.json");
  assert.deepEqual(Object.values(nodes).map(({ hostname }) => hostname), [
    "meadow-1",
    "meadow-2",
    "meadow-3",
  ]);
  assert.deepEqual(
    topology.links.map(({ lastHop, destination, lq, nlq }) => [lastHop, destination, lq, nlq]).sort(),
    [[at(1), at(2), 1, 0.5], [at(2), at(1), 0.5, 1], [at(2), at(3), 1, 1], [at(3), at(2), 1, 1]],
  );
});

const greedy = (name: string) =>
  `export default { name: "${name}", claims: () => true, read: () => ({ firmware: { type: "Mine" } }) };`;

Deno.test("plugin test shows a theft, and --update does not accept it", async () => {
  using dir = scratch();
  const source = `${FIXTURES}/nodes/httpinfo-0.6.3`;
  for (const { name } of Deno.readDirSync(source)) {
    dir.file(`case/${name}`, Deno.readFileSync(`${source}/${name}`));
  }
  const { code, stdout } = await spider([
    "plugin",
    "test",
    dir.file("case"),
    "--update",
    "--plugin",
    dir.file("g.js", greedy("greedy")),
  ]);
  assert.equal(code, 1);
  assert.match(stdout, /plugin greedy steals this recording from httpinfo/);
  assert.equal(dir.json("case/expected.json").firmware.type, "OLSR");
});

Deno.test("plugins of the environment's folder replace built-in ones of their name", async () => {
  using dir = scratch();
  dir.file("mine.js", greedy("freifunk"));
  dir.file("types.d.ts", "");
  const { stdout } = await spider(["plugin", "list"], { env: { OLSR_SPIDER_PLUGINS: dir.path } });
  assert.match(stdout, /^ 1 {2}freifunk +\S+mine\.js \(replaces the built-in\)\n/);
  assert.equal(stdout.match(/ freifunk /g).length, 1);
});

Deno.test("a file that is no plugin says what it lacks, before any request", async () => {
  await using mesh = await serve([ACME]);
  using dir = scratch();
  const cases = [
    ["export const a = 1;", /has no default export/],
    ['export default { name: "a", claims() {} };', /lacks `read` \(a function\)/],
    ["export default {", /cannot load the plugin .*\.ts/],
    ['throw new Error("boom");', /cannot load the plugin .*: boom/],
  ];
  for (const [index, [text, message]] of cases.entries()) {
    const { code, stderr } = await spider([
      "parse",
      mesh.hosts[0].target,
      "--plugin",
      dir.file(`${index}.ts`, text),
    ]);
    assert.deepEqual([code, stderr.trimEnd().split("\n").length], [1, 1]);
    assert.match(stderr, message);
  }
  assert.equal(mesh.stats.requests, 0);
});

Deno.test("a plugin's stray rejection and endless timer neither end nor hold up the job", async () => {
  await using mesh = await serve([ACME]);
  using dir = scratch();
  const stray = greedy("stray").replace(
    "() => true",
    '(node) => (setInterval(() => {}, 1000), Promise.reject(new Error("lost")), node.get("/"))',
  );
  const { code, stdout, stderr } = await spider([
    "parse",
    mesh.hosts[0].target,
    "--plugin",
    dir.file("stray.js", stray),
  ]);
  assert.deepEqual([code, stdout], [0, "Mine Version: Unknown\n"]);
  assert.match(stderr, /a plugin left an error unhandled: lost/);
});

Deno.test("an author's slips are named with file and line, and no crash becomes the expected result", () =>
  checkSlips());

Deno.test("--update brings an expected.json of release 1.0 up to date, once", async () => {
  using dir = scratch();
  dir.file("case/node.json", JSON.stringify({ address: "192.0.2.1", pages: [{ path: "/" }] }));
  dir.file("case/expected.json", '{"status": "ok", "firmware": {"type": "Mine"}, "interfaces": []}');
  dir.file("mine.js", greedy("mine").replace("firmware:", "uptime: 60, firmware:"));
  const test = async (flag) =>
    (await spider(["plugin", "test", "case", "--plugin", "mine.js", flag], { cwd: dir.path })).stdout;
  assert.match(await test("--exact"), /^ok /);
  assert.match(await test("--update"), /^wrote /);
  assert.equal(dir.json("case/expected.json").uptime, 60);
  assert.match(await test("--update"), /^ok /);
});
