import assert from "node:assert/strict";
import { normaliseFacts } from "../../core/host/normalise.ts";
import { arednFacts, arednTopology, isArednRoot } from "../../parsers/aredn/sysinfo.ts";
import { page, recorded } from "./page.ts";

Deno.test("a refresh to /cgi-bin/status alone does not make an AREDN node", () => {
  const refresh = '<meta http-equiv="refresh" content="0; URL=/cgi-bin/status">';
  assert.equal(isArednRoot(page(`${refresh}<title>Camera</title>`)), false);
});

Deno.test("AREDN's mesh radio is the one in 10/8, when the node is asked at another address", () => {
  const sysinfo = page({
    meshrf: { ssid: "mesh", freq: "2397", mode: "sta" },
    interfaces: [{ name: "wlan0", ip: "192.168.0.2" }, { name: "wlan1", ip: "10.0.0.1" }],
  });
  assert.deepEqual(recorded(arednFacts(sysinfo, "192.0.2.1").interfaces).map(({ wlan }) => wlan), [
    undefined,
    { ssid: "mesh", mode: "Client", channel: -2 },
  ]);
});

Deno.test("JSON that is not AREDN's is a parse error", () => {
  assert.throws(() => arednFacts(page({ error: "busy" }), "192.0.2.1"), {
    kind: "parse",
    message: /api_version/,
  });
});

Deno.test("an AREDN release that ignores ?topology=1 gives no topology", () => {
  assert.equal(arednTopology(page({ api_version: "1.11" })), undefined);
});

const factsOf = (info) => normaliseFacts(arednFacts(page({ api_version: "1.14", ...info }), "192.0.2.1"));

Deno.test("a 3 GHz radio has its channel, whether the API gives that or the frequency", () => {
  for (const [channel, expected] of [["3380", 76], ["3495", 99], [84, 84]]) {
    const { interfaces } = factsOf({ meshrf: { iface: "wlan0", channel, freq: "5.420 GHz" } });
    assert.equal(interfaces[0].wlan.channel, expected);
  }
});

Deno.test("a nested name and location are read", () => {
  const { hostname, location } = factsOf({
    node_details: { node: "mill" },
    location: { lat: "1.5", lon: "-2" },
  });
  assert.deepEqual([hostname, location], ["mill", { latitude: 1.5, longitude: -2 }]);
});

Deno.test("beside OLSR's links, a Babel neighbour counts while it is heard", () => {
  const rf = {
    linkType: "RF",
    olsrInterface: "wlan0",
    linkQuality: 0.5,
    neighborLinkQuality: 0,
    tx_rate: 13,
  };
  const { peers } = factsOf({
    link_info: { "192.0.2.2": { ...rf, hostname: "a.local.mesh" }, "192.0.2.3": {}, "192.0.2.4": {} },
    lqm: {
      info: {
        now: 500,
        trackers: {
          a: { canonical_ip: "192.0.2.3", lastseen: 10 },
          b: { canonical_ip: "192.0.2.4", lastseen: 440 },
        },
      },
    },
  });
  assert.deepEqual(peers, [
    { address: "192.0.2.2", hostname: "a", interface: "wlan0", type: "radio", lq: 0.5, nlq: 0, txRate: 13 },
    { address: "192.0.2.4" },
  ]);
});

Deno.test("a Babel node that has not measured yet has unknown peers, and an infinite cost is no quality", () => {
  const peersOf = (info) => factsOf({ api_version: "2.0", link_info: {}, lqm: { info } }).peers;
  assert.equal(peersOf({}), undefined);
  assert.deepEqual(peersOf({ trackers: {} }), []);
  assert.deepEqual(peersOf({ trackers: { a: { ip: "192.0.2.2", type: "RRF", lq: 50, txcost: 65535 } } }), [
    { address: "192.0.2.2", type: "radio", lq: 0.5, nlq: 0 },
  ]);
});

Deno.test("a gateway says so in either spelling, and an old release says nothing", () => {
  const said = [true, "1", 1, false, "0", "", undefined].map((mesh_gateway) =>
    factsOf({ node_details: { mesh_gateway } }).gateway
  );
  assert.deepEqual(said, [true, true, true, false, false, undefined, undefined]);
});

Deno.test("a neighbour's name has no prefix, domain or second line", () => {
  const more = "\n2.2.0.192.in-addr.arpa\tname = mid1.quay";
  for (const hostname of [`quay${more}`, `dtdlink.quay.local.mesh${more}`, "mid2.xlink0.quay.local.mesh."]) {
    assert.equal(factsOf({ link_info: { "192.0.2.2": { hostname } } }).peers[0].hostname, "quay");
  }
});
