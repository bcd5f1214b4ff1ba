import assert from "node:assert/strict";
import fc from "fast-check";
import { selectTargets } from "../../../core/crawl/targets.ts";
import { SEEDED } from "../../helpers/arbitraries.ts";

const [A, B, C] = ["192.0.2.2", "192.0.2.10", "198.51.100.1"];

function select(addresses, { aliases = {}, hearsay, nodes, ...selection } = {}) {
  const warnings = [];
  const { targets } = selectTargets({
    addresses,
    hearsay,
    nodes,
    topology: { links: [], networks: [], aliases },
  }, {
    ...selection,
    onWarning: (message) => warnings.push(message),
  });
  return { targets, warnings, addresses: targets.map(({ address }) => address) };
}

Deno.test("targets are chosen by network, then limited in address order", () => {
  const all = ["2001:db8::1", C, B, A];
  assert.deepEqual(select(["::ffff:c000:202"], { exclude: ["192.0.2.0/24"] }).addresses, []);
  assert.deepEqual(select(all, { limit: 2 }).addresses, [A, B]);
  assert.deepEqual(
    select(all, { include: ["192.0.2.0/24", "2001:db8::/32"], exclude: [`${A}/32`] }).addresses,
    [B, "2001:db8::1"],
  );
});

Deno.test("what cannot be a router is skipped, and another host's loopback too", () => {
  const ids = ["roof", "224.0.0.1", "0.0.0.0", "127.0.0.1", "127.0.0.2", "fe80::1", A];
  const { addresses, warnings } = select(ids, { hearsay: new Set(["127.0.0.2", "fe80::1", A]) });
  assert.deepEqual(addresses, ["127.0.0.1", A]);
  assert.deepEqual(warnings, [
    "skipped 1 node (unspecified): 0.0.0.0",
    "skipped 1 node (loopback, named by another host): 127.0.0.2",
    "skipped 1 node (multicast): 224.0.0.1",
    "skipped 1 node (link-local, named by another host): fe80::1",
    "skipped 1 node (not an address): roof",
  ]);
});

Deno.test("a router is crawled once, by its main address where the topology has that", () => {
  assert.deepEqual(select([A, B, C], { aliases: { [B]: [A] } }).addresses, [B, C]);
  assert.deepEqual(select([A, B], { aliases: { [C]: [A, B] } }).addresses, [A]);
  assert.deepEqual(select([A, B], { aliases: { [A]: [B], [B]: [A] } }).addresses, [A]);
  assert.deepEqual(select([A, B], { aliases: { [B]: [A] }, exclude: [`${B}/32`] }).addresses, []);
});

Deno.test("any address of a router excludes it, or gives it a port", () => {
  const aliases = { [A]: ["203.0.113.1", C] };
  assert.deepEqual(select([A, B], { aliases, exclude: [`${C}/32`] }).addresses, [B]);
  const { targets, warnings } = select([A], {
    aliases,
    ports: [{ address: A, port: 81 }, { address: C, port: 82 }],
  });
  assert.deepEqual([targets, warnings], [[{ address: A, port: 82, aliases: [C, "203.0.113.1"] }], []]);
});

Deno.test("addresses that a dump's records show to be one router are one target", () => {
  const interfaces = [{ name: "eth0", addresses: [{ ip: A }, { ip: C }] }];
  const record = { status: "ok", time: "2026-01-01T00:00:00Z", firmware: { type: "Acme" }, interfaces };
  const nodes = new Map([[A, record], [C, record]]);
  assert.deepEqual(select([A, B, C], { nodes }).targets.map(({ address, aliases }) => [address, aliases]), [[
    A,
    [C],
  ], [B, []]]);
  assert.deepEqual(select([A, B, C], { nodes, exclude: [`${C}/32`] }).addresses, [B]);
});

Deno.test("no alias leads out of --include, or to this machine", () => {
  const aliases = { [A]: [C, B, "127.0.0.1", "169.254.0.1", "224.0.0.1"] };
  assert.deepEqual(select([A], { aliases }).targets[0].aliases.sort(), [B, C]);
  assert.deepEqual(select([A], { aliases, include: ["192.0.2.0/24"] }).targets[0].aliases, [B]);
});

Deno.test("a router with only an alias in --include is not asked, and is named", () => {
  const { addresses, warnings } = select([A], { aliases: { [A]: [C] }, include: [`${C}/32`] });
  assert.deepEqual(addresses, []);
  assert.match(warnings.join(), /only an alias of 1 router; .*: 192\.0\.2\.2$/);
});

Deno.test("each part of a selection that matches no router gets a warning", () => {
  const selection = {
    include: [`${A}/32`, `${B}/32`],
    exclude: [`${C}/32`],
    ports: [{ address: C, port: 81 }],
  };
  assert.deepEqual(select([A], selection).warnings, [
    `--include ${B}/32 matches no router`,
    `--exclude ${C}/32 matches no router`,
    `-i matches no router: ${C}`,
  ]);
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
        (_, i) => select(ids, { limit, shard: { index: first + i, count } }).addresses,
      );
      assert.deepEqual(parts.flat().sort(), select(ids, { limit }).addresses.sort());
    },
  );
  fc.assert(property, SEEDED);
});
