import assert from "node:assert/strict";
import { interfacesCsv, versionsCsv } from "../../../views/ff_spider/csv.ts";
import { dumpOf, RELEASED, ROOF, router } from "../../core/dump/pickle/samples.ts";

/** The cell that a version becomes. */
function cell(version: string): string {
  const csv = versionsCsv(dumpOf({ "192.0.2.1": router({ firmware: { type: "OLSR", version } }) }));
  return csv.slice(csv.indexOf(";OLSR;") + ";OLSR;".length, -2);
}

Deno.test("versions have a row for each router, by numeric address and with the time in UTC", () => {
  const dump = dumpOf({
    ...Object.fromEntries(RELEASED.nodes),
    "192.0.2.100": router({ firmware: { type: "OLSR" }, time: "2026-12-20T07:30:00.5+01:00" }),
    "192.0.2.20": ROOF,
  });
  assert.deepEqual(versionsCsv(dump).split("\r\n"), [
    "timestamp;address;type;version",
    "2026-12-20 05:00:00+0;192.0.2.1;Backfire;10.03",
    "2026-12-20 05:00:00+0;192.0.2.20;Backfire;10.03",
    "2026-12-20 06:30:00+0;192.0.2.100;OLSR;Unknown",
    "",
  ]);
});

Deno.test("interfaces have a row each, with negative numbers as they are", () => {
  assert.deepEqual(interfacesCsv(RELEASED).split("\r\n"), [
    "timestamp;address;interface;mac;wlan;ssid;mode;channel;bssid;ip4;ip6;signal;noise",
    "2026-12-20 05:00:00+0;192.0.2.1;wlan0;02:00:00:aa:bb:01;True;Grüße 📡;Mesh;36;02:ca:ff:ee:ba:be;" +
    "192.0.2.1 10.0.0.1;2001:db8::1;-61;-95",
    "2026-12-20 05:00:00+0;192.0.2.1;br-lan;;False;;;;;192.168.1.1;;;",
    "",
  ]);
});

Deno.test("the wlan column says whether there are radio details, not whether there is a radio", () => {
  const dump = dumpOf({
    "192.0.2.1": router({ interfaces: [{ name: "ath0", wireless: true, addresses: [] }] }),
  });
  assert.match(interfacesCsv(dump), /;ath0;;False;/);
});

Deno.test("a dump without routers gives the header", () => {
  assert.equal(versionsCsv(dumpOf({})), "timestamp;address;type;version\r\n");
});

Deno.test("text that a spreadsheet would compute is marked as text", () => {
  for (const text of ["=1+1", "+1", "-1+1", "@SUM(A1)", " =1", "＝1"]) assert.equal(cell(text), `'${text}`);
  assert.equal(cell("a,=1"), "a,'=1");
  for (const text of ["-61", "1.0-rc1", "a=b, c"]) assert.equal(cell(text), text);
});

Deno.test("a node's text stays in its cell, and holds no control character", () => {
  assert.equal(cell('a;"b"'), '"a;""b"""');
  assert.equal(cell("\t=1\r\n\x1b[2J"), "\\u0009=1\\u000d\\u000a\\u001b[2J");
});
