import assert from "node:assert/strict";
import { ifconfig } from "../../parsers/ifconfig.ts";
import { recorded } from "./page.ts";

const ETH0 = {
  name: "eth0",
  up: true,
  mac: "02:00:00:00:00:0a",
  mtu: 1500,
  linkType: "ether",
  qlen: 1000,
  addresses: [
    { ip: "192.0.2.1", prefix: 24, broadcast: "192.0.2.255" },
    { ip: "fe80::1", prefix: 64, scope: "link" },
    { ip: "10.0.0.1", prefix: 8 },
  ],
};

Deno.test("ifconfig of busybox and net-tools 1 is read, with an alias folded into its interface", () => {
  const text = `eth0      Link encap:Ethernet  HWaddr 02:00:00:00:00:0A
          inet addr:192.0.2.1  Bcast:192.0.2.255  Mask:255.255.255.0
          inet6 addr: fe80::1/64 Scope:Link
          UP BROADCAST RUNNING MULTICAST  MTU:1500  Metric:1
          collisions:0 txqueuelen:1000

eth0:1    Link encap:Ethernet  HWaddr 02:00:00:00:00:0A
          inet addr:10.0.0.1  Bcast:0.0.0.0  Mask:255.0.0.0

tun-uplink0 Link encap:UNSPEC  HWaddr 00-00-00-00-00-00-00-00-00-00-00-00-00-00-00-00
          inet addr:10.1.0.2  P-t-P:10.1.0.1  Mask:255.255.255.255
          POINTOPOINT NOARP  MTU:1400  Metric:1`;
  assert.deepEqual(recorded(ifconfig(text)), [
    ETH0,
    { name: "tun-uplink0", up: false, mtu: 1400, addresses: [{ ip: "10.1.0.2", prefix: 32 }] },
  ]);
});

Deno.test("ifconfig of net-tools 2 gives the same facts", () => {
  const text = `eth0: flags=4163<UP,BROADCAST,RUNNING,MULTICAST>  mtu 1500
        inet 192.0.2.1  netmask 255.255.255.0  broadcast 192.0.2.255
        inet6 fe80::1  prefixlen 64  scopeid 0x20<link>
        ether 02:00:00:00:00:0a  txqueuelen 1000  (Ethernet)

eth0:1: flags=4163<UP,BROADCAST,RUNNING,MULTICAST>  mtu 1500
        inet 10.0.0.1  netmask 255.0.0.0  broadcast 0.0.0.0

eth1: flags=4098<BROADCAST,MULTICAST>  mtu 1500`;
  assert.deepEqual(recorded(ifconfig(text)), [ETH0, { name: "eth1", up: false, mtu: 1500, addresses: [] }]);
});

Deno.test("translated, BSD and negative-flag forms keep each address with its interface", () => {
  const text = `eth0  Link encap:Ethernet
  inet6-Adresse: fe80::1/64 Gültigkeitsbereich:Verbindung
eth1  Lien encap:Ethernet
  inet adr:192.0.2.1  Masque:255.255.255.0
  adr inet6: fe80::2/64 Scope:Lien
em0: flags=-28605<UP,DYNAMIC> mtu 1500
  inet 198.51.100.1 netmask 0xffffff00`;
  assert.deepEqual(ifconfig(text).map(({ name, addresses }) => [name, addresses]), [
    ["eth0", [{ ip: "fe80::1", prefix: "64" }]],
    ["eth1", [{ ip: "192.0.2.1", prefix: "255.255.255.0" }, { ip: "fe80::2", prefix: "64" }]],
    ["em0", [{ ip: "198.51.100.1", prefix: "255.255.255.0" }]],
  ]);
});

Deno.test("a MAC that is padded to 16 bytes is read, and a tunnel's address is no MAC", () => {
  const macs = [["wifi0", "00"], ["mon.wlan0", "47"], ["prism0", "00"], ["gre1", "00"]].map(([name, pad]) =>
    recorded(ifconfig(`${name}  Link encap:UNSPEC  HWaddr 02-00-00-00-0A-01${`-${pad}`.repeat(10)}`))[0].mac
  );
  assert.deepEqual(macs, [...Array(3).fill("02:00:00:00:0a:01"), undefined]);
});
