/** What a router says of itself, beside what the topology and the names say. */
import assert from "node:assert/strict";
import { meshOf } from "../../../core/mesh/build.ts";
import { isGateway } from "../../../core/mesh/mesh.ts";
import { routeOf } from "../../../core/mesh/routes.ts";
import { A, B, C, chain, dumpOf, ok } from "../../helpers/dumps.ts";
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
