import assert from "node:assert/strict";
import fc from "fast-check";
import type { Link } from "../../../core/model/types.ts";
import { A, addresses, B, C, chain, D, dumpOf, E, link, ok } from "../../helpers/dumps.ts";
import { check, headlines, ruleNamed } from "./run.ts";

const router = ruleNamed("critical-router");
const bridge = ruleNamed("critical-link");
const split = ruleNamed("split-mesh");

const RING = chain([A, B, C, A]);
const TAILED = dumpOf({}, { links: [...RING, ...chain([C, D, E])] });

Deno.test("routers whose loss splits the mesh are listed by how many hang on them", () => {
  const findings = router(TAILED);
  assert.deepEqual(findings.map(({ nodes, cutOff }) => [nodes, cutOff]), [[[C], 2], [[D], 1]]);
  assert.deepEqual(findings[0]?.evidence, [`${D} and 1 more with it`]);
  assert.equal(router(TAILED, { minCutOff: 2 }).length, 1);
});

Deno.test("a link whose loss splits the mesh is listed, unless it only leads to a leaf", () => {
  assert.deepEqual(headlines(bridge(TAILED)), [`info: losing ${C} - ${D} cuts off 2 routers`]);
});

Deno.test("a ring has no critical router or link, and is not split", () => {
  assert.deepEqual(check(dumpOf({}, { links: chain([A, B, C, D, E, A]) })), []);
});

Deno.test("an infinite link is no way round a router", () => {
  const dump = dumpOf({}, { links: [...chain([A, B, C]), ...link([A, C], { cost: null })] });
  assert.deepEqual(headlines(router(dump)), [`info: losing ${B} cuts off 1 router`]);
});

Deno.test("a cut of ten routers is a warning", () => {
  const worst = (count: number) => bridge(dumpOf({}, { links: chain(addresses(count)) }))[0];
  assert.deepEqual([worst(19)?.severity, worst(20)?.severity], ["info", "warning"]);
});

Deno.test("a part behind an infinite link is split off, and the link is the evidence", () => {
  const findings = split(dumpOf({}, { links: [...RING, ...chain([D, E]), ...link([C, D], { cost: null })] }));
  assert.deepEqual(headlines(findings), [`error: ${D} and 1 more are split off from the mesh`]);
  assert.deepEqual(findings[0]?.nodes, [D, E]);
  assert.equal(findings[0]?.evidence[0], `the link ${C} - ${D} is infinite`);
});

Deno.test("IPv4 and IPv6 side by side are no split, but a second IPv6 part is", () => {
  const links = [...RING, ...chain(["2001:db8::1", "2001:db8::2"])];
  assert.deepEqual(split(dumpOf({}, { links })), []);
  const findings = split(dumpOf({}, { links: [...links, ...chain(["2001:db8::3", "2001:db8::4"])] }));
  assert.deepEqual(findings.map(({ nodes }) => nodes), [["2001:db8::3", "2001:db8::4"]]);
});

Deno.test("a router that no link names is no split", () => {
  const dump = dumpOf({ [D]: ok() }, { links: RING, networks: [{ network: "10.0.0.0/24", gateway: E }] });
  assert.deepEqual(split(dump), []);
});

function reach(start: string, links: Link[]): Set<string> {
  const reached = new Set([start]);
  for (const id of reached) {
    for (const { lastHop, destination } of links) if (lastHop === id) reached.add(destination);
  }
  return reached;
}

Deno.test("the numbers cut off agree with removing each router and link in turn", () => {
  const id = fc.constantFrom(...addresses(9));
  fc.assert(
    fc.property(fc.array(fc.tuple(id, id), { maxLength: 14, size: "max" }), (pairs) => {
      const links = pairs.flatMap((ends) => link(ends));
      const dump = dumpOf({}, { links });
      const found = new Map(
        [...router(dump), ...bridge(dump)].map(({ nodes, cutOff }) => [nodes.join(), cutOff]),
      );
      const expected = new Map<string, number>();
      for (const { lastHop: a, destination: b } of links) {
        const others = [...reach(a, links)].filter((each) => each !== a);
        const without = links.filter(({ destination }) => destination !== a);
        const lost = others.length - Math.max(0, ...others.map((each) => reach(each, without).size));
        if (lost > 0) expected.set(a, lost);
        const rest = links.filter((row) => [row.lastHop, row.destination].sort().join() !== `${a},${b}`);
        const smaller = Math.min(reach(a, rest).size, reach(b, rest).size);
        if (!reach(a, rest).has(b) && smaller > 1) expected.set(`${a},${b}`, smaller);
      }
      assert.deepEqual(found, expected);
    }),
    { seed: 1, numRuns: 300 },
  );
});

Deno.test("a chain of 100,000 links is checked", () => {
  const findings = check(dumpOf({}, { links: chain(addresses(100_001)) }));
  assert.deepEqual([findings.length, findings[0]?.cutOff], [99_999 + 99_998, 50_000]);
});
