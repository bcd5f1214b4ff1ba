import assert from "node:assert/strict";
import { fixtureTopology } from "./fixture_visit.ts";

/** A fixture, and the last bytes of the ends of the one link that it shows. */
const LINKS = [
  ["httpinfo-0.6.3", 71, 70],
  ["jsoninfo-0.9.8", 77, 76],
  ["txtinfo-0.9.8", 82, 81],
  ["routeros-behind-login", 91, 90],
  ["aredn-api-1.14", 102, 100],
  ["edgeos-status", 110, 111],
  ["olsrd-status", 114, 110],
] as const;

for (const [name, from, to] of LINKS) {
  Deno.test(`${name} shows its topology at its top-level URL`, async () => {
    const { links } = await fixtureTopology(name, { olsrPorts: true });
    assert.deepEqual(links.map(({ lastHop, destination, cost }) => [lastHop, destination, cost]), [
      [`192.0.2.${from}`, `192.0.2.${to}`, 2],
    ]);
  });
}

Deno.test("Freifunk's HTML tables give links and announced networks", async () => {
  const { links, networks } = await fixtureTopology("freifunk-broadcom");
  assert.deepEqual(links, [
    { lastHop: "192.0.2.60", destination: "192.0.2.61", lq: 0.8, nlq: 1, cost: 1.25 },
    { lastHop: "192.0.2.61", destination: "192.0.2.60", lq: 1, nlq: 0.8, cost: 1.25 },
  ]);
  assert.deepEqual(networks, [{ network: "0.0.0.0/0", gateway: "192.0.2.61" }]);
});

Deno.test("a router that withholds its topology says why", async () => {
  await assert.rejects(fixtureTopology("edgeos-not-authorized"), /only to FunkFeuer's addresses/);
  await assert.rejects(fixtureTopology("routeros-login"), /AirOS asks for a login/);
  await assert.rejects(fixtureTopology("aredn-babel-supernode"), /supernode.*start from an ordinary node/);
});

Deno.test("an older AREDN's topology comes from jsoninfo, if the user allows that port", async () => {
  const link = { lastHopIP: "192.0.2.101", destinationIP: "192.0.2.100", tcEdgeCost: 2048 };
  const replies = {
    "/cgi-bin/sysinfo.json?topology=1": { body: '{"api_version":"1.13"}' },
    ":9090/all": { body: JSON.stringify({ topology: [link] }) },
  };
  const { links } = await fixtureTopology("aredn-api-1.13-radio-off", { replies, olsrPorts: true });
  assert.deepEqual(links.map(({ cost }) => cost), [2]);
  await assert.rejects(fixtureTopology("aredn-api-1.13-radio-off", { replies }), /--olsr-ports/);
});
