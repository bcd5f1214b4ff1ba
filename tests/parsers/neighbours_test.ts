import assert from "node:assert/strict";
import { type AboutNeighbour, linkedInterfaces } from "../../parsers/neighbours.ts";

const ROUTES: AboutNeighbour[] = [["192.0.2.7", "ath0"], ["192.0.2.8", "eth0"]];

function found(links: AboutNeighbour[]): string[] {
  return linkedInterfaces(links, ROUTES).map(({ name, addresses }) => `${name} ${addresses?.[0]?.ip}`);
}

Deno.test("one address on two interfaces is on both", () => {
  const links: AboutNeighbour[] = [["192.0.2.7", "192.0.2.1"], ["192.0.2.8", "192.0.2.1"]];
  assert.deepEqual(found(links), ["ath0 192.0.2.1", "eth0 192.0.2.1"]);
});

Deno.test("a neighbour that is heard on two interfaces places neither address", () => {
  assert.deepEqual(found([["192.0.2.7", "192.0.2.1"], ["192.0.2.7", "192.0.2.2"]]), []);
});
