import assert from "node:assert/strict";
import { isAirosLogin, linkInterfaces, routeInterfaces } from "../../parsers/router_os.ts";
import { page, redirect } from "./page.ts";

Deno.test("the router's addresses are those of the kernel's routes, also in old busybox's short form", () => {
  const text = `192.0.2.0/25 dev ath0  src 192.0.2.1
10.1.0.1 dev tun0  proto kernel  scope link  src 10.1.0.2
192.0.2.200 dev tun0  scope link  src 192.0.2.1  metric 2
192.0.2.201 via 10.1.0.1 dev tun0  src 192.0.2.1
192.0.2.9 dev ath0  scope link  metric 2`;
  assert.deepEqual(routeInterfaces(text, "192.0.2.1"), {
    interfaces: [
      { name: "ath0", wireless: true, addresses: [{ ip: "192.0.2.1", prefix: "25" }] },
      { name: "tun0", wireless: false, addresses: [{ ip: "10.1.0.2" }] },
    ],
    complete: true,
  });
});

Deno.test("routes are incomplete when they lack the router's address, or any for a device in use", () => {
  const lan = "10.0.0.0/24 dev eth0 src 10.0.0.1\n";
  assert.equal(routeInterfaces(lan, "192.0.2.1").complete, false);
  assert.equal(routeInterfaces(`${lan}192.0.2.9 dev ath0 metric 2`, "10.0.0.1").complete, false);
});

Deno.test("a neighbour that is heard on two interfaces places neither address", () => {
  const dump = `Table: Links
Local IP\tRemote IP
192.0.2.1\t192.0.2.9
192.0.2.2\t192.0.2.9
192.0.2.2\t192.0.2.8

Table: Routes
Destination\tGateway IP\tMetric\tETX\tInterface
192.0.2.9/32\t192.0.2.9\t1\t1.000\teth0
192.0.2.8/32\t192.0.2.8\t1\t1.000\teth0`;
  assert.deepEqual(linkInterfaces(dump, []), [{
    name: "eth0",
    wireless: false,
    addresses: [{ ip: "192.0.2.2" }],
  }]);
});

Deno.test("a /login.cgi is AirOS's only with its query or its name", () => {
  const form = '<form action="/login.cgi"></form>';
  const replies = [redirect("/login.cgi?uri=/"), page(`${form}<img src="airos_logo.png">`)];
  assert.deepEqual(replies.map(isAirosLogin), [true, true]);
  assert.deepEqual([redirect("/login.cgi"), page(form)].map(isAirosLogin), [false, false]);
});

Deno.test("a neighbour outside its device's networks shows that the device has a further address", () => {
  const complete = (route: string) =>
    routeInterfaces(`10.0.0.0/24 dev eth0 scope link src 10.0.0.1\n${route}`, "10.0.0.1").complete;
  assert.ok(complete("192.0.2.9 via 10.0.0.2 dev eth0 metric 2"));
  assert.ok(!complete("192.0.2.9 via 192.0.2.8 dev eth0 metric 2 onlink"));
  assert.ok(!complete("192.0.2.8 dev eth0 scope link metric 2"));
});
