import assert from "node:assert/strict";
import { meshOf } from "../../../core/mesh/build.ts";
import { formatBrief } from "../../../views/check/brief.ts";
import { examine } from "../../../views/check/mod.ts";
import { nightly } from "../../helpers/answers.ts";
import {
  A,
  addresses,
  B,
  C,
  chain,
  D,
  daysAgo,
  dumpOf,
  E,
  failed,
  failingSince,
  iface,
  link,
  ok,
} from "../../helpers/dumps.ts";
import { at, BARN, FARM, merged, night, TOWER } from "../../helpers/histories.ts";
import { headlines, ruleNamed } from "./run.ts";

const gone = ruleNamed("router-gone");
const nothingRead = ruleNamed("nothing-read");

const WHOLE = dumpOf({ [E]: ok([], { hostname: "tower", time: daysAgo(30) }) }, {
  links: chain([A, B, E, C, D]),
});
const REST = dumpOf({}, { links: chain([A, B]) });

Deno.test("routers that left together are one finding, which starts with the one nearest the rest", () => {
  const findings = gone(nightly([WHOLE, REST]));
  assert.deepEqual(headlines(findings), [`warning: ${E} (tower) is gone, and 2 routers behind it`]);
  const { nodes, cutOff, since } = findings[0];
  assert.deepEqual([nodes, cutOff, since], [[E, C, D], 2, daysAgo(1)]);
});

Deno.test("routers that left on different nights, or from different places, are separate findings", () => {
  const shorter = dumpOf({}, { links: chain([A, B, E, C]) });
  assert.deepEqual(gone(nightly([WHOLE, shorter, REST])).map(({ nodes }) => nodes), [[E, C], [D]]);
  const middle = dumpOf({}, { links: chain([B, E, C]) });
  assert.deepEqual(gone(nightly([WHOLE, middle])).map(({ nodes }) => nodes), [[A], [D]]);
});

Deno.test("a gone router is a warning for --stale-days, and no finding once it is back", () => {
  const old = nightly([WHOLE, REST], 8);
  assert.deepEqual([gone(old)[0].severity, gone(old, { staleDays: 10 })[0].severity], ["info", "warning"]);
  assert.deepEqual(gone(nightly([WHOLE, REST, WHOLE])), []);
});

Deno.test("a crawl that read nothing is an error, with the kinds of failure", () => {
  const findings = nothingRead(dumpOf({ [A]: failed(), [B]: ok([], failingSince(1)), [C]: failed("http") }));
  assert.deepEqual(headlines(findings), ["error: no router was read, of 3 visits"]);
  assert.deepEqual(findings[0].evidence, ["timeout: 2 routers", "http: 1 router"]);
});

Deno.test("one router that was read, or none that was visited, is not nothing-read", () => {
  assert.deepEqual(nothingRead(dumpOf({ [A]: failed(), [B]: ok() })), []);
  assert.deepEqual(nothingRead(dumpOf({}, { links: chain([A, B]) })), []);
});

Deno.test("poor-link judges the ETX links of a mesh with two metrics, and no others", () => {
  const olsrd2 = { lastHop: C, destination: D, cost: 2_105_088, metric: "ff_dat_metric" };
  const dump = dumpOf({}, { links: [...link([A, B], { cost: 16 }), olsrd2] });
  assert.deepEqual(headlines(ruleNamed("poor-link")(dump)), [`warning: ${A} - ${B}: ETX 16`]);
});

Deno.test("on a short terminal the answer fits, and an outage comes before any number of errors", () => {
  const twins = Object.fromEntries(
    addresses(40).map((id, n) => [id, ok([iface("eth0", [`203.0.113.${n >> 1}`])])]),
  );
  const mesh = meshOf(merged(night(0), night(1, { away: [TOWER, FARM, BARN] }), dumpOf(twins)));
  const text = formatBrief(mesh, examine(mesh, { now: new Date(at(2)) }), {
    columns: 80,
    lines: 21,
    colour: false,
  });
  assert.ok(text.split("\n").length - 1 <= 21, text);
  assert.match(text, /20 duplicate-address[^]*\(tower\) is gone, and 2 routers behind it/);
});
