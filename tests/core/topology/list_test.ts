import assert from "node:assert/strict";
import { decodeFile } from "../../../core/text/decode.ts";
import { readList } from "../../../core/topology/list.ts";
import { SAVED_FORMS } from "../../helpers/saved.ts";

Deno.test("a list gives its addresses and ports, however it was typed and saved", () => {
  const text =
    "# roofs\n192.0.2.1\tchurch tower\n192.0.2.2, 2001:DB8::1 # two\n[2001:db8::2]:8080\n127.0.0.1 localhost\n";
  const expected = [["192.0.2.1", undefined], ["192.0.2.2", undefined], ["2001:db8::1", undefined], [
    "2001:db8::2",
    8080,
  ]];
  for (const [form, save] of Object.entries(SAVED_FORMS)) {
    assert.deepEqual([...readList(decodeFile(save(text))).listed], expected, form);
  }
});

Deno.test("a bad line of a list is named, and rows of links without their heading are no list", () => {
  assert.deepEqual(readList("192.0.2.1\n192.0.2.999").problems, [
    "line 2: not an address; skipped: 192.0.2.999",
  ]);
  assert.equal(readList("192.0.2.1\t192.0.2.2\t1.000\t1.000\t1.000\n"), undefined);
  assert.equal(readList("# nothing\n"), undefined);
});
