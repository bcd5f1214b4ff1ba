import assert from "node:assert/strict";
import { normaliseFacts } from "../../../core/host/normalise.ts";

const firmware = { type: "Acme" };
const interfacesOf = (...interfaces) => normaliseFacts({ firmware, interfaces }).interfaces;
const radio = (wlan) => interfacesOf({ name: "wlan0", wlan })[0].wlan;

Deno.test("values get the dump's spelling", () => {
  const addresses = [{ ip: "192.0.2.1", prefix: "255.255.255.128" }, {
    ip: "2001:DB8:0::1/64",
    broadcast: "ff02::6d",
  }];
  assert.deepEqual(interfacesOf({ name: " eth0 ", mac: "02-00-00-AA-BB-01", mtu: "1500", addresses }), [{
    name: "eth0",
    mac: "02:00:00:aa:bb:01",
    mtu: 1500,
    addresses: [{ ip: "192.0.2.1", prefix: 25 }, { ip: "2001:db8::1", prefix: 64 }],
  }]);
});

Deno.test("a frequency gives the channel in every band", () => {
  const channels = ["2.412 GHz", 2484, 2397, "5.18", 5825, 5955, 1234].map((frequency) =>
    radio({ frequency })?.channel
  );
  assert.deepEqual(channels, [1, 14, -2, 36, 165, 1, undefined]);
});

Deno.test("modes have four names", () => {
  const modes = ["Ad-Hoc", "IBSS", "Master", "Managed", "Mesh Point", "Monitor"].map((mode) =>
    radio({ mode })?.mode
  );
  assert.deepEqual(modes, ["Ad_Hoc", "Ad_Hoc", "AP", "Client", "Mesh", undefined]);
});

Deno.test("what is unknown, and what is not ours to keep, is left out", () => {
  const facts = {
    firmware: { type: "Acme", version: "" },
    hostname: null,
    contact: "operator@example.org",
    location: { latitude: "0", longitude: "0" },
    interfaces: [
      { name: "lo", addresses: [{ ip: "127.0.0.1" }] },
      {
        name: "tunl0",
        mac: "00:00:00:00",
        addresses: [{ ip: "0.0.0.0" }],
        wlan: { signal: "N/A", noise: 0, key: "secret" },
      },
    ],
  };
  assert.deepEqual(normaliseFacts(facts), { firmware, interfaces: [{ name: "tunl0", addresses: [] }] });
});

Deno.test("entries of one name become one interface, and the first value wins", () => {
  assert.deepEqual(
    interfacesOf(
      { name: "wlan0", mtu: 1500, wireless: false, addresses: [{ ip: "192.0.2.1" }] },
      { name: "wlan0", mtu: 1400, addresses: [{ ip: "192.0.2.1/24" }], wlan: { signal: "-61 dBm" } },
    ),
    [{
      name: "wlan0",
      mtu: 1500,
      wireless: true,
      addresses: [{ ip: "192.0.2.1", prefix: 24 }],
      wlan: { signal: -61 },
    }],
  );
});

Deno.test("a result that is no facts is refused by field", () => {
  assert.throws(() => normaliseFacts({}), /firmware is missing/);
  assert.throws(
    () => normaliseFacts({ firmware, interfaces: "eth0" }),
    /interfaces should be Array, not "eth0"/,
  );
  assert.throws(
    () => interfacesOf({ name: "eth0", addresses: [{ ip: "roof" }] }),
    /interfaces\.0\.addresses\.0\.ip should be an IP address, not "roof"/,
  );
});
