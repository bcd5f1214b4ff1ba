import assert from "node:assert/strict";
import { spider } from "../helpers/command.ts";
import { A, B, C, chain, dumpText, failed, iface, ok } from "../helpers/dumps.ts";

const stdin = dumpText({
  [A]: ok([iface("wlan0", [A, "10.0.0.1"], { wlan: { channel: -2 } })], {
    hostname: "roof",
    model: "Acme AP ".repeat(20),
  }),
  [B]: failed(),
}, { links: chain([A, B, C]), networks: [{ network: "0.0.0.0/0", gateway: C }] });

const run = (words: string, env = {}) => spider(words.split(" "), { stdin, env: { COLUMNS: "", ...env } });

Deno.test("the JSON of list and show has the objects of export -f jsonl", async () => {
  const [lines, list, show] = await Promise.all(
    ["export - -f jsonl", "list - --format json", "show - 10.0.0.1 --format json"].map((words) => run(words)),
  );
  const objects = lines.stdout.trimEnd().split("\n").map((line) => JSON.parse(line));
  assert.deepEqual(JSON.parse(list.stdout), objects);
  const { route, dependents, routedThrough, findings, ...object } = JSON.parse(show.stdout);
  assert.deepEqual([object, route, dependents, routedThrough, findings], [objects[0], [A, B, C], [], [], []]);
});

Deno.test("list in a pipe cuts nothing, unless COLUMNS is set", async () => {
  const widths = await Promise.all(
    [{}, { COLUMNS: "70" }].map(async (env) =>
      Math.max(...(await run("list -", env)).stdout.split("\n").map(({ length }) => length))
    ),
  );
  assert.ok(widths[0] > 160 && widths[1] <= 70, String(widths));
});

Deno.test("list takes several states and a negative channel, and says when nothing matches", async () => {
  const [states, channel, none] = await Promise.all(
    ["--state error,unvisited --reverse --format csv", "--channel -2", "--older-than 2015"].map((flags) =>
      run(`list - ${flags}`)
    ),
  );
  assert.deepEqual(states.stdout.match(/^192[\d.]+/gm), [C, B]);
  assert.deepEqual(channel.stdout.match(/^192[\d.]+/gm), [A]);
  assert.deepEqual([none.code, none.stdout], [0, ""]);
  assert.match(none.stderr, /^0 of 3 routers\nleft out: 3 routers whose/);
});

Deno.test("list refuses a state, a year or a sort key that is none", async () => {
  const results = await Promise.all(
    ["--state asleep", "--older-than 15", "--sort size"].map((flags) => run(`list - ${flags}`)),
  );
  assert.deepEqual(results.map(({ code }) => code), [2, 2, 2]);
  assert.match(results[0].stderr, /unvisited, gone/);
});
