import assert from "node:assert/strict";
import { numberedLines } from "../../../core/text/decode.ts";
import { printable, shorten, toJson } from "../../../core/text/format.ts";

Deno.test("no control or direction character reaches the terminal", () => {
  assert.equal(printable("a\x1b[2J\x9b\n\u202eä"), "a\\u001b[2J\\u009b\\u000a\\u202eä");
  assert.equal(toJson("\x9b\x7f"), '"\\u009b\\u007f"');
});

Deno.test("no half character survives, from a cut or from a router", () => {
  assert.deepEqual([shorten("a😀b", 3), shorten("roof\ud800", 9)], ["a…", "roof\ufffd"]);
});

Deno.test("lines are numbered whichever way they end", () => {
  assert.deepEqual([...numberedLines("a\r\n\r\r\nb\rc\nd")], [[1, "a"], [2, ""], [3, "b"], [4, "c"], [
    5,
    "d",
  ]]);
});
