import assert from "node:assert/strict";
import { readNode } from "../../core/crawl/read_node.ts";
import { loadTopology } from "../../core/crawl/topology_source.ts";
import type { VisitOptions } from "../../core/crawl/visit.ts";
import { NodeError } from "../../core/model/errors.ts";
import type { OkRecord } from "../../core/model/types.ts";
import type { Transports } from "../../core/net/transport.ts";
import { readRecording } from "../../core/recording/format.ts";
import { replayNetwork } from "../../core/recording/replay.ts";
import backfire from "../../plugins/backfire.ts";
import { readers } from "../../plugins/builtin/mod.ts";
import luci from "../../plugins/luci.ts";
import openwrt from "../../plugins/openwrt.ts";
import { FIXTURES } from "../helpers/command.ts";

/** In place of a recorded page: a status, a body, an edit of the body, or a connection that breaks. */
type Change = number | string | ((body: string) => string) | null;

/** A recorded router with some pages changed. Paths are without `/cgi-bin/luci`, and without `/freifunk/`. */
function router(name: string, changes: Record<string, Change> = {}) {
  const recording = readRecording(`${FIXTURES}/nodes/${name}`);
  const replay = replayNetwork([recording]);
  const asked: string[] = [];
  const network: Transports = (host) => async (request, deadline) => {
    const path = request.path.replace(/^\/cgi-bin\/luci(\/freifunk\/|\/)/, "");
    asked.push(path);
    const reply = await replay(host)(request, deadline);
    const change = changes[path];
    if (change === undefined || reply.status === 307) return reply;
    if (change === null) throw new NodeError("unreachable", "connection reset");
    if (typeof change === "number") return { status: change, headers: new Map(), body: new Uint8Array() };
    const text = typeof change === "string" ? change : change(new TextDecoder().decode(reply.body));
    return { status: 200, headers: new Map(), body: new TextEncoder().encode(text) };
  };
  const options = {
    plugins: [backfire, openwrt, luci],
    readers,
    network,
    timeout: 60,
    olsrPorts: false,
    thorough: false,
  };
  const visit = (flags: Partial<VisitOptions> = {}) =>
    readNode({ address: recording.address }, { ...options, ...flags });
  return {
    asked,
    visit,
    async read(): Promise<OkRecord> {
      const record = await visit();
      assert.ok(record.status === "ok", JSON.stringify(record));
      return record;
    },
    async errorKind() {
      const record = await visit();
      return record.status === "error" && record.error.kind;
    },
    topology: () => loadTopology([`http://${recording.address}`], options),
  };
}

function addresses({ interfaces }: OkRecord): string[] {
  return interfaces.flatMap(({ name, addresses }) => addresses.map(({ ip }) => `${name} ${ip}`));
}

const REQUESTS = {
  "openwrt-08": ["status", "status.json"],
  "backfire-010": ["status", "olsr/interfaces", "contact"],
  "backfire-012": ["status", "olsr/interfaces", "status.json"],
  "backfire-1505-owm": ["status", "olsr/interfaces", "status.json", "owm.json"],
  "backfire-1701": ["status", "olsr/interfaces", "status.json"],
  "backfire-2102-falter": ["status", "olsr/interfaces", "status?status=1", "contact"],
  "luci-2305-falter": ["/", "status", "/ubus/", "contact"],
  "luci-login-010": ["status", "/cgi-bin/luci"],
  "luci-login-2512": ["status", "/cgi-bin/luci", "/ubus/"],
  "luci-2512-wired": ["status", "/cgi-bin/luci", "/ubus/", "/ubus/", "/ubus/"],
};

for (const [name, paths] of Object.entries(REQUESTS)) {
  Deno.test(`by default ${name} is asked only for the pages it needs, and gives no warning`, async () => {
    const { visit, asked } = router(name);
    assert.ok(!("warnings" in await visit()));
    assert.deepEqual(asked, ["/", ...paths]);
  });
}

Deno.test("a router whose start page does not lead to LuCI is asked nothing more", async () => {
  const { errorKind, asked } = router("backfire-010", { "/": '<a href="/cgi-bin/luci">Next door</a>' });
  assert.equal(await errorKind(), "unknown-firmware");
  assert.deepEqual(asked, ["/"]);
});

const POLL = '[{"id":"wlan0","ssid":"polled"}]';

