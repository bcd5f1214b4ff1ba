import assert from "node:assert/strict";
import { readNode } from "../../../core/crawl/read_node.ts";
import { ExhaustedError, NodeError } from "../../../core/model/errors.ts";
import { FAULTS, recorded, reply, serve, site } from "../../helpers/routers.ts";
import { visitOptions } from "../../helpers/visits.ts";

const FACTS = { firmware: { type: "Acme" } };
const acme = (changes = {}) => ({ name: "acme", claims: () => true, read: () => FACTS, ...changes });
const boom = () => {
  throw new TypeError("boom");
};

async function visit(plugins, { router = site({ "/": "<title>Acme</title>" }), ...changes } = {}) {
  await using mesh = await serve([router]);
  return await readNode(mesh.hosts[0], visitOptions({ plugins, ...changes }));
}

Deno.test("a throw or a bad result is the node's error, and names the plugin", async () => {
  assert.deepEqual((await visit([acme({ read: boom })])).error, {
    kind: "plugin",
    message: "plugin acme: boom",
  });
  assert.deepEqual((await visit([acme({ claims: boom })])).error, {
    kind: "plugin",
    message: "plugin acme: boom",
  });
  assert.deepEqual((await visit([acme({ read: () => ({ firmware: {} }) })])).error, {
    kind: "plugin",
    message: "plugin acme returned a bad result: firmware.type is missing",
  });
  assert.deepEqual((await visit([acme({ read: async (node) => (await node.get("/")).json() })])).error, {
    kind: "parse",
    message: "plugin acme: / is not JSON",
  });
});

Deno.test("a throw in claims does not keep the next plugin from its turn", async () => {
  const record = await visit([acme({ name: "broken", claims: boom }), acme()]);
  assert.deepEqual([record.firmware, record.warnings], [FACTS.firmware, ["plugin broken: boom"]]);
});

Deno.test("a plugin whose promise never settles ends at the deadline, by name", async () => {
  for (const stage of ["claims", "read"]) {
    const { error } = await visit([acme({ [stage]: () => new Promise(() => {}) })], { timeout: 0.05 });
    assert.deepEqual(error, { kind: "timeout", message: "plugin acme was not done within 0.05 s" });
  }
});

Deno.test("a secondary page that stalls until the deadline costs only itself", async () => {
  const read = async (node) => ({ ...FACTS, model: await node.optional("/slow", ({ text }) => text) });
  const record = await visit([acme({ read })], { router: FAULTS.stall, timeout: 0.2 });
  assert.deepEqual([record.status, record.warnings], ["ok", ["/slow: not done within 0.2 s"]]);
});

Deno.test("a page that is cut off is read, with a warning", async () => {
  const router = () => reply("<title>Acme</title>").subarray(0, -3);
  const record = await visit([acme({ claims: (node) => node.get("/") })], { router });
  assert.deepEqual(record.warnings, ["/ is shorter than its reply promised, so a part may be missing"]);
});

Deno.test("a router that drops the connection after its start page has answered", async () => {
  const router = ({ path }) => path === "/" ? reply("start") : "";
  const plugin = acme({ claims: (node) => node.get("/"), read: (node) => node.get("/status") });
  assert.equal((await visit([plugin], { router })).error.kind, "http");
});

Deno.test("an unclaimed node is known by what its start page answers", async () => {
  for (const [status, kind] of [[200, "unknown-firmware"], [401, "login-required"], [500, "http"]]) {
    assert.equal((await visit([], { router: () => reply("", { status }) })).error.kind, kind);
  }
});

Deno.test("a host that timed out on connecting is not tried on other ports", async () => {
  const ports = [];
  const network =
    () => ({ port }) => (ports.push(port), Promise.reject(new NodeError("timeout", "no answer")));
  const record = await readNode({ address: "192.0.2.1" }, visitOptions({ network, olsrPorts: true }));
  assert.deepEqual([record.error.kind, ports], ["timeout", [80]]);
});

