/** The slips of a plugin's author, and what every way of running olsr-spider must say to them. */
import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import { type RunOptions, scratch, spider } from "./command.ts";

/** A plugin whose third line is `claims`, and whose fourth is `read`. */
const plugin = ({ claims = "return true;", read = 'return { firmware: { type: "Acme" } };' }) =>
  `export default {\n  name: "acme",\n  async claims(node) { ${claims} },\n  async read(node) { ${read} },\n};\n`;
const TYPES = "interface Info {\n  name: string;\n}\n\n";

const FAILURES = [
  ["syntax.ts", TYPES + plugin({ read: "return 1 +;" }), /cannot load the plugin syntax\.ts:8: /],
  ["syntax.js", plugin({ read: "return 1 +;" }), /cannot load the plugin syntax\.js:4: /],
  ["twice.mjs", plugin({ claims: "let a; let a;" }), /cannot load the plugin twice\.mjs:3: .*'a'/],
  ["top.ts", `${TYPES}throw new Error("boom");`, /cannot load the plugin top\.ts:5: boom/],
  ["a b/read.ts", TYPES + plugin({ read: "return node.x.y;" }), /plugin acme: .* \(at a b\/read\.ts:8\)/],
  ["claims.js", plugin({ claims: "return nope;" }), /plugin acme: nope is not defined \(at claims\.js:3\)/],
  ["text.js", plugin({ read: 'throw "boom";' }), /plugin acme: boom \(at text\.js\)/],
  [
    "optional.js",
    plugin({ read: 'await node.optional("/", () => nope); return { firmware: { type: "Acme" } };' }),
    /nope is not defined \(at optional\.js:4\)/,
  ],
  ["result.js", plugin({ read: "return {};" }), /plugin acme returned a bad result: .*firmware/],
  ["hang.js", plugin({ read: "await new Promise(() => {});" }), /plugin acme was /],
];

export async function checkSlips(options: RunOptions = {}): Promise<void> {
  using dir = scratch();
  dir.file("case/node.json", JSON.stringify({ address: "192.0.2.1", pages: [{ path: "/" }] }));
  const run = async (args, file, text) => {
    dir.file(file, text);
    const { code, stdout, stderr } = await spider([...args, "--plugin", file], { ...options, cwd: dir.path });
    return { code, said: stdout + stderr };
  };
  const update = ["plugin", "test", "case", "--update"];

  for (const [file, text, message] of FAILURES) {
    const { code, said } = await run([...update, ...file === "hang.js" ? ["-t", "0.2"] : []], file, text);
    assert.match(said, message);
    assert.deepEqual([code, existsSync(dir.file("case/expected.json"))], [1, false], said);
  }

  const idle = await run(update, "idle.js", plugin({ claims: "return false;" }));
  assert.match(idle.said, /plugin acme \(idle\.js\) claims none of these recordings/);

  const typo = plugin({ read: 'return { firmware: { type: "Acme" }, hostName: "roof" };' });
  for (const args of [update, ["parse", "192.0.2.1", "--replay", "case", "-D"]]) {
    const { code, said } = await run(args, "typo.js", typo);
    assert.match(said, /plugin acme: hostName is not a known field.*hostname/);
    assert.equal(code, 0);
  }
}
