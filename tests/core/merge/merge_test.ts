import assert from "node:assert/strict";
import fc from "fast-check";
import { mergeInto } from "../../../core/merge/dumps.ts";
import { mergeRecords } from "../../../core/merge/records.ts";
import { dump, SEEDED } from "../../helpers/arbitraries.ts";

function merged(...dumps) {
  const result = { nodes: new Map() };
  for (const later of dumps) mergeInto(result, later);
  return result;
}

const time = (day: number) => `2026-12-0${day}T05:00:00Z`;
const ok = (day: number) => ({ status: "ok", time: time(day), firmware: { type: "Acme" }, interfaces: [] });
const failed = (day: number, kind: string) => ({
  status: "error",
  time: time(day),
  error: { kind, message: "m" },
});

Deno.test("merging is associative", () => {
  fc.assert(
    fc.property(
      dump,
      dump,
      dump,
      (a, b, c) => assert.deepEqual(merged(merged(a, b), c), merged(a, merged(b, c))),
    ),
    SEEDED,
  );
});

Deno.test("merging never loses a node or its last good data, and changes no input", () => {
  const property = fc.property(fc.array(dump, { maxLength: 5 }), (dumps) => {
    const before = structuredClone(dumps);
    const { nodes, topology } = merged(...dumps);
    const all = dumps.flatMap(({ nodes }) => [...nodes]);
    assert.deepEqual(new Set(nodes.keys()), new Set(all.map(([address]) => address)));
    for (const [address, good] of new Map(all.filter(([, { status }]) => status === "ok"))) {
      assert.deepEqual({ ...nodes.get(address), lastError: undefined }, { ...good, lastError: undefined });
    }
    assert.deepEqual(topology, dumps.findLast(({ topology }) => topology)?.topology);
    assert.deepEqual(dumps, before);
  });
  fc.assert(property, SEEDED);
});

Deno.test("good data keeps the latest failure that it outlived, until it is renewed", () => {
  const stale = [ok(1), failed(2, "http"), failed(3, "timeout")].reduce(mergeRecords);
  assert.deepEqual(stale, { ...ok(1), lastError: { kind: "timeout", message: "m", time: time(3) } });
  assert.deepEqual(mergeRecords(stale, ok(4)), ok(4));
});

Deno.test("of two errors the higher rank wins, and on a tie the later", () => {
  const winner = (a: string, b: string) => mergeRecords(failed(1, a), failed(2, b)).error.kind;
  assert.equal(winner("timeout", "unreachable"), "unreachable");
  assert.equal(winner("unreachable", "timeout"), "unreachable");
  assert.equal(winner("parse", "unreachable"), "parse");
  assert.equal(winner("parse", "http"), "http");
});
