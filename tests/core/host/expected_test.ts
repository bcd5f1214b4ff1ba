import assert from "node:assert/strict";
import { differences } from "../../../core/host/compare.ts";
import { expectationOf, expectedText } from "../../../core/host/expected.ts";

const OLD = {
  status: "ok",
  firmware: { type: "Acme" },
  interfaces: [{ name: "a", addresses: [], wlan: { channel: 1 } }, { name: "b", addresses: [] }],
};
const NEW = {
  status: "ok",
  firmware: { type: "Acme", name: "Acme 2", year: 2020 },
  uptime: 5,
  load: 0.5,
  memory: { total: 9 },
  peers: [{ address: "192.0.2.2" }],
  extra: { fan: true },
  partial: false,
  interfaces: [
    { name: "a", addresses: [], wlan: { channel: 1, txPower: 20 } },
    { name: "b", addresses: [], wlan: { width: 20 } },
  ],
};

function exactly(content, actual) {
  const { record, scope } = expectationOf(content);
  return differences(record, { actual: scope(actual), address: "192.0.2.1", exact: true });
}
const written = (record) => JSON.parse(expectedText(record));

Deno.test("an expected.json of release 1.0 may lack the later facts, and no other", () => {
  assert.deepEqual(exactly(OLD, NEW), []);
  assert.deepEqual(exactly(OLD, { ...NEW, model: "X" }), ['model: expected nothing, got "X"']);
});

Deno.test("an expected.json of this release catches a further fact and a lost one", () => {
  assert.deepEqual(exactly(written(NEW), NEW), []);
  assert.deepEqual(exactly(written(OLD), { ...OLD, uptime: 5 }), ["uptime: expected nothing, got 5"]);
  assert.deepEqual(exactly(written(NEW), { ...NEW, load: undefined }), ["load: expected 0.5, got nothing"]);
});

Deno.test("a file without a version that names one later fact is held to all of them", () => {
  assert.deepEqual(exactly({ ...OLD, load: 1 }, { ...OLD, load: 1, uptime: 5 }), [
    "uptime: expected nothing, got 5",
  ]);
});

Deno.test("a file of version 2 may lack what has been read since, and a current one may not", () => {
  const gateway = { ...NEW, gateway: true };
  assert.deepEqual(exactly({ ...NEW, version: 2 }, gateway), []);
  assert.deepEqual(exactly(OLD, gateway), []);
  assert.deepEqual(exactly(written(NEW), gateway), ["gateway: expected nothing, got true"]);
});

Deno.test("a file of version 2 passes though LuCI now gives its name and release without a login", () => {
  const firmware = { type: "LuCI", version: "OpenWrt 25.12.1", name: "OpenWrt 25.12", year: 2025 };
  const locked = { status: "error", error: { kind: "login-required", message: "no" } };
  const read = { status: "ok", interfaces: [] };
  const before = {
    ...read,
    version: 2,
    firmware: { type: "LuCI", name: "OpenWrt" },
    warnings: ["/cgi-bin/luci/olsr answered with status 404"],
  };
  assert.deepEqual(exactly({ ...locked, version: 2 }, { ...locked, firmware, hostname: "a" }), []);
  assert.deepEqual(exactly(before, { ...read, firmware, hostname: "a" }), []);
  assert.equal(exactly({ ...before, hostname: "b" }, { ...read, firmware, hostname: "a" }).length, 1);
  assert.equal(exactly({ ...NEW, version: 2 }, { ...NEW, hostname: "a" }).length, 1);
});
