import assert from "node:assert/strict";
import { gzipSync } from "node:zlib";
import { expandDumps } from "../../../core/dump/paths.ts";
import { scratch } from "../../helpers/command.ts";
import { dumpText } from "../../helpers/dumps.ts";

Deno.test("a folder gives its dumps and a pattern its matches, in the order of their names", () => {
  using dir = scratch();
  const [ten, two] = [dir.file("n/10.json.gz", gzipSync(dumpText({}))), dir.file("n/2.json", dumpText({}))];
  for (const name of ["README", "2.json.lock", "2.json.journal", ".hidden"]) dir.file(`n/${name}`, "text");
  const warnings = [];
  assert.deepEqual(expandDumps([dir.file("n"), "-"], (message) => warnings.push(message)), [two, ten, "-"]);
  assert.match(warnings.join(), /passed over 1 entry that is no dump: README$/);
  assert.deepEqual(expandDumps([dir.file("?/*.json"), dir.file("n/1*.gz")], assert.fail), [two, ten]);
  assert.throws(() => expandDumps([dir.file("*.dump")], assert.fail), /no file matches/);
  assert.throws(() => expandDumps([dir.path], assert.fail), /holds no dump/);
});
