import assert from "node:assert/strict";
import { loadPlugins } from "../../../core/host/load.ts";
import { scratch } from "../../helpers/command.ts";

const source = (name, turn) =>
  `export default { name: "${name}", turn: ${JSON.stringify(turn)}, claims() {}, read() {} };`;

Deno.test("plugins are asked by turn, and within a turn the user's come first", async () => {
  using dir = scratch();
  for (const [name, turn] of [["a", "last"], ["b", "guess"], ["c"], ["d"]]) {
    dir.file(`${name}.js`, source(name, turn));
  }
  const builtIn = [["V", "last"], ["W", "guess"], ["X"], ["Y", "guess"], ["Z"]]
    .map(([name, turn]) => ({ name, turn }));
  const loaded = await loadPlugins([dir.path], builtIn);
  assert.equal(loaded.map(({ plugin }) => plugin.name).join(""), "cdXZbWYaV");
});

Deno.test("an unknown turn is refused, with the known ones", async () => {
  using dir = scratch();
  await assert.rejects(
    loadPlugins([dir.file("a.js", source("a", "early"))], []),
    /a\.js is not a plugin: its `turn` is 'early'; write "guess" or "last"/,
  );
});
