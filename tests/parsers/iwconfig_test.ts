import assert from "node:assert/strict";
import { iwconfig } from "../../parsers/iwconfig.ts";
import { recorded } from "./page.ts";

const radio = (text: string) => recorded(iwconfig(text))[0]?.wlan;

Deno.test("iwconfig tells radios from wires, and leaves out what a radio has not measured", () => {
  const text = `eth0      no wireless extensions.

wlan0     IEEE 802.11an  ESSID:off/any
          Mode:Managed  Frequency:5.18 GHz  Access Point: Not-Associated
          Link Quality:0  Signal level:0  Noise level:160

wlan0-1   IEEE 802.11bgn  Mode:Master  Tx-Power=20 dBm`;
  assert.deepEqual(recorded(iwconfig(text)), [
    { name: "eth0", wireless: false, addresses: [] },
    { name: "wlan0", wireless: true, addresses: [], wlan: { mode: "Client", channel: 36 } },
    { name: "wlan0-1", wireless: true, addresses: [], wlan: { mode: "AP", txPower: 20 } },
  ]);
});

Deno.test("iwconfig is read also where a shell has joined its lines", () => {
  const text = 'ath0 IEEE 802.11g ESSID:"mesh" Mode:Ad-Hoc Frequency:2.412 GHz Cell: 02:CA:FF:EE:00:01 ' +
    "Link Quality=20/70 Signal level=-75 dBm Noise level=-95 dBm";
  assert.deepEqual(radio(text), {
    ssid: "mesh",
    mode: "Ad_Hoc",
    channel: 1,
    bssid: "02:ca:ff:ee:00:01",
    signal: -75,
    noise: -95,
  });
});

Deno.test("an SSID in iwconfig may hold quotes and the names of fields", () => {
  const text = 'ra0  RT2860 Wireless  ESSID:"a "b" Mode=Master"  Nickname:"x"\n  Mode:Ad-Hoc  Channel=6';
  assert.deepEqual(radio(text), { ssid: 'a "b" Mode=Master', mode: "Ad_Hoc", channel: 6 });
});

Deno.test("an escaped SSID is decoded, as UTF-8 or else as Latin-1", () => {
  const ssids = [String.raw`Stra\xC3\x9Fe`, String.raw`Stra\xDFe`, String.raw`a\x5Cx41`, String.raw`a\b`]
    .map((ssid) => iwconfig(`wlan0  IEEE 802.11g  ESSID:"${ssid}"`)[0].wlan.ssid);
  assert.deepEqual(ssids, ["Straße", "Straße", String.raw`a\x41`, String.raw`a\b`]);
});
