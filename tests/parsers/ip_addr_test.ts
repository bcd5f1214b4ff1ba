import assert from "node:assert/strict";
import { ipAddr } from "../../parsers/ip_addr.ts";
import { recorded } from "./page.ts";

Deno.test("ip addr gives the link's details, and keeps labelled addresses with their interface", () => {
  const text = `wifi_ifname=eth1
3: eth1: <BROADCAST,MULTICAST,UP,10000> mtu 1500 qdisc pfifo_fast qlen 1000 \r
    link/ether 02:00:00:00:00:01 brd ff:ff:ff:ff:ff:ff
    inet 192.0.2.1/32 brd 255.255.255.255 scope global eth1
    inet 10.0.0.1/24 scope global secondary eth1:0
       valid_lft forever preferred_lft forever
    inet6 fe80::1/64 scope link

192.0.2.9 dev eth1 lladdr 02:00:00:00:00:09 STALE`;
  assert.deepEqual(recorded(ipAddr(text)), [{
    name: "eth1",
    index: 3,
    up: true,
    mac: "02:00:00:00:00:01",
    mtu: 1500,
    linkType: "ether",
    linkBroadcast: "ff:ff:ff:ff:ff:ff",
    qdisc: "pfifo_fast",
    qlen: 1000,
    addresses: [
      { ip: "192.0.2.1", prefix: 32, broadcast: "255.255.255.255", scope: "global" },
      { ip: "10.0.0.1", prefix: 24, scope: "global" },
      { ip: "fe80::1", prefix: 64, scope: "link" },
    ],
  }]);
});

Deno.test("ip addr's tunnels have their own address, and neither the peer's nor a MAC", () => {
  const text = `7: sit0@NONE: <NOARP,LOWER_UP> mtu 1480
    link/sit 0.0.0.0 brd 0.0.0.0
8: tun0: <POINTOPOINT,UP> mtu 1400
    link/[65534]
    inet 10.1.0.2 peer 10.1.0.1/32 scope global tun0`;
  assert.deepEqual(recorded(ipAddr(text)), [
    { name: "sit0", index: 7, up: false, mtu: 1480, linkType: "sit", addresses: [] },
    {
      name: "tun0",
      index: 8,
      up: true,
      mtu: 1400,
      linkType: "[65534]",
      addresses: [{ ip: "10.1.0.2", prefix: 32, scope: "global" }],
    },
  ]);
});

Deno.test("ip addr without its flags, as textContent gives it, leaves the state unknown", () => {
  assert.deepEqual(recorded(ipAddr("2: eth0.2@eth0:  mtu 1500\n inet nonsense/24")), [
    { name: "eth0.2", index: 2, mtu: 1500, addresses: [] },
  ]);
});

Deno.test("the one-line form of `ip -o` is read", () => {
  const text = "2: eth0: <UP> mtu 1500\\    link/ether 02:00:00:00:00:01 brd ff:ff:ff:ff:ff:ff\n" +
    "3: eth1    inet 192.0.2.1/24 scope global eth1\\       valid_lft forever\n";
  assert.deepEqual(
    ipAddr(text).map(({ name, mac, addresses }) => [name, mac, addresses]),
    [["eth0", "02:00:00:00:00:01", []], ["eth1", undefined, [{
      ip: "192.0.2.1",
      prefix: "24",
      scope: "global",
    }]]],
  );
});
