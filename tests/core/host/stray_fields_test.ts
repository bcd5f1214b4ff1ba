import assert from "node:assert/strict";
import { strayFields } from "../../../core/host/stray_fields.ts";

const firmware = { type: "Acme" };

Deno.test("a mistyped field is named once, with the nearest right one, at any depth", () => {
  const radio = { name: "wlan0", macAddress: "", channel: 1, wlan: { essid: "a", tx_power: 3 } };
  const found = strayFields({
    firmware: { ...firmware, verison: "1" },
    hostName: "roof",
    contact: "nobody",
    location: { lat: 1 },
    interfaces: [radio, radio],
    peers: [{ ip: "192.0.2.1" }],
  });
  assert.deepEqual(found.map(({ path, meant }) => [path, meant]), [
    ["firmware.verison", "version"],
    ["hostName", "hostname"],
    ["contact", undefined],
    ["location.lat", "latitude"],
    ["interfaces[].macAddress", "mac"],
    ["interfaces[].channel", "wlan.channel"],
    ["interfaces[].wlan.essid", "ssid"],
    ["interfaces[].wlan.tx_power", "txPower"],
    ["peers[].ip", "address"],
  ]);
});

Deno.test("a reading of another shape is named, and right facts are not", () => {
  const paths = (facts) => strayFields({ firmware, ...facts }).map(({ path }) => path);
  assert.deepEqual(paths({ load: [1, 2], memory: 5, peers: ["192.0.2.1"] }), ["load", "memory", "peers[]"]);
  assert.deepEqual(paths({ uptime: "3 days", model: null, extra: { any: 1 }, peers: [{ lq: 1 }] }), []);
});
