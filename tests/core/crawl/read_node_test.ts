import assert from "node:assert/strict";
import { readNode } from "../../../core/crawl/read_node.ts";
import { ExhaustedError, NodeError } from "../../../core/model/errors.ts";
import { FAULTS, reply, serve, site } from "../../helpers/routers.ts";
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
