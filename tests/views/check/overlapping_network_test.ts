import assert from "node:assert/strict";
import { A, B, C, dumpOf } from "../../helpers/dumps.ts";
import { ruleNamed } from "./run.ts";

function overlaps(...rows: [gateway: string, network: string][]) {
  const networks = rows.map(([gateway, network]) => ({ gateway, network }));
  return ruleNamed("overlapping-network")(dumpOf({}, { networks }))
    .map(({ severity, nodes, about }) => [severity, ...nodes, ...about].join(" "));
}

Deno.test("a part of another router's network is found, within the narrowest that holds it", () => {
  assert.deepEqual(overlaps([A, "10.0.0.0/8"], [B, "10.0.1.0/24"], [C, "10.0.1.128/25"]), [
    `info ${B} ${A} 10.0.1.0/24 10.0.0.0/8`,
    `info ${C} ${B} 10.0.1.128/25 10.0.1.0/24`,
  ]);
  assert.equal(overlaps([A, "2001:db8::/32"], [B, "2001:db8:1::/48"]).length, 1);
});

Deno.test("default routes, a router's own parts, equal networks and adjacent ones do not overlap", () => {
  assert.deepEqual(
    overlaps([A, "0.0.0.0/0"], [A, "0.0.0.0/1"], [C, "2000::/3"], [B, "10.0.1.0/24"], [B, "2001:db8::/32"]),
    [],
  );
  assert.deepEqual(overlaps([A, "10.0.0.0/16"], [A, "10.0.1.0/24"]), []);
  assert.deepEqual(overlaps([A, "10.0.1.0/24"], [B, "10.0.1.0/24"], [C, "10.0.0.0/24"]), []);
});