for (
  const [how, change] of Object.entries({ "is missing": 404, "fails": 500, "is reset": null, "is junk": "x" })
) {
  Deno.test(`when the status page ${how}, the radios are polled and there is a warning`, async () => {
    const record = await router("backfire-010", {
      status: change,
      "status/public_status_json/wlan0,wlan1": POLL,
    })
      .read();
    assert.equal(record.firmware.version, "OpenWrt Backfire 10.03.1 / Luci 0.10.0");
    assert.equal(record.interfaces[0]?.wlan?.ssid, "polled");
    assert.equal(record.warnings?.length, 1);
  });
}

Deno.test("a status page that ends before its footer does not cost the version or the model", async () => {
  const cut = (body: string) => body.slice(0, body.indexOf("<table>"));
  const record = await router("backfire-012", { "status": cut, "status?status=1": POLL }).read();
  assert.equal(record.firmware.version, "OpenWrt Barrier Breaker 14.07 / Luci 0.12+svn-r10530");
  assert.equal(record.model, "Ubiquiti Nanostation M");
  assert.equal(record.interfaces[0]?.wlan?.ssid, "polled");
});

Deno.test("without the table of interfaces, status.json gives those that are up", async () => {
  const record = await router("backfire-010", { "olsr/interfaces": "<p>Unable to connect</p>" }).read();
  assert.deepEqual(addresses(record), ["wlan0 192.0.2.12", "wlan0 2001:db8::12"]);
  assert.match(record.warnings?.join() ?? "", /olsr\/interfaces: no table/);
});

Deno.test("without the table and status.json, olsr/json gives the interfaces", async () => {
  const record = await router("backfire-012", { "olsr/interfaces": 500, "status.json": 500 }).read();
  assert.deepEqual(addresses(record), ["wlan0 192.0.2.14"]);
});

Deno.test("a router without a contact page is read without a position", async () => {
  const record = await router("backfire-011", { contact: 404 }).read();
  assert.deepEqual([record.location, record.warnings?.length], [undefined, 1]);
});

Deno.test("a position that cannot be read is a warning, and one that is taken out is noted in a partial read", async () => {
  const contact = (text: string) => `<table><tr><th>Coordinates:</th><td>${text}</td></tr></table></html>`;
  const odd = await router("backfire-010", { contact: contact("48.12.30 16.22.10") }).read();
  assert.deepEqual([odd.location, odd.partial], [undefined, false]);
  assert.match(odd.warnings?.join() ?? "", /position is left out/);
  const noted = async (changes: Record<string, Change>) =>
    (await router("backfire-010", changes).read()).noLocation;
  assert.equal(await noted({ contact: contact(""), status: 500 }), true);
  assert.equal(await noted({ contact: 500 }), undefined);
});

Deno.test("when ubus refuses, the table of interfaces is read instead", async () => {
  const cells = ["mesh", "eth0", "up", "1472", "no", "192.0.2.19", "", ""].map((cell) => `<td>${cell}</td>`);
  const record = await router("luci-2305-falter", {
    "/ubus/": '{"error":{"code":-32002,"message":"Access denied"}}',
    "olsr/interfaces": `<table><tr>${cells.join("")}</tr></table></html>`,
  }).read();
  assert.deepEqual(addresses(record), ["eth0 192.0.2.19"]);
  assert.deepEqual(record.warnings, ["ubus luci-rpc getNetworkDevices: Access denied"]);
});

Deno.test("without uhttpd's module for ubus, the call goes through LuCI", async () => {
  const reply = '{"result":[0,{"eth0":{"ipaddrs":[{"address":"192.0.2.19"}]}}]}';
  const record = await router("luci-2305-falter", { "/ubus/": 404, "admin/ubus": reply }).read();
  assert.deepEqual(addresses(record), ["eth0 192.0.2.19"]);
});

Deno.test("with --olsr-ports, a login leaves the router to later plugins, and is the error if none reads it", async () => {
  const later = (claims: boolean) => ({
    name: "later",
    claims: () => claims,
    read: () => ({ firmware: { type: "X" } }),
  });
  const { visit } = router("luci-login-010");
  const read = await visit({ olsrPorts: true, plugins: [luci, later(true)] });
  const unread = await visit({ olsrPorts: true, plugins: [luci, later(false)] });
  assert.equal(read.status, "ok");
  assert.equal(unread.status === "error" && unread.error.kind, "login-required");
});

