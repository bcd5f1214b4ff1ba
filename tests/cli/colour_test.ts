import assert from "node:assert/strict";
import { takesColour } from "../../cli/colour.ts";

Deno.test("a terminal takes colour and a pipe does not, unless the environment says otherwise", () => {
  const cases = [
    [true, {}, true],
    [undefined, {}, false],
    [true, { TERM: "dumb" }, false],
    [true, { NO_COLOR: "1" }, false],
    [true, { NO_COLOR: "" }, true],
    [false, { FORCE_COLOR: "1" }, true],
    [true, { FORCE_COLOR: "0" }, false],
    [true, { FORCE_COLOR: "1", NO_COLOR: "1" }, false],
  ];
  for (const [isTTY, env, expected] of cases) {
    assert.equal(takesColour({ isTTY }, env), expected, JSON.stringify([isTTY, env]));
  }
});