Deno.test("our own lack of descriptors is never a node's error, even if a plugin swallows it", async () => {
  const network = () => () => Promise.reject(new ExhaustedError("too many open files"));
  const read = (node) => node.get("/").catch(() => FACTS);
  await assert.rejects(
    readNode({ address: "192.0.2.1" }, visitOptions({ network, plugins: [acme({ read })] })),
    ExhaustedError,
  );
});

const attempt = (promise) => promise.catch(() => {});
const GAPS = {
  "nothing amiss": [() => {}, undefined, false],
  "a remark": [(node) => node.warn("odd"), false, true],
  "a page that the plugin calls incomplete": [(node) => node.incomplete("half"), undefined, true],
  "a secondary page that is missing": [(node) => node.optional("/none", String), undefined, true],
  "a page that is looked for and is not there": [(node) => node.get("/none"), undefined, false],
  "a server's error that the plugin passes over": [(node) => node.get("/error"), true, false],
  "a lost reply that the plugin passes over": [(node) => attempt(node.get("/lost")), true, false],
  "a probe of a port that it may not ask": [
    (node) => attempt(node.get("/", { port: 2006 })),
    undefined,
    false,
  ],
};

for (const [name, [step, partial, warns]] of Object.entries(GAPS)) {
  Deno.test(`after ${name}, a record's "partial" is ${partial}`, async () => {
    const router = site({ "/": "start", "/error": reply("", { status: 500 }), "/lost": new Uint8Array() });
    const read = async (node) => (await node.get("/"), await step(node), FACTS);
    const record = await visit([acme({ read })], { router });
    assert.deepEqual([record.status, record.partial, "warnings" in record], ["ok", partial, warns]);
  });
}

Deno.test("neither a closed port nor another plugin's failed guess makes a read partial", async () => {
  await using closed = await serve([null]);
  const guess = acme({ name: "guess", claims: async (node) => (await node.get("/error")).status === 200 });
  const read = async (node) => (await attempt(node.get("/", { port: closed.hosts[0].port })), FACTS);
  const record = await visit([guess, acme({ read })], { router: () => reply("", { status: 500 }) });
  assert.deepEqual([record.status, record.partial, record.warnings], ["ok", undefined, undefined]);
});

Deno.test("a read is partial when the start page failed, and another page stood in", async () => {
  const claims = async (node) => (await attempt(node.get("/")), true);
  for (
    const [router, partial] of [[FAULTS.empty, true], [() => reply("", { status: 503 }), true], [
      null,
      undefined,
    ]]
  ) {
    assert.equal((await visit([acme({ claims })], { router })).partial, partial);
  }
});

/** A router whose port 8080 is `router`, if any, and whose other ports are closed. */
async function visitOn8080(router, { port, ...changes } = {}) {
  await using mesh = await serve([router]);
  const [host] = mesh.hosts;
  const sockets = visitOptions().network(host.address);
  const network = () => (request, deadline) =>
    request.port === 8080
      ? sockets({ ...request, port: host.port }, deadline)
      : Promise.reject(new NodeError("unreachable", `connection refused on port ${request.port}`, "refused"));
  const record = await readNode({ address: host.address, port }, visitOptions({ network, ...changes }));
  return { record, paths: host.asked.map(({ path }) => path) };
}

Deno.test("where port 80 is closed, every plugin is offered port 8080", async () => {
  const { record, paths } = await visitOn8080(recorded("freifunk-broadcom"));
  assert.deepEqual([record.firmware.type, record.partial, paths], ["Freifunk", undefined, [
    "/",
    "/cgi-bin-status.html",
  ]]);
  const own = acme({ claims: (node) => node.get("/"), read: ({ port }) => ({ ...FACTS, model: `${port}` }) });
  assert.equal((await visitOn8080(site({}), { plugins: [own] })).record.model, "8080");
  assert.equal((await visitOn8080(site({ "/": "a printer" }))).record.error.kind, "unknown-firmware");
});

Deno.test("port 8080 is no stand-in for a port that the user named, and is not blamed when closed", async () => {
  assert.deepEqual((await visitOn8080(site({}), { port: 81 })).paths, []);
  assert.equal((await visitOn8080(null)).record.error.message, "connection refused on port 80");
});
