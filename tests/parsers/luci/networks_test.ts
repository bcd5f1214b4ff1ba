import assert from "node:assert/strict";
import { activeInterfaces, readNetwork } from "../../../parsers/luci/networks.ts";
import { readStatusJson } from "../../../parsers/luci/status_json.ts";

Deno.test("a network's addresses may be words, a list, or have their own length", () => {
  const section = {
    ipaddr: ["10.0.0.1/8", "10.1.0.1", "dhcp"],
    netmask: "255.255.0.0",
    ip6addr: "2001:DB8::1/64 x",
  };
  assert.deepEqual(readNetwork("lan", section).addresses, [
    { ip: "10.0.0.1", prefix: "8" },
    { ip: "10.1.0.1", prefix: "255.255.0.0" },
    { ip: "2001:db8::1", prefix: "64" },
  ]);
});

Deno.test("a bridge goes by its network's name, not by its first port", () => {
  assert.equal(readNetwork("lan", { type: "bridge", ifname: "eth0 eth1" }).device, "br-lan");
});

Deno.test("a configured network counts only with a sign that it is in use", () => {
  const networks = Object.entries({
    running: { ipaddr: "10.0.0.1", up: "1" },
    olsr: { ipaddr: "10.0.0.2" },
    reached: { ipaddr: "10.0.0.3" },
    idle: { ipaddr: "10.0.0.4" },
  }).map(([name, section]) => readNetwork(name, section));
  const known = [{ name: "wlan0", addresses: [{ ip: "10.0.0.2" }] }];
  assert.deepEqual(
    activeInterfaces(networks, { known, answered: "10.0.0.3" }).map(({ name }) => name),
    ["running", "wlan0", "reached"],
  );
});

Deno.test("the position is taken from the contact's field when the system has none", () => {
  const { location } = readStatusJson({ geo: [], freifunk: { contact: { geo: "48.2;16.4" } } });
  assert.deepEqual(location, { latitude: "48.2", longitude: "16.4" });
});