Deno.test("with --olsr-ports, the name that a locked LuCI shows is kept, whoever reads the router", async () => {
  const later = { name: "later", claims: () => true, read: () => ({ firmware: { type: "X" } }) };
  const { visit } = router("luci-login-2512");
  const read = await visit({ olsrPorts: true, plugins: [luci, later] });
  const unread = await visit({ olsrPorts: true });
  assert.deepEqual([read.hostname, read.firmware], ["lighthouse", { type: "X" }]);
  assert.deepEqual([unread.hostname, unread.firmware?.name], ["lighthouse", "OpenWrt 25.12"]);
});

Deno.test("a LuCI that shows nothing fails by what it answers", async () => {
  const kind = (home: Change) => router("luci-login-010", { "/cgi-bin/luci": home }).errorKind();
  assert.deepEqual(
    await Promise.all([401, 500, 404, null].map(kind)),
    ["login-required", "http", "unknown-firmware", "http"],
  );
});

for (
  const name of ["openwrt-08", "backfire-010", "backfire-011", "luci-2305-falter", "luci-2410-olsr-only"]
) {
  Deno.test(`the record of ${name} has no contact details and no key`, async () => {
    assert.doesNotMatch(
      JSON.stringify(await router(name).visit({ thorough: true })),
      /@example|not-for-the-dump/,
    );
  });
}

Deno.test("a failing MID or HNA page is a warning, and a failing page of links an error", async () => {
  const { topology, problems } = await router("backfire-010", { "olsr/mid": 500, "olsr/hna": null })
    .topology();
  assert.deepEqual([topology.links.length, problems.length], [3, 2]);
  await assert.rejects(router("backfire-010", { "olsr/topology": 500 }).topology(), /olsr\/topology.*500/);
});

Deno.test("a login-only LuCI gives no topology, and says why", async () => {
  await assert.rejects(router("luci-login-2305").topology(), /without a login/);
});

Deno.test("when no page gives an address, the error is that of the page that should have", async () => {
  assert.equal(await router("backfire-1701", { "status.json": null }).errorKind(), "http");
  assert.equal(await router("backfire-1701", { "status.json": "{}" }).errorKind(), "parse");
  assert.equal(await router("luci-2305-falter", { "/ubus/": 500 }).errorKind(), "http");
});

Deno.test("a build that grants no ubus call is still read, with a warning", async () => {
  const record = await router("luci-2305-falter", { "/ubus/": '{"error":{"code":-32002}}' }).read();
  assert.ok(record.hostname && record.location && record.warnings);
});

for (const name of ["backfire-012", "luci-2305-falter"]) {
  Deno.test(`a radio of ${name} that the status page leaves out is polled`, async () => {
    const radio = (await router(name).read()).interfaces.find(({ wlan }) => wlan)?.name;
    const record = await router(name, {
      "status": (body) => body.replaceAll(`id="${radio}-`, 'lang="'),
      "status?status=1": JSON.stringify([{ id: radio, ssid: "alone" }]),
    }).read();
    assert.deepEqual(record.interfaces.find(({ name }) => name === radio)?.wlan, { ssid: "alone" });
  });
}

Deno.test("an SSID is read as the page has it, which is not escaped", async () => {
  for (const [shown, ssid] of [["a&copy <b>", "a&copy <b>"], ["a&#38;b", "a&b"]]) {
    const status = (body: string) => body.replace(/(?<=id="wlan0-ssid">)[^<]*/, shown!);
    assert.equal((await router("backfire-010", { status }).read()).interfaces[0]?.wlan?.ssid, ssid);
  }
});

Deno.test("status.json gives the release that a theme does not show", async () => {
  const record = await router("backfire-012", {
    "status": (body) => body.replaceAll("OpenWrt Barrier Breaker 14.07", ""),
    "status.json": '{"system":{},"firmware":{"distversion":"Own 1"}}',
  }).read();
  assert.equal(record.firmware.version, "Own 1 / Luci 0.12+svn-r10530");
});

Deno.test("a table that is cut short is a warning, and in a topology an error", async () => {
  const cut = (body: string) => body.slice(0, body.lastIndexOf("<tr"));
  const site = router("backfire-010", { "olsr/interfaces": cut, "olsr/topology": cut });
  assert.match((await site.read()).warnings?.join() ?? "", /interfaces is cut short/);
  await assert.rejects(site.topology(), /topology is cut short/);
});
