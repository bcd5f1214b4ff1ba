import assert from "node:assert/strict";
import fc from "fast-check";
import { selectTargets } from "../../../core/crawl/targets.ts";
import { SEEDED } from "../../helpers/arbitraries.ts";

const [A, B, C] = ["192.0.2.2", "192.0.2.10", "198.51.100.1"];

Deno.test("targets are chosen by network, then limited in address order", () => {
  const all = ["2001:db8::1", C, B, A];
  assert.deepEqual(selectTargets(["::ffff:c000:202"], { exclude: ["192.0.2.0/24"] }).addresses, []);
  assert.deepEqual(selectTargets(all, { limit: 2 }).addresses, [A, B]);
  assert.deepEqual(
    selectTargets(all, { include: ["192.0.2.0/24", "2001:db8::/32"], exclude: [`${A}/32`] }).addresses,
    [B, "2001:db8::1"],
  );
});

Deno.test("what cannot be a router is skipped, and another host's loopback too", () => {
  const ids = ["roof", "224.0.0.1", "0.0.0.0", "127.0.0.1", "127.0.0.2", "fe80::1", A];
  const { addresses, skipped } = selectTargets(ids, { hearsay: new Set(["127.0.0.2", "fe80::1", A]) });
  assert.deepEqual(addresses, ["127.0.0.1", A]);
  assert.deepEqual(Object.fromEntries(skipped), {
    "unspecified": ["0.0.0.0"],
    "loopback, named by another host": ["127.0.0.2"],
    "multicast": ["224.0.0.1"],
    "link-local, named by another host": ["fe80::1"],
    "not an address": ["roof"],
  });
});

Deno.test("a router is crawled once, by its main address where the topology has that", () => {
  assert.deepEqual(selectTargets([A, B, C], { aliases: { [B]: [A] } }).addresses, [B, C]);
  assert.deepEqual(selectTargets([A, B], { aliases: { [C]: [A, B] } }).addresses, [A]);
  assert.deepEqual(selectTargets([A, B], { aliases: { [A]: [B], [B]: [A] } }).addresses, [A]);
  assert.deepEqual(selectTargets([A, B], { aliases: { [B]: [A] }, exclude: [`${B}/32`] }).addresses, []);
});

Deno.test("shards are disjoint and make the whole, counted from 0 or from 1", () => {
  const property = fc.property(
    fc.uniqueArray(fc.ipV4()),
    fc.integer({ min: 1, max: 6 }),
    fc.nat(1),
    fc.nat(5),
    (ids, count, first, limit) => {
      const parts = Array.from(
        { length: count },
        (_, i) => selectTargets(ids, { limit, shard: { index: first + i, count } }).addresses,
      );
      assert.deepEqual(parts.flat().sort(), selectTargets(ids, { limit }).addresses.sort());
    },
  );
  fc.assert(property, SEEDED);
});
