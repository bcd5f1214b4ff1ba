import assert from "node:assert/strict";
import { NodeError } from "../../core/model/errors.ts";
import { visitFixture } from "./fixture_visit.ts";

const FAULTS = [{ status: 500 }, new NodeError("unreachable", "connection reset on port 80")];

/** A fixture, and a page of it without which the router still has addresses to show. */
const SECONDARY = [
  ["freifunk-opennet", "/cgi-bin-index.html"],
  ["routeros-open", "/cgi-bin/index.cgi?post_olsr=1"],
  ["routeros-behind-login", "/cgi-bin/index.sh?post_olsr=1"],
  ["edgeos-status", "/status.py?get=ipv6"],
  ["edgeos-status", "/status.py?get=olsrd"],
  ["edgeos-not-authorized", "/status.py?get=status"],
  ["edgeos-not-authorized", "/status.py"],
  ["olsrd-status", "/ipv6"],
  ["jsoninfo-0.9.8", ":9090/version"],
  ["txtinfo-0.6.1", ":2006/con"],
] as const;

for (const [name, path] of SECONDARY) {
  Deno.test(`${name} is read with a warning when ${path} fails`, async () => {
    for (const fault of FAULTS) {
      const { record } = await visitFixture(name, {
        replies: { [path]: fault },
        thorough: true,
        olsrPorts: true,
      });
      assert.ok(record.status === "ok");
      assert.ok(record.interfaces.some(({ addresses }) => addresses.length > 0));
      assert.ok(record.warnings?.some((warning) => warning.startsWith(path.replace(/^:\d+/, ""))));
    }
  });
}

/** A fixture, and the page that its interfaces stand or fall with. */
const PRIMARY = [
  ["freifunk-broadcom", "/cgi-bin-status.html"],
  ["routeros-open", "/cgi-bin/index.cgi?post_routes=2"],
  ["aredn-api-1.14", "/cgi-bin/sysinfo.json"],
  ["edgeos-php", "/cgi-bin-status.php?get=status"],
  ["olsrd-status", "/status/lite"],
] as const;

// An empty record that is `ok` would replace the last good one in a merge.
for (const [name, path] of PRIMARY) {
  Deno.test(`${name} is an error when ${path} fails or holds something else`, async () => {
    for (const [reply, kind] of [[{ status: 500 }, "http"], [{ body: "<p>busy" }, "parse"]] as const) {
      const { record } = await visitFixture(name, { replies: { [path]: reply } });
      assert.equal(record.status === "error" && record.error.kind, kind);
    }
  });
}

Deno.test("Router_OS is read from its OLSR page when the routes page fails", async () => {
  const replies = { "/cgi-bin/index.sh?post_routes=1": { status: 500 } };
  const { record } = await visitFixture("routeros-behind-login", { replies });
  assert.ok(record.status === "ok");
  assert.equal(record.firmware.version, "0xffolsr-1.0");
  assert.deepEqual(record.interfaces, [{ name: "ath0", wireless: true, addresses: [{ ip: "192.0.2.91" }] }]);
});

Deno.test("AirOS is login-required however it answers for the add-on that it lacks", async () => {
  for (const reply of [{ status: 404 }, { body: "<title>Ubiquiti</title>" }]) {
    const replies = { "/cgi-bin/index.sh?post_routes=1": reply };
    const { record } = await visitFixture("routeros-behind-login", { replies });
    assert.equal(record.status === "error" && record.error.kind, "login-required");
  }
});

Deno.test("Freifunk is found behind a start page of its owner's", async () => {
  const { record } = await visitFixture("freifunk-broadcom", {
    replies: { "/": { body: "<h1>Hallo</h1>" } },
  });
  assert.equal(record.status === "ok" && record.hostname, "brunnenmarkt");
});

Deno.test("Opennet before 0.11ipkg-10 has its version on / itself", async () => {
  const body = '<A HREF="cgi-bin-status.html">Status</A><b>Opennet-Firmware Paket Version 0.10ipkg-1 "x"</b>';
  const { record, requests } = await visitFixture("freifunk-opennet", { replies: { "/": { body } } });
  assert.equal(record.status === "ok" && record.firmware.version, "0.10ipkg-1");
  assert.deepEqual(requests, ["/", "/cgi-bin-status.html"]);
});

Deno.test("a Freifunk page that breaks off among its interfaces is an error, not a smaller router", async () => {
  const body =
    '<PRE ID="ifconfig">2: eth1: <UP> mtu 1500\n    inet 192.0.2.60/24 scope global eth1\n3: br0: <UP';
  const { record } = await visitFixture("freifunk-broadcom", {
    replies: { "/cgi-bin-status.html": { body } },
  });
  assert.match(record.error.message, /ends in the middle of its interfaces/);
});
