import assert from "node:assert/strict";
import { withAsked, withPartForEach } from "../../../core/crawl/asked.ts";
import { ip, sketch } from "../../helpers/sketches.ts";

const topologyOf = (words: string) => sketch(0, words).topology;

Deno.test("who was asked is in the reply, or else the URL's host, or else who gave that source before", () => {
  const known = { host: ip(2), before: [ip(3)] };
  assert.deepEqual(
    ["@1 1-2 2-3", "1-2 2-3", "1-4"].map((words) => withAsked(topologyOf(words), known).asked),
    [[ip(1)], [ip(2)], [ip(3)]],
  );
  assert.equal(withAsked(topologyOf("1-4"), { host: ip(2) }).asked, undefined);
});

Deno.test("each source keeps its part, also one that does not say who was asked", () => {
  const askedIn = (...sources: string[]) =>
    withPartForEach(topologyOf(sources.join(" ")), sources.map(topologyOf)).asked;
  assert.deepEqual(askedIn("@1 1-2", "5-6"), [ip(1), ip(5)]);
  assert.deepEqual(askedIn("@1 1-2", "2-6"), [ip(1)]);
  assert.deepEqual(askedIn("1-2 2-3", "5-6"), [ip(1), ip(5)]);
});
