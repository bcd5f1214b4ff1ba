import assert from "node:assert/strict";
import { publicOnly } from "../../../core/model/public_only.ts";
import type { NodeRecord } from "../../../core/model/types.ts";
import { ROOF, router, TIME } from "../dump/pickle/samples.ts";

function stays(ips: string[]): boolean {
  const record = publicOnly(router({ interfaces: [{ name: "eth0", addresses: ips.map((ip) => ({ ip })) }] }));
  return record.status === "ok" && record.interfaces.length === 1;
}

Deno.test("an interface without a public IPv4 address is dropped", () => {
  const cases = [
    ["10.0.0.1", "172.31.0.1", "192.168.0.1"],
    ["127.0.0.2"],
    ["169.254.0.1"],
    ["2001:db8::1"],
    [],
  ];
  for (const ips of cases) assert.ok(!stays(ips), ips.join());
});

Deno.test("only RFC 1918 counts as private, as in ff-spider", () => {
  for (const ip of ["192.0.2.1", "100.64.0.1", "198.18.0.1"]) assert.ok(stays([ip]), ip);
});

Deno.test("an interface that stays keeps its private addresses, and the router its other facts", () => {
  assert.deepEqual(publicOnly(ROOF), { ...ROOF, interfaces: [ROOF.interfaces[0]] });
  assert.equal(ROOF.interfaces.length, 2);
});

Deno.test("an error is left as it is", () => {
  const record: NodeRecord = { status: "error", time: TIME, error: { kind: "timeout", message: "no reply" } };
  assert.equal(publicOnly(record), record);
});
