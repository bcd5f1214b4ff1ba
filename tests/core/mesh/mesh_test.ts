import assert from "node:assert/strict";
import fc from "fast-check";
import { meshOf } from "../../../core/mesh/build.ts";
import { deliveryOf, failureOf, isDefaultRoute } from "../../../core/mesh/mesh.ts";
import {
  A,
  addresses,
  B,
  C,
  chain,
  daysAgo,
  dumpOf,
  failed,
  failingSince,
  link,
  ok,
} from "../../helpers/dumps.ts";

const ALIAS = "10.0.0.1";

Deno.test("a dump without a topology is routers without links, in address order", () => {
  const mesh = meshOf(dumpOf({ "192.0.2.10": ok(), [B]: failed() }));
  assert.deepEqual([...mesh.routers.keys()], [B, "192.0.2.10"]);
  assert.deepEqual([mesh.links, mesh.hasTopology, mesh.routers.get(B)?.inTopology], [[], false, false]);
});

Deno.test("records, links and networks under an alias belong to its main address", () => {
  const record = ok([], { time: daysAgo(0.01) });
  const mesh = meshOf(dumpOf({ [A]: { ...failed(), time: daysAgo(1) }, [ALIAS]: record }, {
    links: [...link([ALIAS, B]), ...link([A, ALIAS])],
    aliases: { [A]: [ALIAS, ALIAS, A] },
    networks: [{ network: "10.1.0.0/24", gateway: ALIAS }, { network: "10.1.0.0/24", gateway: A }],
  }));
  assert.deepEqual([...mesh.routers.keys()], [A, B]);
  const router = mesh.routers.get(A)!;
  assert.deepEqual([router.record, router.aliases, router.networks], [record, [ALIAS], ["10.1.0.0/24"]]);
  assert.deepEqual(mesh.links.map(({ source, target }) => [source, target]), [[A, B]]);
});

Deno.test("of two good records of one router the newer is kept", () => {
  const nodes = { [ALIAS]: ok([], { time: daysAgo(3) }), [A]: ok([], { hostname: "new" }) };
  assert.equal(meshOf(dumpOf(nodes, { aliases: { [A]: [ALIAS] } })).routers.get(A)?.record, nodes[A]);
});

Deno.test("a router read days ago under an alias, and failing now under its main address, is stale", () => {
  const nodes = { [ALIAS]: ok([], { time: daysAgo(3) }), [A]: failed() };
  assert.equal(meshOf(dumpOf(nodes, { aliases: { [A]: [ALIAS] } })).routers.get(A).state, "stale");
});

Deno.test("an alias that two routers claim does not join them", () => {
  const mesh = meshOf(dumpOf({}, { aliases: { [B]: [ALIAS], [A]: [ALIAS] } }));
  assert.deepEqual(Array.from(mesh.routers.values(), ({ id, aliases }) => [id, aliases]), [
    [A, [ALIAS]],
    [B, [ALIAS]],
  ]);
});

Deno.test("a cycle of aliases is one router, however long", () => {
  const ids = addresses(20_000);
  const aliases = Object.fromEntries(ids.map((id, n) => [id, [ids.at(n - 1)!]]));
  const [router, ...others] = meshOf(dumpOf({}, { aliases })).routers.values();
  assert.deepEqual([router?.aliases.length, others], [ids.length - 1, []]);
});

Deno.test("a link holds what each end says, the cheapest of repeated rows, and the higher cost", () => {
  const links = [
    { lastHop: B, destination: A, lq: 0.5, nlq: 0.9, cost: 2.2 },
    { lastHop: A, destination: B, cost: null },
    { lastHop: A, destination: B, lq: 1, nlq: 0.6, cost: 1.7 },
  ];
  const [folded] = meshOf(dumpOf({}, { links })).links;
  assert.deepEqual(folded, {
    source: A,
    target: B,
    forward: { lq: 1, nlq: 0.6, cost: 1.7 },
    reverse: { lq: 0.5, nlq: 0.9, cost: 2.2 },
    cost: 2.2,
  });
  assert.deepEqual(deliveryOf(folded!), { toTarget: 0.5, toSource: 1 });
});

Deno.test("a link is infinite when one direction is, and has no cost when no row has one", () => {
  const links = [
    { lastHop: A, destination: B, cost: 1 },
    { lastHop: B, destination: A, cost: null },
    { lastHop: B, destination: C },
  ];
  assert.deepEqual(meshOf(dumpOf({}, { links })).links.map(({ cost }) => cost), [null, undefined]);
});

Deno.test("ids need not be addresses, and may be the names of Object's own members", () => {
  const aliases = JSON.parse('{"__proto__": ["toString"]}');
  const mesh = meshOf(dumpOf({}, { links: chain(["constructor", "toString", A]), aliases }));
  assert.deepEqual([...mesh.routers.keys()], [A, "__proto__", "constructor"]);
  assert.equal(mesh.routers.get("__proto__")?.links.length, 2);
});

Deno.test("the order of rows never shows in the mesh", () => {
  const id = fc.constantFrom(A, B, C, ALIAS, "roof");
  const share = fc.constantFrom(0.5, 1, undefined);
  const row = fc.record({
    lastHop: id,
    destination: id,
    lq: share,
    cost: fc.constantFrom(1, 2, null, undefined),
  });
  fc.assert(
    fc.property(fc.array(row), (links) => {
      const [forward, backward] = [links, links.toReversed()]
        .map((links) => meshOf(dumpOf({}, { links, aliases: { [A]: [ALIAS] } })));
      assert.deepEqual(forward, backward);
    }),
    { seed: 1 },
  );
});

Deno.test("a record is stale only when its failure came after it", () => {
  const earlier = { lastError: { kind: "timeout" as const, message: "no reply", time: daysAgo(2) } };
  const routers = [undefined, ok(), ok([], earlier), ok([], failingSince(1)), failed("http")]
    .map((record) => meshOf(dumpOf(record ? { [A]: record } : {}, { links: chain([A, B]) })).routers.get(A));
  assert.deepEqual(routers.map(({ state }) => state), ["unvisited", "ok", "ok", "stale", "error"]);
  assert.deepEqual(routers.map((each) => failureOf(each)?.kind), [
    undefined,
    undefined,
    undefined,
    "timeout",
    "http",
  ]);
});

Deno.test("default routes are recognised in both families", () => {
  const defaults = ["0.0.0.0/0", "128.0.0.0/1", "::/0", "2000::/3", "::ffff:0:0/96"];
  assert.deepEqual(
    [...defaults, "10.0.0.0/10", "10.0.0.0/21", "2001:db8::/32"].filter(isDefaultRoute),
    defaults,
  );
});
