import assert from "node:assert/strict";
import { statusInterfaces } from "../../../parsers/freifunk/status.ts";
import { recorded } from "../page.ts";

const BLOCK = `<PRE ID="ifconfig">wl0_ifname=eth2
wifi_ifname=eth1
2: eth1: <BROADCAST,UP> mtu 1500
    inet 192.0.2.1/24
3: eth2: &lt;BROADCAST&gt; mtu 1500
4: br0: <BROADCAST,UP> mtu 1500
    inet 10.0.0.1/24
`;

const read = (html: string) => recorded(statusInterfaces(html).interfaces);

Deno.test("Freifunk's WLAN cell belongs to wifi_ifname, and its SSID is not markup", () => {
  const interfaces = read(`<TD>SSID: "<b>"a", Channel: 3"\nMode: Master\tChannel: 6</TD>${BLOCK}</PRE>`);
  assert.deepEqual(interfaces.map(({ name, up, wireless, wlan }) => [name, up, wireless, wlan]), [
    ["eth1", true, true, { ssid: '<b>"a", Channel: 3', mode: "AP", channel: 6 }],
    ["eth2", false, true, undefined],
    ["br0", true, false, undefined],
  ]);
});

Deno.test("an SSID in Freifunk's logs is not the radio's", () => {
  const [eth1] = read(`<TD>wl: not found</TD><TD><PRE ID="logread">SSID: "other"\n</PRE></TD>${BLOCK}</PRE>`);
  assert.deepEqual([eth1?.wireless, eth1?.wlan], [true, undefined]);
});

Deno.test("a Freifunk page that breaks off says so, and gives no half of an address", () => {
  const { interfaces, whole } = statusInterfaces(BLOCK.slice(0, -2));
  assert.deepEqual(recorded(interfaces).flatMap(({ addresses }) => addresses), [{
    ip: "192.0.2.1",
    prefix: 24,
  }]);
  assert.equal(whole, false);
});
