import assert from "node:assert/strict";
import { LIMITS } from "../../../core/model/limits.ts";
import { parseHtml } from "../../../core/text/html.ts";

Deno.test("markup in upper case is found by id and class", () => {
  const document = parseHtml('<BIG CLASS="plugin">a &amp; b</BIG><PRE STYLE="x" ID=ifconfig>eth0</PRE>');
  assert.equal(document.querySelector("big.plugin").textContent, "a & b");
  assert.equal(document.querySelector("#ifconfig").getAttribute("STYLE"), "x");
  assert.equal(document.querySelector("#ifconfig").getAttribute("constructor"), null);
  assert.equal(document.querySelector("table"), null);
});

Deno.test("an element is searched below itself, as in the DOM", () => {
  const row = parseHtml("<table><tr id=r><td>1<b>x</b><td>2</tr><tr><td>3</table>").querySelector("#r");
  assert.deepEqual(row.querySelectorAll("table td").map((cell) => cell.textContent), ["1x", "2"]);
  assert.equal(row.querySelectorAll(":scope > b").length, 0);
  assert.equal(row.querySelector("td").parentElement, row);
  assert.equal(row.nextElementSibling.textContent, "3");
});

Deno.test("a page nested 100,000 deep becomes a shallow tree that keeps its text", () => {
  const document = parseHtml(`${"<div>".repeat(100_000)}deep<p id=last>${"</b>".repeat(100_000)}`);
  let depth = 0;
  for (let element = document.querySelector("#last"); element; element = element.parentElement) depth++;
  assert.equal(depth, LIMITS.pageDepth + 1);
  assert.equal(document.textContent, "deep");
});

Deno.test("a page of too many parts is refused", () => {
  assert.throws(() => parseHtml("<br>".repeat(LIMITS.pageParts + 1)), { kind: "too-large" });
});
