import assert from "node:assert/strict";
import { attemptNode, readNode } from "../../../core/crawl/read_node.ts";
import { Visit } from "../../../core/crawl/visit.ts";
import { visitTargets } from "../../../core/crawl/visit_targets.ts";
import { parseProxy } from "../../../core/net/proxy.ts";
import { socketNetwork } from "../../../core/net/sockets.ts";
import { files, httpProxy, NEVER, socksProxy } from "../../helpers/proxies.ts";
import { FAULTS, recorded, reply, serve } from "../../helpers/routers.ts";
import { CAN_SERVE_TLS, serveTls } from "../../helpers/tls.ts";
import { visitOptions } from "../../helpers/visits.ts";

const ROUTER = recorded("freifunk-broadcom");
const [A, B] = ["127.0.9.1", "127.0.9.2"];

const through = (url, changes = {}) =>
  visitOptions({
    network: socketNetwork({ connectTimeout: 30, retries: 1, proxy: parseProxy(url), ...changes }),
  });

const hosts = (count) => Array.from({ length: count }, (_, i) => `127.0.8.${i + 1}`);
const routesTo = (addresses, route) =>
  Object.fromEntries(addresses.map((address) => [`${address}:80`, route]));

/** What came of each address. */
async function visit(addresses, options) {
  const results = await visitTargets(addresses.map((address) => ({ address })), { processes: 1, ...options });
  return results.map(({ record }) => record.error?.kind ?? "ok");
}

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

const HEADS = [
  "Server: tinyproxy/1.11.1",
  "Server: squid/5.7\r\nVia: 1.1 gw (squid/5.7)",
  "Proxy-Connection: close",
];

Deno.test("status 401 to CONNECT is a wrong password for the proxy", async () => {
  await using proxy = await httpProxy({}, { login: "ann:right", badLogin: 401 });
  await assert.rejects(visit([A], through(proxy.url.replace("//", "//ann:wrong@"))), {
    message: `the proxy ${proxy.url} refuses this login`,
  });
});

Deno.test("a router's own 401 and 403 ask for a login, through a tunnel or passed on", async () => {
  await using mesh = await serve([401, 403].map((status) => () => reply("", { status })));
  for (const head of HEADS) {
    for (const tunnels of [true, false]) {
      const routes = { [`${A}:80`]: mesh.hosts[0], [`${B}:80`]: mesh.hosts[1] };
      await using proxy = await httpProxy(routes, { tunnels, head });
      assert.deepEqual(await visit([A, B], through(proxy.url)), ["login-required", "login-required"]);
    }
  }
});

Deno.test("a router's own 503 is not taken for that of a proxy which signs its own", async () => {
  await using mesh = await serve([() => reply("", { status: 503 })]);
  await using proxy = await httpProxy({ [`${A}:80`]: mesh.hosts[0] }, { tunnels: false });
  assert.deepEqual(await visit([A, B], through(proxy.url)), ["http", "unreachable"]);
});

Deno.test("a proxy that denies every router ends the visits, and one that denies some does not", async () => {
  await using mesh = await serve([ROUTER]);
  const starts = [
    (routes) => socksProxy(routes, { code: 2 }),
    ...HEADS.map((head) => (routes) => httpProxy(routes, { tunnels: false, failure: 403, head })),
  ];
  for (const start of starts) {
    const failures = [];
    const onResult = ({ record }) => failures.push(record.error?.message);
    await using closed = await start({});
    await assert.rejects(
      visit([A, B], { ...through(closed.url), onResult }),
      /the proxy .* refuses to connect/,
    );
    assert.deepEqual(failures, []);
    await using choosy = await start({ [`${B}:80`]: mesh.hosts[0] });
    assert.deepEqual(await visit([A, B], { ...through(choosy.url), onResult }), ["unreachable", "ok"]);
    assert.match(failures[1], /^the proxy .* refuses to connect to 127.0.9.1:80 .* check its access rules$/);
  }
});

Deno.test("a proxy that closes every connection, or says nothing, is no router's fault", async () => {
  await using closing = await serve([FAULTS.empty]);
  await assert.rejects(visit([A], through(closing.hosts[0].url)), /does not answer as a proxy for http does/);
  await using hung = await httpProxy({}, { threads: files(0) });
  await assert.rejects(
    visit([A], through(hung.url, { connectTimeout: 0.1 })),
    /the proxy .*: no answer in http/,
  );
});

Deno.test("a proxy that dies is not taken for a closed port", async () => {
  const routes = {
    get [`${A}:81`]() {
      proxy.die();
      return NEVER;
    },
  };
  await using proxy = await socksProxy(routes);
  await assert.rejects(readNode({ address: A, port: 81 }, through(proxy.url)), /cannot reach the proxy/);
});

const HASTY = { connectTimeout: 0.5, stepAsideAfter: 0.01 };
const TIMING = { silentAfter: 0.005, heldFor: 60, pause: 0.01 };

Deno.test("visits wait for a proxy whose files silent routers have used up", async () => {
  await using mesh = await serve([ROUTER]);
  const silent = hosts(40);
  const routes = { ...routesTo([A, B], mesh.hosts[0]), ...routesTo(silent, NEVER) };
  const starts = [
    (few) => socksProxy(routes, { code: null, clientFiles: few }),
    (few) => socksProxy(routes, { code: null, serverFiles: few }),
    (few) => httpProxy(routes, { threads: few }),
  ];
  await Promise.all(starts.map(async (start) => {
    const few = files(36);
    await using proxy = await start(few);
    const warnings = [];
    const kinds = await visit([A, ...silent, B, "127.0.9.3"], {
      ...through(proxy.url, { ...HASTY, proxyTiming: TIMING }),
      retries: 0,
      onWarning: (message) => (warnings.push(message), few.free()),
    });
    assert.deepEqual(kinds, ["ok", ...silent.map(() => "timeout"), "ok", "unreachable"]);
    assert.equal(warnings.length, 1);
    assert.match(warnings[0], /the proxy .* takes no more connections/);
  }));
});

Deno.test("the wait for a proxy costs none of a router's time, and ends when no file can come free", async () => {
  await using proxy = await socksProxy({ [`${A}:80`]: NEVER }, { clientFiles: files(1) });
  const options = through(proxy.url, { ...HASTY, proxyTiming: { ...TIMING, heldFor: 1 } });
  await assert.rejects(
    visit([A, B], { ...options, timeout: 0.2, retries: 0 }),
    /cannot reach the proxy .*: no answer in socks5/,
  );
});
