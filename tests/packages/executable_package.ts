import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { ROOT, scratch, spider, start } from "../helpers/command.ts";
import { serve } from "../helpers/routers.ts";
import { checkSlips } from "../helpers/slips.ts";
import { checkMail } from "../helpers/mail.ts";
import { historyTest, must, smokeTest } from "./smoke.ts";
import { terminalSteps } from "./terminal.ts";

const compile = (flags: string[], env = {}) =>
  spider(["task", "--quiet", "compile", ...flags], { program: [Deno.execPath()], cwd: ROOT, env });

Deno.test("the executable works alone in an empty folder, with nothing on the PATH", async (t) => {
  using dir = scratch();
  using home = scratch();
  const { stderr } = await must(Deno.execPath(), ["task", "--quiet", "compile"], { cwd: ROOT });
  console.log(stderr.trim());
  Deno.copyFileSync(`${ROOT}dist/olsr-spider`, dir.file("olsr-spider"));
  const options = {
    program: [dir.file("olsr-spider")],
    clearEnv: true,
    env: { HOME: home.path, PATH: dir.path },
  };

  await t.step("when several start at once for the first time", async () => {
    const results = await Promise.all([1, 2, 3].map(() => spider(["--version"], options)));
    for (const { code, stdout, stderr } of results) {
      assert.deepEqual([code, /^\d+\.\d+\.\d+\n$/.test(stdout), stderr], [0, true, ""]);
    }
  });
  await t.step("it crawls", () => smokeTest(options));
  await t.step("it keeps a history", () => historyTest(options));
  await t.step("it sends mail", () => checkMail(options));
  await terminalSteps(t, options);
  await t.step("it names the slips of a plugin's author", () => checkSlips(options));
  await t.step("it takes a signal", async () => {
    const reached = Promise.withResolvers();
    await using mesh = await serve([() => reached.resolve()]);
    const { child, result } = start(["parse", mesh.hosts[0].target], options);
    assert.equal(await Promise.race([reached.promise, result]), undefined, "it ended before it asked");
    child.kill("SIGTERM");
    assert.equal((await result).code, 130);
  });
  await t.step({
    name: "the fallback unpacks once, into a private folder, and --strict forbids it",
    ignore: !stderr.includes("falling back"),
    async fn() {
      const cache = home.file(".cache/olsr-spider");
      const [{ name }, ...others] = Deno.readDirSync(cache);
      const before = Deno.statSync(`${cache}/${name}/deno`).ino;
      await spider(["--version"], options);
      assert.deepEqual([
        Deno.statSync(cache).mode & 0o777,
        others,
        Deno.statSync(`${cache}/${name}/deno`).ino,
      ], [0o700, [], before]);
      const strict = await compile(["--strict", "--output", dir.file("strict")]);
      assert.deepEqual([strict.code, dir.names()], [1, ["olsr-spider"]]);
      assert.match(strict.stderr, /could not download .* --strict forbids/);
    },
  });
});

Deno.test("deno compile embeds the program, its permissions and no package, in any base runtime", async () => {
  using dir = scratch();
  const { code, stderr } = await compile(["--strict", "--output", dir.file("out")], {
    DENORT_BIN: "/bin/sh",
  });
  assert.equal(code, 0, stderr);
  const bytes = Buffer.from(Deno.readFileSync(dir.file("out")));
  assert.ok(bytes.includes("no plugin knows this web interface") && bytes.includes("OLSR_SPIDER_*"));
  assert.ok(bytes.includes('"code_cache_key":null'), "it must load no bytecode from the temporary folder");
  assert.ok(
    bytes.length < Deno.statSync("/bin/sh").size + 2 * Deno.statSync(`${ROOT}dist/olsr-spider.mjs`).size,
  );
});
