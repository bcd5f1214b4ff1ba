import assert from "node:assert/strict";
import * as address from "../../../core/model/address.ts";

Deno.test("an address has one spelling, and what only looks like one has none", () => {
  assert.equal(address.normaliseIp(" [2001:DB8:0:0::0001] "), "2001:db8::1");
  assert.deepEqual(["::192.0.2.1", "::1"].map(address.normaliseIp), ["::c000:201", "::1"]);
  assert.equal(address.normaliseIp("fe80::1%br-lan"), "fe80::1");
  assert.equal(address.normaliseIp("2001:db8:0:1:1:1:1:1"), "2001:db8:0:1:1:1:1:1");
  for (const text of ["", "1", "0x7f.0.0.1", "192.0.2.010", "192.0.2.256", "192.0.2", "roof", "1:2"]) {
    assert.equal(address.normaliseIp(text), undefined, text);
  }
});

Deno.test("a network is read with a length, a netmask or neither", () => {
  assert.equal(address.normaliseNetwork("10.1.0.0/255.255.240.0"), "10.1.0.0/20");
  assert.equal(address.normaliseNetwork("2001:db8::1"), "2001:db8::1/128");
  for (const text of ["10.0.0.0/33", "10.0.0.0/255.0.255.0", "10.0.0.0/", "10.0.0.0/8/8"]) {
    assert.equal(address.normaliseNetwork(text), undefined, text);
  }
});

Deno.test("addresses sort by number, IPv4 first and names last", () => {
  const sorted = ["192.0.2.9", "192.0.2.10", "198.51.100.1", "2001:db8::a", "2001:db8::10", "attic", "roof"];
  assert.deepEqual(address.sortAddresses(sorted.toReversed()), sorted);
});

Deno.test("an IPv4 address has its kind in IPv6 dress too", () => {
  assert.deepEqual(
    ["::ffff:127.0.0.1", "169.254.0.1", "255.255.255.255", "ff02::1", "::", "10.0.0.1", "192.0.2.1", "x"].map(
      address.addressKind,
    ),
    ["loopback", "link-local", "multicast", "multicast", "unspecified", "private", "public", undefined],
  );
});
