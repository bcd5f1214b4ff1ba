import assert from "node:assert/strict";
import { jsoninfoInterfaces, jsoninfoReply } from "../../../parsers/olsrd/jsoninfo.ts";
import { recorded } from "../page.ts";

Deno.test("an IPv6 interface is the same in each generation of jsoninfo", () => {
  const old = { name: "wlan0", state: "up", wireless: true, ipv6Address: "2001:db8::1" };
  const olsrInterface = {
    up: true,
    wireless: true,
    mtu: 1438,
    ipv4Address: "0.0.0.0",
    ipv4Netmask: "0.0.0.0",
    ipv6Address: "2001:db8::1",
  };
  const replies = [
    { data: [{ links: [] }, { interfaces: [{ ...old, mtu: 1438 }] }] },
    { interfaces: [{ ...old, olsrMTU: 1438, ethernetMTU: "" }] },
    [{ name: "wlan0", olsrInterface }, { name: " " }, null],
  ];
  for (const reply of replies) {
    assert.deepEqual(recorded(jsoninfoInterfaces(reply)), [
      { name: "wlan0", up: true, mtu: 1500, wireless: true, addresses: [{ ip: "2001:db8::1" }] },
    ]);
  }
});

Deno.test("another service on jsoninfo's port is not taken for it", () => {
  for (const text of ["", "<html>", '{"error":"not found"}', '{"interfaces":3}']) {
    assert.equal(jsoninfoReply(text, "interfaces"), undefined);
  }
});
