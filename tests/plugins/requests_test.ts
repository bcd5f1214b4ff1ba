import assert from "node:assert/strict";
import { NodeError } from "../../core/model/errors.ts";
import { visitFixture } from "./fixture_visit.ts";

const REQUESTS = {
  "freifunk-broadcom": ["/", "/cgi-bin-status.html"],
  "freifunk-fonera": ["/", "/cgi-bin-status.html"],
  "httpinfo-0.6.3": ["/"],
  "routeros-open": ["/", "/cgi-bin/index.cgi?post_routes=2"],
  "routeros-login": ["/", ":443/", "/cgi-bin/index.sh?post_routes=1", ":443/cgi-bin/index.sh?post_routes=1"],
  "aredn-babel-ridge": ["/", "/cgi-bin/sysinfo.json?link_info=1&lqm=1", "/a/sysinfo?link_info=1&lqm=1"],
  "aredn-container": ["/", "/cgi-bin/sysinfo.json?link_info=1&lqm=1"],
  "olsrd-status": ["/", "/status/lite", "/ipv4", "/ipv6"],
  "gluon": ["/", "/cgi-bin/status"],
  "weimarnetz-metrics": ["/", "/cgi-bin/status.sh", ":9101/metrics"],
  "opennet-0.5.5": [
    "/",
    "/cgi-bin/luci/freifunk/status",
    "/cgi-bin/luci",
    "/opennet-ondataservice-export.json",
  ],
  "other-printer": ["/", "/cgi-bin-status.html"],
  "txtinfo-0.9.8": ["/", ":8080/"],
};

for (const [name, expected] of Object.entries(REQUESTS)) {
  Deno.test(`with default flags, ${name} is asked for ${expected.join(" ")} and no more`, async () => {
    assert.deepEqual((await visitFixture(name)).requests, expected);
  });
}

Deno.test("jsoninfo is asked for /version only where that does not bring every table", async () => {
  const { requests } = await visitFixture("jsoninfo-0.6.3", { olsrPorts: true });
  assert.deepEqual(requests.filter((path) => path.startsWith(":9090")), [":9090/interfaces", ":9090/config"]);
});

Deno.test("a host whose / redirects for ever or away gets no probe", async () => {
  for (const location of ["/", "http://198.51.100.1/", "https://198.51.100.1/"]) {
    const replies = { "/": { status: 302, location } };
    assert.deepEqual((await visitFixture("txtinfo-0.9.8", { replies, olsrPorts: true })).requests, ["/"]);
  }
});

Deno.test("port 8080 is not tried when the web port is open but fails", async () => {
  const replies = { "/": new NodeError("unreachable", "connection reset on port 80") };
  assert.deepEqual((await visitFixture("aredn-api-1.0", { replies })).requests, ["/"]);
});

Deno.test("olsrd is asked when / wants a password, or leads to a closed port", async () => {
  for (const root of [{ status: 401 }, { status: 302, location: "https://192.0.2.82/" }]) {
    const { record } = await visitFixture("txtinfo-0.9.8", { replies: { "/": root }, olsrPorts: true });
    assert.equal(record.status, "ok");
  }
});

Deno.test("another web app at /a/ is not taken for AREDN", async () => {
  const app = { body: "<title>Photos</title>" };
  const replies = { "/a/": app, "/cgi-bin/sysinfo.json?link_info=1&lqm=1": app };
  assert.equal((await visitFixture("aredn-container", { replies })).record.error.kind, "unknown-firmware");
});
