import assert from "node:assert/strict";
import { attemptNode, readNode } from "../../../core/crawl/read_node.ts";
import { Visit } from "../../../core/crawl/visit.ts";
import { visitTargets } from "../../../core/crawl/visit_targets.ts";
import { parseProxy } from "../../../core/net/proxy.ts";
import { socketNetwork } from "../../../core/net/sockets.ts";
import { httpProxy, socksProxy } from "../../helpers/proxies.ts";
import { recorded, serve } from "../../helpers/routers.ts";
import { CAN_SERVE_TLS, serveTls } from "../../helpers/tls.ts";
import { visitOptions } from "../../helpers/visits.ts";

const ROUTER = recorded("freifunk-broadcom");
const [A, B] = ["127.0.9.1", "127.0.9.2"];

const through = (url, changes = {}) =>
  visitOptions({
    network: socketNetwork({ connectTimeout: 30, retries: 1, proxy: parseProxy(url), ...changes }),
  });

Deno.test("a SOCKS proxy is asked for IPv4, IPv6 and names, which it resolves itself", async () => {
  await using mesh = await serve([ROUTER]);
  const [host] = mesh.hosts;
  await using proxy = await socksProxy({
    [`${A}:80`]: host,
    [`${"1".padStart(32, "0")}:80`]: host,
    "roof.invalid:80": host,
  });
  for (const address of [A, "::1", "roof.invalid"]) {
    assert.equal((await readNode({ address }, through(proxy.url))).firmware.type, "Freifunk");
  }
});

Deno.test("what a SOCKS proxy says of a host decides what is tried next", async () => {
  for (const [code, connecting] of [[5, "refused"], [null, "refused"], [4, "no-route"], [6, "silent"]]) {
    await using proxy = await socksProxy({}, { code });
    assert.equal((await attemptNode({ address: A }, through(proxy.url))).connecting, connecting);
    assert.deepEqual(proxy.asked, connecting === "refused" ? [`${A}:80`, `${A}:8080`] : [`${A}:80`]);
  }
});

Deno.test("an HTTP proxy opens a tunnel, or else passes each request on", async () => {
  await using mesh = await serve([ROUTER]);
  const expected = [
    [true, [`CONNECT ${A}:80`, `CONNECT ${A}:80`]],
    [false, [`CONNECT ${A}:80`, `GET http://${A}/`, `GET http://${A}/cgi-bin-status.html`]],
  ];
  for (const [tunnels, asked] of expected) {
    await using proxy = await httpProxy({ [`${A}:80`]: mesh.hosts[0] }, { tunnels });
    assert.equal((await readNode({ address: A }, through(proxy.url))).firmware.type, "Freifunk");
    assert.deepEqual(proxy.asked, asked);
    assert.equal((await readNode({ address: B }, through(proxy.url))).error.kind, "unreachable");
  }
});

Deno.test("tinyproxy's status 500 is a closed port, and a router's own is not", async () => {
  await using mesh = await serve([ROUTER, () => "HTTP/1.0 500 Oops\r\n\r\n"]);
  for (const tunnels of [true, false]) {
    const routes = { [`${A}:8080`]: mesh.hosts[0], [`${B}:80`]: mesh.hosts[1] };
    await using proxy = await httpProxy(routes, { tunnels, failure: 500 });
    assert.equal((await readNode({ address: A }, through(proxy.url))).firmware.type, "Freifunk");
    assert.equal((await readNode({ address: B }, through(proxy.url))).error.kind, "http");
    assert.equal(proxy.asked.some((line) => line.startsWith("GET")), !tunnels);
  }
});

Deno.test("a proxy gets its login, and no message repeats it", async () => {
  await using mesh = await serve([ROUTER]);
  for (const start of [socksProxy, httpProxy]) {
    await using proxy = await start({ [`${A}:80`]: mesh.hosts[0] }, { login: "ann:p@ss" });
    const as = (login) => readNode({ address: A }, through(proxy.url.replace("//", `//${login}`)));
    assert.equal((await as("ann:p%40ss@")).status, "ok");
    await assert.rejects(as("ann:wrong@"), { message: `the proxy ${proxy.url} refuses this login` });
    await assert.rejects(as(""), /wants a login/);
  }
});

Deno.test("a proxy that is down, or of another kind, is never a router's error", async () => {
  await using mesh = await serve([null]);
  await using http = await httpProxy({});
  await assert.rejects(
    readNode({ address: A }, through(`socks5://${mesh.hosts[0].target}`)),
    /cannot reach the proxy .*: connection refused/,
  );
  await assert.rejects(
    readNode({ address: A }, through(http.url.replace("http", "socks5"), { connectTimeout: 0.1 })),
    /cannot reach the proxy .*: no answer in socks5/,
  );
  assert.deepEqual(["localhost:1080", "socks4://a", "http://"].map(parseProxy), Array(3).fill(undefined));
});

Deno.test("a silent host gives its place to the next, and waits for one when it answers late", async () => {
  const late = Promise.withResolvers();
  // The late host's connection opens while the other holds the only place.
  await using mesh = await serve([ROUTER, (request) => (late.resolve(mesh.hosts[0]), ROUTER(request))], {
    latency: 30,
  });
  await using proxy = await socksProxy({ [`${A}:80`]: late.promise, [`${B}:80`]: mesh.hosts[1] });
  const order = [];
  const results = await visitTargets([{ address: A }, { address: B }], {
    ...through(proxy.url, { stepAsideAfter: 0.3 }),
    processes: 1,
    onResult: ({ target }) => order.push(target.address),
  });
  assert.deepEqual([order, results.map(({ record }) => record.status)], [[B, A], ["ok", "ok"]]);
  assert.deepEqual(proxy.asked, [A, B, B, A, A].map((address) => `${address}:80`));
});

Deno.test("TLS, old and new, is spoken through a tunnel", { ignore: !CAN_SERVE_TLS }, async () => {
  for (const maxVersion of ["TLSv1", "TLSv1.3"]) {
    await using router = await serveTls({ maxVersion });
    await using proxy = await socksProxy({ [`${A}:443`]: { address: "127.0.0.1", port: router.port } });
    const page = await Visit.run({ address: A, port: 443 }, {
      ...through(proxy.url),
      work: ({ node }) => node.get("/"),
    });
    assert.equal(page.text, `${maxVersion} / ${"x".repeat(40_000)}`);
  }
});
