import assert from "node:assert/strict";
import { activeInterfaces, readNetwork } from "../../../parsers/luci/networks.ts";
import { readOlsrInterfaces } from "../../../parsers/luci/olsr_interfaces.ts";
import { nameOnlyRadio } from "../../../parsers/luci/status_form.ts";
import { page } from "./page.ts";

Deno.test("the IPv4 mask in a row for IPv6 is not its prefix", () => {
  const cells = ["wlan0", "up", "1438", "yes", "2001:db8::1", "0.0.0.0", "0.0.0.0"];
  const { document } = page(`<table><tr><td>${cells.join("<td>")}</table>`);
  assert.deepEqual(readOlsrInterfaces(document).interfaces[0]?.addresses, [{ ip: "2001:db8::1" }]);
});

Deno.test("of two interfaces with one address, a network belongs to its own device", () => {
  const known = ["eth0", "eth1"].map((name) => ({ name, addresses: [{ ip: "192.0.2.1" }] }));
  const network = readNetwork("a", { ifname: "eth0", ipaddr: "192.0.2.1" });
  assert.equal(activeInterfaces([network], { known, answered: "192.0.2.1" })[0]?.name, "eth0");
});

Deno.test("the one radio that status.json does not describe gets the form's other row", () => {
  const [first, second] = [{ ssid: "a", channel: "1" }, { ssid: "a", channel: "36" }];
  assert.deepEqual(
    nameOnlyRadio([first, second], [{ name: "ath0", wlan: first }, { name: "ath1" }]),
    [{ name: "ath1", wlan: second }],
  );
});
