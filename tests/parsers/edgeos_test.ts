import assert from "node:assert/strict";
import { linkLocals, systemNames } from "../../parsers/edgeos.ts";
import { page, recorded } from "./page.ts";

Deno.test("EdgeOS's missing host name and version are not taken from the lines next to them", () => {
  for (const text of ["\n1700000000\nrel:0.9.6\n1700000000\n\n", "not-authorized, 192.0.2.9, agent\n"]) {
    assert.deepEqual(systemNames(text), { hostname: undefined, version: undefined });
  }
});

Deno.test("an EdgeOS interface may have several link-local addresses, and eth0 no serial number", () => {
  const status = page({ linklocals: { serial: "", br0: "fe80::1/64,fe80::2/64", "": "fe80::3/64" } });
  assert.deepEqual(recorded(linkLocals(status)), [
    { name: "br0", addresses: [{ ip: "fe80::1", prefix: 64 }, { ip: "fe80::2", prefix: 64 }] },
  ]);
});
