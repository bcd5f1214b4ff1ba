import assert from "node:assert/strict";
import { A, B, C, daysAgo, dumpOf, failed, failingSince, ok } from "../../helpers/dumps.ts";
import { headlines, ruleNamed } from "./run.ts";

const stale = ruleNamed("stale-data");

Deno.test("a record older than the limit is stale, and shows its last error", () => {
  const findings = stale(dumpOf({ [A]: ok([], { hostname: "roof", ...failingSince(9.5) }) }));
  assert.deepEqual(headlines(findings), [`warning: ${A} (roof) was last read 9 days ago`]);
  assert.deepEqual(findings[0]?.evidence, [
    `read at ${daysAgo(9.5)}`,
    `failed at ${daysAgo(0)} (timeout): no reply`,
  ]);
});

Deno.test("a record at the limit, one from the future, and a router that was never read are not stale", () => {
  const nodes = {
    [A]: ok([], failingSince(7)),
    [B]: ok([], { time: daysAgo(-30) }),
    [C]: { ...failed(), time: daysAgo(30) },
  };
  assert.deepEqual(stale(dumpOf(nodes)), []);
});

Deno.test("the limit can be part of a day", () => {
  const findings = stale(dumpOf({ [A]: ok([], { time: daysAgo(0.5) }) }), { staleDays: 0.25 });
  assert.deepEqual(headlines(findings), [`warning: ${A} was last read 12 hours ago`]);
});

Deno.test("an old dump is one finding, beside the routers that were failing even then", () => {
  const old = ok([], { time: daysAgo(30) });
  const failing = ok([], {
    time: daysAgo(40),
    lastError: { kind: "http", message: "500", time: daysAgo(30) },
  });
  const findings = stale(dumpOf({ [A]: old, [B]: old, [C]: failing }));
  assert.deepEqual(findings.map(({ message, nodes }) => [message, nodes]), [
    ["2 routers are stale: the last crawl was 30 days ago", [A, B]],
    [`${C} was last read 40 days ago`, [C]],
  ]);
});
