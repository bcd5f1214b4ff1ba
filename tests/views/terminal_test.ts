import assert from "node:assert/strict";
import { fit, table, widthOf, wrap } from "../../views/terminal.ts";

Deno.test("wide characters take two columns, and combining marks none", () => {
  assert.deepEqual(["roof", "屋上", "e\u0301", "📡", "⚠\ufe0f"].map(widthOf), [4, 4, 1, 2, 2]);
  assert.deepEqual([fit("屋上のアンテナ", 6), fit("roof", 4)], ["屋上…", "roof"]);
});

Deno.test("text wraps at blanks, within a word that is too long, and up to a number of lines", () => {
  assert.deepEqual(wrap("one two three", { columns: 9, lead: "> " }), ["> one two", "  three"]);
  assert.deepEqual(wrap("屋上のアンテナ", { columns: 7 }), ["屋上の", "アンテ", "ナ"]);
  assert.deepEqual(wrap("one two three four", { columns: 7, most: 2 }), ["one two", "three…"]);
});

Deno.test("a table cuts what may be cut, and then leaves out what can be spared", () => {
  const at = (columns: number) =>
    table([["192.0.2.1", "water-tower", "ok"]], [
      { title: "ID", cell: (row) => row[0] },
      { title: "NAME", cell: (row) => row[1], least: 6 },
      { title: "EMPTY", cell: () => undefined },
      { title: "IS", cell: (row) => row[2], spare: 1 },
    ], { columns, colour: false });
  assert.deepEqual(at(80), ["ID         NAME         IS", "192.0.2.1  water-tower  ok"]);
  assert.equal(at(22)[1], "192.0.2.1  water-…  ok");
  assert.equal(at(20)[1], "192.0.2.1  water-to…");
});
