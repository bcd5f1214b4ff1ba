import assert from "node:assert/strict";
import { readContactPage } from "../../../parsers/luci/contact.ts";
import { readOlsrInterfaces } from "../../../parsers/luci/olsr_interfaces.ts";
import { nameOnlyRadio } from "../../../parsers/luci/status_form.ts";
import { readStatusPage } from "../../../parsers/luci/status_page.ts";
import { page, tablePage } from "./page.ts";

const HEADINGS = ["a", "b", "c", "d", "e", "f", "g"];

Deno.test("the WLAN cell is read in any language, and left open when the word is unknown", () => {
  const rows = ["Yes", "oui", "да", "是", "nein", "não", "?"]
    .map((word) => ["eth0", "up", "1472", word, "192.0.2.1", "", ""]);
  assert.deepEqual(
    readOlsrInterfaces(tablePage([HEADINGS, ...rows]).document).interfaces.map(({ wireless }) => wireless),
    [true, true, true, true, false, false, undefined],
  );
});

Deno.test("a table of interfaces is found inside a table that lays out the page", () => {
  const inner = tablePage([HEADINGS, ["wlan0", "UP", "1438", "Yes", "2001:db8::1", "", "ff02::6d"]]).text;
  const { interfaces } = readOlsrInterfaces(
    page(`<table><tr><td>Menu</td><td>${inner}</td></tr></table>`).document,
  );
  assert.deepEqual(interfaces.map(({ name, mtu }) => [name, mtu]), [["wlan0", 1500]]);
});

Deno.test("LuCI's notice that olsrd is off is an error, and a table without rows is not", () => {
  assert.throws(() => readOlsrInterfaces(page("<p>Unable to connect</p>").document), /olsrd/);
  assert.deepEqual(readOlsrInterfaces(tablePage([HEADINGS]).document).interfaces, []);
});

function statusPage({ memory = "1 MB (1 a, 2 b, 3 c)", cells = "" }) {
  const field = (text: string, id = "") => `<div><div class="cbi-value-field" id="${id}">${text}</div></div>`;
  const box = field("first") + field("second") + field(memory, "dynmem");
  return readStatusPage(page(`<html><div>${box}</div><table><tr>${cells}</tr></table></html>`));
}

Deno.test("the model is told from the chip without reading a label", () => {
  assert.equal(statusPage({ memory: "1 MB (1 a, 2 b, 3 c, 4 d)" }).model, "first");
  assert.equal(statusPage({ memory: "1 MB (1 a, 2 b, 3 c)" }).model, "second");
});

Deno.test("radios that are switched off are left out", () => {
  const cells =
    '<td id="wlan0-ssid">N/A</td><td id="wlan0-channel">N/A</td><td id="wlan0-mode">Unknown</td>' +
    '<td id="radio1.network1-channel">36</td><td id="wlan2-mode-ssid">on</td>';
  assert.deepEqual(statusPage({ cells }).radios.map(({ name, wlan }) => [name, wlan?.ssid]), [[
    "wlan2-mode",
    "on",
  ]]);
});

Deno.test("a status page that the browser fills in is empty, and any other page is an error", () => {
  assert.equal(readStatusPage(page('<html><div id="view"></div></html>')).empty, true);
  assert.throws(() => readStatusPage(page("<html>Welcome</html>")), /status page/);
});

Deno.test("settings without a name go to a radio only when there is no choice", () => {
  const named = (...names: string[]) => names.map((name) => ({ name }));
  const wlan = { ssid: "a" };
  assert.deepEqual(nameOnlyRadio([wlan], named("eth0", "ath0", "ath0")), [{ name: "ath0", wlan }]);
  assert.deepEqual(nameOnlyRadio([wlan], named("ath0", "ath1")), []);
  assert.deepEqual(nameOnlyRadio([wlan, wlan], named("ath0")), []);
});

Deno.test("the contact page gives coordinates, and never a telephone number for them", () => {
  const read = (position: string) =>
    readContactPage(
      page(`<table><tr><th>Tel.:</th><td>01 23</td></tr>
        <tr><th>位置:</th><td>${position} (<a href="/cgi-bin/luci/freifunk/map">地图)</a></td></tr></table>`)
        .document,
    );
  assert.deepEqual(read("-34.6 -58.4"), { latitude: "-34.6", longitude: "-58.4" });
  assert.deepEqual(read("48,2 16,4"), { latitude: "48,2", longitude: "16,4" });
  assert.deepEqual(read("48°12&#39;30 3.75 W"), { latitude: "48°12'30", longitude: "3.75 W" });
  assert.deepEqual(read(" "), { latitude: "", longitude: "" });
});

Deno.test("the model is told from the chip, whichever comes first", () => {
  const modelOf = (luci, ...fields) =>
    readStatusPage(page(
      `<div>${fields.map((text) => `<p><b class="cbi-value-field">${text}</b></p>`).join("")}` +
        `<p><b id="dynmem">29 MB (20 used, 9 free, 5 cached, 2 buffered)</b></p></div>Powered by LuCI x (${luci})`,
    )).model;
  assert.equal(modelOf("0.10+svn7000", "Atheros AR7240 rev 2", "Acme One"), "Acme One");
  assert.equal(modelOf("0.10+svn9000", "Acme GL-AR150", "Atheros AR9330 rev 1"), "Acme GL-AR150");
  assert.equal(modelOf("0.10.0", "Some chip", "Acme One"), "Acme One");
  assert.equal(modelOf("0.11.1", "Acme One", "Some chip"), "Acme One");
});
