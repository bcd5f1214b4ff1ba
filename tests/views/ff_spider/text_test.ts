import assert from "node:assert/strict";
import type { ErrorKind, NodeRecord } from "../../../core/model/types.ts";
import { description, details, summaryLine } from "../../../views/ff_spider/text.ts";
import { ROOF, router, TIME } from "../../core/dump/pickle/samples.ts";

function failed(kind: ErrorKind, message: string): NodeRecord {
  return { status: "error", time: TIME, error: { kind, message } };
}

Deno.test("a router's line has the padded address, the type and the version", () => {
  assert.equal(summaryLine("192.0.2.1", ROOF), "192.0.2.1      : Backfire Version: 10.03");
  assert.equal(
    summaryLine("2001:db8:1:2:3:4::1", router({ firmware: { type: "OLSR" } })),
    "2001:db8:1:2:3:4::1: OLSR Version: Unknown",
  );
});

Deno.test("an error's line is ff-spider's tuple, with our kind and message", () => {
  const tuple = (kind: ErrorKind, message: string) =>
    summaryLine("192.0.2.1", failed(kind, message)).slice(17);
  assert.equal(tuple("timeout", "no reply"), "('Timeout_Error', Timeout_Error('timeout: no reply',))");
  assert.equal(tuple("unreachable", "it's off"), `('Exception', Exception("unreachable: it's off",))`);
  assert.equal(tuple("http", `'\\"`), `('ValueError', ValueError('http: \\'\\\\"',))`);
});

Deno.test("the details are in ff-spider's layout, and further facts follow", () => {
  assert.deepEqual(details("192.0.2.1", ROOF).split("\n"), [
    "192.0.2.1      ",
    "===============",
    "Backfire Version: 10.03",
    "Interface (wlan0, 4, is_wlan=True)",
    "    Net_Link (ether, 02:00:00:aa:bb:01, ff:ff:ff:ff:ff:ff)",
    "    Inet4 (192.0.2.1/24, 192.0.2.255, global)",
    "    Inet4 (10.0.0.1/None, None, None)",
    "    Inet6 (2001:db8::1/64, global, None)",
    "    WLAN_Config",
    "        ( ssid=Grüße 📡",
    "        , mode=Mesh",
    "        , channel=36",
    "        , bssid=02:ca:ff:ee:ba:be",
    "        , signal=-61",
    "        , noise=-95",
    "        )",
    "Interface (br-lan, 1, is_wlan=None)",
    "    Inet4 (192.168.1.1/24, None, None)",
    "Inet4 (192.0.2.1/24, 192.0.2.255, global)",
    "Inet4 (192.168.1.1/24, None, None)",
    "Hostname: Dachgeschoß",
    "Model: WRT54GL",
    "Location: 48.2, 16.3",
    "Warning: /status answered 500",
    "Last error: 2026-12-21T05:00:00Z timeout: no reply",
  ]);
});

Deno.test("facts that a record lacks get no line", () => {
  const interfaces = [{ name: "ath0", wireless: true, addresses: [], wlan: { ssid: "mesh" } }];
  assert.deepEqual(description(router({ firmware: { type: "Freifunk" }, interfaces })).split("\n"), [
    "Freifunk Version: Unknown",
    "Interface (ath0, 0, is_wlan=True)",
    "    WLAN_Config_Freifunk",
    "        ( ssid=mesh",
    "        , mode=None",
    "        , channel=None",
    "        , bssid=None",
    "        )",
  ]);
  assert.equal(description(failed("parse", "odd")), "Exception: ('ValueError', ValueError('parse: odd',))");
});

Deno.test("the closing list has each address once, and for httpinfo the private ones too", () => {
  const addresses = [{ ip: "192.0.2.1" }, { ip: "10.0.0.1" }];
  const interfaces = [{ name: "eth0", addresses }, { name: "eth1", addresses }];
  const listed = (type: string) =>
    description(router({ firmware: { type }, interfaces })).match(/^Inet4 \([\d.]+/gm);
  assert.deepEqual(listed("Freifunk"), ["Inet4 (192.0.2.1"]);
  assert.deepEqual(listed("OLSR"), ["Inet4 (192.0.2.1", "Inet4 (10.0.0.1"]);
});

Deno.test("a node's text can neither add a line nor reach the terminal as an escape", () => {
  const withText = (text: string): NodeRecord[] => [
    failed("parse", text),
    router({
      firmware: { type: text, version: text },
      hostname: text,
      model: text,
      warnings: [text],
      lastError: { kind: "http", message: text, time: TIME },
      interfaces: [{ name: text, mac: text, addresses: [{ ip: text, scope: text }], wlan: { ssid: text } }],
    }),
  ];
  const show = (text: string) =>
    withText(text).map((record) => summaryLine(text, record) + details(text, record)).join();
  const shown = show("a\n\x1b[2J\x9b\u202e");
  assert.equal(shown.split("\n").length, show("a").split("\n").length);
  assert.doesNotMatch(shown.replaceAll("\n", ""), /[\p{Cc}\u202e]/u);
});
