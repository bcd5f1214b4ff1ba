/** What every way of installing olsr-spider must be able to do. */
import assert from "node:assert/strict";
import { jsonDumpParts } from "../../core/dump/json.ts";
import { FIXTURES, type RunOptions, scratch, spider } from "../helpers/command.ts";
import { BARN, FARM, night, TOWER } from "../helpers/histories.ts";
import { recorded, serve } from "../helpers/routers.ts";

/** Other systems have one loopback address only. */
const ROUTERS = Object.entries({
  "backfire-010": "Backfire",
  "freifunk-broadcom": "Freifunk",
  "luci-2305-falter": "LuCI",
})
  .slice(0, Deno.build.os === "linux" ? undefined : 1);

/** Runs a program to its end, and fails the test unless it succeeds. Gives what it printed on both streams. */
export async function must(program: string, args: string[], options: Deno.CommandOptions = {}) {
  const { success, stdout, stderr } = await new Deno.Command(program, { args, ...options }).output();
  const [out, err] = [stdout, stderr].map((bytes) => new TextDecoder().decode(bytes));
  assert.ok(success, `${program} ${args.join(" ")}\n${out}${err}`);
  return { stdout: out, stderr: err };
}

/** Crawls loopback routers into a pickle, reports on it, and uses a TypeScript plugin, all in an empty folder. */
export async function smokeTest(options: RunOptions): Promise<void> {
  await using mesh = await serve(ROUTERS.map(([name]) => recorded(name)));
  using dir = scratch();
  const run = async (args: string[], stdin?: string) => {
    const { code, stdout, stderr } = await spider(args, { ...options, cwd: dir.path, stdin });
    assert.equal(code, 0, stderr);
    return stdout;
  };
  await run(
    ["crawl", "-o", "-", ...mesh.ports, "-d", "a b.dump.gz", "--record", "recordings"],
    mesh.topology,
  );
  const { nodes } = JSON.parse(await run(["parse", "-r", "a b.dump.gz", "-o", "-"]));
  assert.deepEqual(
    Object.values(nodes).map(({ firmware }) => firmware?.type),
    ROUTERS.map(([, type]) => type),
  );
  assert.match(await run(["report", "a b.dump.gz", "-o", "-"]), /water-tower/);

  await run(["plugin", "new", "tower"]);
  assert.match(
    await run(["parse", "127.0.0.1", "--replay", "recordings", "--plugin", dir.file("tower.ts", TYPED)]),
    /^Tower /,
  );
  assert.equal((await spider(["crawl", "--frob"], options)).code, 2);
}

/** Takes a new history and one of version 1 through the commands that read and write it. */
export async function historyTest(options: RunOptions): Promise<void> {
  using dir = scratch();
  const run = async (words: string) => {
    const { code, stdout, stderr } = await spider(words.split(" "), { ...options, cwd: dir.path });
    assert.equal(code, 0, stderr);
    return stdout + stderr;
  };
  for (const n of [0, 0.5, 1, 2, 3]) {
    dir.file(
      `dumps/${n}.json`,
      [...jsonDumpParts(night(n, { away: n === 2 ? [TOWER, FARM, BARN] : [] }))].join(""),
    );
  }
  await run("history add mesh.db dumps");
  assert.match(await run("history incidents mesh.db"), /\(tower\) is gone, and 2 routers behind it\n$/);
  assert.match(await run("report mesh.db -o -"), /tower/);
  assert.match(await run("history prune mesh.db --thin"), /^thinned [1-9]/);
  assert.match(await run("history forget mesh.db tower"), /^forgot/);
  assert.match(await run("history prune mesh.db --before 2026-01-04"), /saved as[^]*deleted 4 crawls/);

  dir.file("old.db", Deno.readFileSync(`${FIXTURES}/released/history-1.db`));
  const incidents = await run("history incidents old.db");
  assert.match(incidents, /outage/);
  await run("history prune old.db --thin");
  assert.equal(await run("history incidents old.db"), incidents);
}

const TYPED = `import type { Node, Plugin } from "./olsr-spider.d.ts";
export default {
  name: "tower",
  claims: async (node: Node): Promise<boolean> => (await node.get("/")).status === 200,
  read: () => ({ firmware: { type: "Tower" } }),
} satisfies Plugin;
`;
