import assert from "node:assert/strict";
import { History } from "../../monitor/history/mod.ts";
import { scratch, spider } from "../helpers/command.ts";
import { A, addresses, B, chain, daysAgo, dumpOf } from "../helpers/dumps.ts";

const CORE = addresses(8);

/** Writes a history with a topology for each night, and returns its path. */
async function historyOf(path: string, nights: string[][]): Promise<string> {
  const history = await History.open(path, "create");
  await history.add((add) =>
    nights.forEach((ids, night) =>
      add({ ...dumpOf({}, { links: chain(ids) }), time: daysAgo(nights.length - night) })
    )
  );
  history.close();
  return path;
}

Deno.test("a router that flaps and is gone at the moment is one cause", async () => {
  using dir = scratch();
  const path = await historyOf(
    dir.file("mesh.db"),
    [1, 0, 1, 0, 1, 0].map((up) => up ? [...CORE, A, B] : CORE),
  );
  const { stdout } = await spider([
    "check",
    path,
    "--only",
    "router-gone,flapping-router",
    "--format",
    "json",
  ]);
  const { findings, causes } = JSON.parse(stdout);
  assert.deepEqual(findings.map(({ rule, nodes }) => [rule, nodes]).sort(), [["flapping-router", [A]], [
    "router-gone",
    [A, B],
  ]]);
  assert.deepEqual(causes.map(({ severity, findings }) => [severity, findings]), [["warning", [0, 1]]]);
});

Deno.test("every answer from a history that ends in a blackout says so", async () => {
  using dir = scratch();
  const path = await historyOf(dir.file("mesh.db"), [CORE, CORE, CORE.slice(0, 2)]);
  const [check, ...others] = await Promise.all(
    [["check"], ["list"], ["show", CORE[5]], ["diff", "--since", "2026-01-01"]]
      .map(([command, ...words]) => spider([command, path, ...words])),
  );
  assert.deepEqual([check.code, /^warning: blackout/.test(check.stdout)], [3, true]);
  for (const { code, stderr } of others) {
    assert.deepEqual([code, /Blackout: 6 routers out of sight/.test(stderr)], [0, true]);
  }
});
