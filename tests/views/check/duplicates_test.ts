import assert from "node:assert/strict";
import { A, B, C, chain, daysAgo, dumpOf, failed, iface, ok } from "../../helpers/dumps.ts";
import { headlines, ruleNamed } from "./run.ts";

const address = ruleNamed("duplicate-address");
const mac = ruleNamed("duplicate-mac");
const network = ruleNamed("duplicate-network");

const [PUBLIC, LAN, V6, MAC] = ["198.51.100.7", "10.0.1.1", "2001:db8::1", "02:00:00:00:00:01"];

/** Two neighbours that both have `ip` on eth0. */
function sharing(ip: string, announcers: string[] = []) {
  const nodes = Object.fromEntries([A, B].map((id) => [id, ok([iface("wlan0", [id]), iface("eth0", [ip])])]));
  const networks = announcers.map((gateway) => ({ network: "10.0.1.0/24", gateway }));
  return dumpOf(nodes, {
    links: chain([A, B]),
    networks: [...networks, { network: "0.0.0.0/0", gateway: A }],
  });
}

Deno.test("a public address on two routers is an error", () => {
  const [finding, ...others] = address(sharing(PUBLIC));
  assert.deepEqual([finding?.severity, finding?.nodes, others], ["error", [A, B], []]);
  assert.deepEqual(finding?.evidence, [`${A}: on eth0, not announced`, `${B}: on eth0, not announced`]);
});

for (const ip of [LAN, "fd00::1", "fe80::1", "169.254.1.1", "127.0.0.1", "100.64.0.2", "192.0.0.2"]) {
  Deno.test(`${ip} on two routers that do not announce it is no duplicate`, () => {
    assert.deepEqual(address(sharing(ip)), []);
  });
}

Deno.test("a private address is a warning when one router announces it, and an error when both do", () => {
  assert.deepEqual(headlines(address(sharing(LAN, [A]))), [`warning: ${LAN} is on 2 routers`]);
  assert.deepEqual(headlines(address(sharing(LAN, [A, B]))), [`error: ${LAN} is on 2 routers`]);
  assert.deepEqual(address(sharing("10.0.2.1", [A, B])), []);
});

Deno.test("an alias that two routers claim is a duplicate, though neither was read", () => {
  const findings = address(dumpOf({}, { aliases: { [A]: [LAN], [B]: [LAN] } }));
  assert.deepEqual(headlines(findings), [`error: ${LAN} is on 2 routers`]);
});

Deno.test("an interface with another router's main address is a duplicate", () => {
  const holder = ok([iface("wlan0", [A]), iface("eth0", [B])]);
  const expected = [`error: ${B} is on 2 routers`];
  assert.deepEqual(headlines(address(dumpOf({ [A]: holder, [B]: ok([iface("wlan0", [B])]) }))), expected);
  assert.deepEqual(headlines(address(dumpOf({ [A]: holder }, { links: chain([A, B]) }))), expected);
});

const BOX = ok([iface("wlan0", [A, V6], { mac: MAC }), iface("eth0", [B, PUBLIC])]);
const ONE_ROUTER = {
  "under its alias": dumpOf({ [A]: BOX, [B]: BOX }, { aliases: { [A]: [B] } }),
  "under two addresses, without an alias table": dumpOf({ [A]: BOX, [B]: BOX, [PUBLIC]: BOX }),
  "and failed under its other address": dumpOf({ [A]: BOX, [B]: failed() }),
  "by IPv4 and by IPv6": dumpOf({ [A]: BOX, [V6]: BOX }),
  "by IPv4, and named in the IPv6 topology": dumpOf({ [A]: BOX }, {
    links: [...chain([A, C]), ...chain([V6, "2001:db8::3"])],
  }),
  "by both families, each showing only its own addresses": dumpOf({
    [A]: ok([iface("wlan0", [A], { mac: MAC })]),
    [V6]: ok([iface("wlan0", [V6], { mac: MAC })]),
  }),
  "by an IPv6 address that its pages do not show": dumpOf({
    [A]: ok([iface("wlan0", [A])]),
    [V6]: ok([iface("wlan0", [A])]),
  }),
  "last week, before it was renumbered": dumpOf({
    [A]: ok([iface("wlan0", [A, PUBLIC], { mac: MAC })], { time: daysAgo(7) }),
    [B]: ok([iface("wlan0", [B, PUBLIC], { mac: MAC })]),
  }, { links: chain([B, C]) }),
};

for (const [how, dump] of Object.entries(ONE_ROUTER)) {
  Deno.test(`one router that was also crawled ${how} is no duplicate of itself`, () => {
    assert.deepEqual([...address(dump), ...mac(dump)], []);
  });
}

Deno.test("routers with different host names are two, whatever they share", () => {
  const dump = dumpOf({ [A]: { ...BOX, hostname: "roof" }, [V6]: { ...BOX, hostname: "tower" } });
  assert.deepEqual(headlines(mac(dump)), [`warning: ${MAC} is on 2 routers`]);
});

Deno.test("an address on an interface that is down is no duplicate", () => {
  const nodes = { [A]: ok([iface("eth0", [PUBLIC], { up: false })]), [B]: ok([iface("eth0", [PUBLIC])]) };
  assert.deepEqual(address(dumpOf(nodes)), []);
});

function withMac(id: string, value: string) {
  return ok([iface("eth0", [], { mac: value }), iface("br0", [id], { mac: value })]);
}

Deno.test("a MAC on two routers is one finding that names their interfaces", () => {
  const findings = mac(dumpOf({ [A]: withMac(A, MAC), [B]: withMac(B, MAC) }));
  assert.deepEqual(findings.map(({ nodes, evidence }) => [nodes, evidence]), [
    [[A, B], [`${A}: on br0, eth0`, `${B}: on br0, eth0`]],
  ]);
});

Deno.test("a MAC on several interfaces of one router, or VRRP's on two, is no duplicate", () => {
  const vrrp = "00:00:5e:00:01:07";
  assert.deepEqual(mac(dumpOf({ [A]: withMac(A, MAC), [B]: withMac(B, vrrp), [C]: withMac(C, vrrp) })), []);
});

function announcing(name: string) {
  return [A, B].map((gateway) => ({ network: name, gateway }));
}

Deno.test("a network that two gateways announce is found", () => {
  const findings = network(dumpOf({}, { networks: announcing("10.0.1.0/24") }));
  assert.deepEqual(headlines(findings), ["warning: 10.0.1.0/24 is announced by 2 gateways"]);
  assert.deepEqual(findings[0]?.nodes, [A, B]);
});

Deno.test("default routes, and one router's network under two of its addresses, are no duplicate", () => {
  assert.deepEqual(
    network(dumpOf({}, { networks: ["0.0.0.0/0", "::/0", "2000::/3"].flatMap(announcing) })),
    [],
  );
  assert.deepEqual(network(dumpOf({}, { networks: announcing("10.0.1.0/24"), aliases: { [A]: [B] } })), []);
});
