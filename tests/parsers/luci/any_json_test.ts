import assert from "node:assert/strict";
import fc from "fast-check";
import { normaliseFacts } from "../../../core/host/normalise.ts";
import { asObject } from "../../../core/model/values.ts";
import { readOlsrJson } from "../../../parsers/luci/jsoninfo.ts";
import { activeInterfaces } from "../../../parsers/luci/networks.ts";
import { readRadioPoll } from "../../../parsers/luci/radios.ts";
import { readOwmJson, readStatusJson } from "../../../parsers/luci/status_json.ts";
import { readNetworkDevices, readWirelessDevices } from "../../../parsers/luci/ubus.ts";

const KEYS =
  "network wireless interfaces status ifname name id ssid iwinfo ipaddr ipaddrs address up v4 system sysinfo links olsr_ipv4 remoteIP __proto__";
const leaf = fc.constantFrom<unknown>(
  "",
  " ",
  "1",
  "wlan0",
  "192.0.2.1",
  "192.0.2.1/x",
  "constructor",
  7,
  true,
  null,
);
const json = fc.letrec((tie) => ({
  value: fc.oneof(
    { maxDepth: 4 },
    leaf,
    fc.array(tie("value"), { maxLength: 3 }),
    fc.dictionary(fc.constantFrom(" ", ...KEYS.split(" ")), tie("value"), { minKeys: 4, maxKeys: 8 }),
  ),
})).value;

Deno.test("JSON of any shape gives facts that the core accepts", () => {
  fc.assert(
    fc.property(json, (reply) => {
      const { networks, radios, linked, ...facts } = readStatusJson(reply);
      const interfaces = [
        activeInterfaces([...networks, ...readOwmJson(reply).networks], {
          known: linked,
          answered: "192.0.2.1",
        }),
        radios,
        readRadioPoll(reply),
        readOlsrJson(reply),
        readNetworkDevices(asObject(reply)),
        readWirelessDevices(asObject(reply)),
      ].flat();
      const router = normaliseFacts({ ...facts, firmware: { type: "LuCI" }, interfaces });
      assert.ok(router.interfaces.every(({ name }) => name !== ""));
    }),
    { seed: 1, numRuns: 300 },
  );
});
