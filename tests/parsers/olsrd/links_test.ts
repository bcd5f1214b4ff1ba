import assert from "node:assert/strict";
import { linksInPage, linksInRows, placePeers } from "../../../parsers/olsrd/links.ts";
import { tablePage } from "../luci/page.ts";

const qualities = (rows) =>
  linksInPage(tablePage(rows).document)?.map(({ address, lq, nlq }) => [address, lq, nlq]);

Deno.test("links are read by their headings, up to the next table", () => {
  const mesh = [["Dest. IP", "Last hop IP", "LQ", "NLQ"], ["192.0.2.8", "192.0.2.9", "1", "1"]];
  const tables = [
    [["Local IP", "Remote IP", "Hysteresis", "LinkCost"], [
      "192.0.2.1",
      "192.0.2.2",
      "0.00",
      "(0.5/0.25) 8.0",
    ]],
    [["remote IP", "LinkQuality", "lost", "total", "NLQ"], ["192.0.2.2", "0.5", "5", "10", "0.25"]],
    [["Interface", "Nachbar", "LQ", "NLQ"], ["ath0", "192.0.2.2", "0.5", "0.25"]],
  ];
  for (const rows of tables) assert.deepEqual(qualities([...rows, ...mesh]), [["192.0.2.2", "0.5", "0.25"]]);
  assert.equal(qualities(mesh), undefined);
});

Deno.test("an empty table is no neighbours, and one whose columns do not fit is unknown", () => {
  const heading = ["Local IP", "Remote IP", "LQ"];
  assert.deepEqual(linksInRows([heading]), []);
  assert.equal(linksInRows([heading, ["192.0.2.1", "roof", "192.0.2.2"]]), undefined);
});

Deno.test("a peer has an interface and a kind only where there is no doubt", () => {
  const interfaces = [
    { name: "eth1", wireless: true, addresses: [{ ip: "192.0.2.1", prefix: "255.255.255.128" }] },
    { name: "eth0", wireless: false, addresses: [{ ip: "198.51.100.1" }, { ip: "203.0.113.9" }] },
    { name: "br-lan", wireless: false, addresses: [{ ip: "198.51.100.2" }, { ip: "203.0.113.9" }] },
    { name: "tap0", wireless: false, addresses: [{ ip: "198.51.100.3" }] },
  ];
  const links = [undefined, "198.51.100.1", "198.51.100.2", "198.51.100.3", "203.0.113.9"]
    .map((local) => ({ local, address: "192.0.2.2" }));
  assert.deepEqual(placePeers(links, interfaces).map((peer) => [peer.interface, peer.type]), [
    ["eth1", "radio"],
    ["eth0", "cable"],
    ["br-lan", undefined],
    ["tap0", "tunnel"],
    [undefined, undefined],
  ]);
});
