/** What a router says of itself, beside what the topology and the names say. */
import assert from "node:assert/strict";
import { meshOf } from "../../../core/mesh/build.ts";
import { firmwareOf, isGateway } from "../../../core/mesh/mesh.ts";
import { routeOf } from "../../../core/mesh/routes.ts";
import { A, B, C, chain, dumpOf, failed, ok } from "../../helpers/dumps.ts";
import { merged } from "../../helpers/histories.ts";

const gateways = (dump) => [...meshOf(dump).routers.values()].filter(isGateway).map(({ id }) => id);
const nodes = { [A]: ok([], { gateway: false }), [B]: ok(), [C]: ok([], { gateway: true }) };
const links = chain([A, B, C]);

Deno.test("a router that says it is a gateway is one, and routes lead to it", () => {
  assert.deepEqual(gateways(dumpOf(nodes, { links })), [C]);
  assert.deepEqual(routeOf(meshOf(dumpOf(nodes, { links })), A).routers, [A, B, C]);
});

Deno.test("it is none once it is gone, or announces only other networks", () => {
  assert.deepEqual(gateways(merged(dumpOf(nodes, { links }), dumpOf({}, { links: chain([A, B]) }))), []);
  assert.deepEqual(
    gateways(dumpOf(nodes, { links, networks: [{ network: "10.0.0.0/29", gateway: C }] })),
    [],
  );
});

Deno.test("a router that wants a login has the name and the release that it last showed", () => {
  const locked = { ...failed("login-required"), hostname: "new", firmware: { type: "Acme", version: "2" } };
  for (const records of [[locked, failed("http")], [ok([], { hostname: "old" }), locked, failed()]]) {
    const router = meshOf(merged(...records.map((record) => dumpOf({ [A]: record })))).routers.get(A);
    assert.deepEqual([router.hostname, firmwareOf(router).version], ["new", "2"]);
  }
});
