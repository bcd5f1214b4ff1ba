import assert from "node:assert/strict";
import { olsrDump } from "../../../parsers/freifunk/olsr.ts";
import { page } from "../page.ts";

Deno.test("a table is read whole, however far it is from its heading", () => {
  const html = `<h2>MID</h2>${"<!---->".repeat(40_000)}<table>${"<tr><td>a</tr>".repeat(20_000)}</table>`;
  assert.ok(olsrDump(page(html).document) === `\nTable: MID\n${"a\n".repeat(20_000)}`);
});
