/** What every way of installing olsr-spider must be able to do. */
import assert from "node:assert/strict";
import { type RunOptions, scratch, spider } from "../helpers/command.ts";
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

const TYPED = `import type { Node, Plugin } from "./olsr-spider.d.ts";
export default {
  name: "tower",
  claims: async (node: Node): Promise<boolean> => (await node.get("/")).status === 200,
  read: () => ({ firmware: { type: "Tower" } }),
} satisfies Plugin;
`;
