import assert from "node:assert/strict";
import { dirname } from "node:path";
import { ROOT, scratch, spider } from "../helpers/command.ts";
import { checkMail } from "../helpers/mail.ts";
import { FAULTS, serve } from "../helpers/routers.ts";
import { checkSlips } from "../helpers/slips.ts";
import { historyTest, must, smokeTest } from "./smoke.ts";

Deno.test("the bundle crawls on Deno and on Node", async () => {
  using dir = scratch();
  await must(Deno.execPath(), ["task", "bundle"], { cwd: ROOT });
  const bundle = dir.file("olsr-spider.mjs", Deno.readFileSync(`${ROOT}dist/olsr-spider.mjs`));
  await smokeTest({ program: [Deno.execPath(), "run", "-A", bundle] });
  await smokeTest({ program: ["node", bundle] });
});

Deno.test("on Node, the slips of a plugin's author are named as on Deno", () =>
  checkSlips({ program: ["node", `${ROOT}dist/olsr-spider.mjs`] }));

Deno.test("on Node, the bundle sends mail", () =>
  checkMail({ program: ["node", `${ROOT}dist/olsr-spider.mjs`] }));

Deno.test("on Node, a reset in the middle of a reply is not taken for its end", async () => {
  await using mesh = await serve(Array(10).fill(FAULTS.reset));
  const program = ["node", `${ROOT}dist/olsr-spider.mjs`];
  const { stderr } = await spider(["crawl", "-o", "-", ...mesh.ports, "-d", "-"], {
    program,
    stdin: mesh.topology,
  });
  assert.match(stderr, /failed: unreachable 10\n/);
});

Deno.test("on the oldest Node that has SQLite, the bundle writes, reads, prunes and migrates a history", {
  ignore: !Deno.env.has("OLDEST_NODE"),
}, () => historyTest({ program: [Deno.env.get("OLDEST_NODE"), `${ROOT}dist/olsr-spider.mjs`] }));

Deno.test("npm's tarball installs without any other package, and crawls", async () => {
  using dir = scratch();
  await must("npm", ["pack", "--pack-destination", dir.path], { cwd: ROOT });
  await must("npm", ["install", "--global", "--prefix", dir.file("prefix"), dir.file(dir.names()[0])]);
  const installed = Array.from(
    Deno.readDirSync(dir.file("prefix/lib/node_modules/olsr-spider")),
    ({ name }) => name,
  );
  assert.deepEqual(installed.sort(), ["LICENSE", "README.md", "dist", "docs", "package.json"]);
  await smokeTest({ program: [dir.file("prefix/bin/olsr-spider")] });
});

Deno.test("npm installs the last commit from a git URL, into a project or globally, and it crawls", async () => {
  using dir = scratch();
  const url = `git+file://${ROOT}`;
  await must("npm", ["install", url], { cwd: dirname(dir.file("project/package.json", "{}")) });
  await smokeTest({ program: [dir.file("project/node_modules/.bin/olsr-spider")] });
  await must("npm", ["install", "--global", "--prefix", dir.file("prefix"), url], {
    cwd: dir.path,
  });
  await smokeTest({ program: [dir.file("prefix/bin/olsr-spider")] });
});

Deno.test("deno install -g works from the checkout", async () => {
  using dir = scratch();
  const args = "install -g -A --config deno.json -n olsr-spider main.ts".split(" ");
  await must(Deno.execPath(), args, { cwd: ROOT, env: { DENO_INSTALL_ROOT: dir.path } });
  const PATH = `${dirname(Deno.execPath())}:${Deno.env.get("PATH")}`;
  await smokeTest({ program: [dir.file("bin/olsr-spider")], env: { PATH } });
});
