import assert from "node:assert/strict";
import { arednFacts, arednTopology, isArednRoot } from "../../parsers/aredn.ts";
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
