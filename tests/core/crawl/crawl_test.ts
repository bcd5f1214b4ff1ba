import assert from "node:assert/strict";
import { crawl } from "../../../core/crawl/crawl.ts";
import { notConnected } from "../../../core/net/connect.ts";
import { socketNetwork } from "../../../core/net/sockets.ts";
import { scratch } from "../../helpers/command.ts";
import { FAULTS, recorded, serve } from "../../helpers/routers.ts";
import { visitOptions } from "../../helpers/visits.ts";

const ROUTER = recorded("httpinfo-0.6.3");

const optionsFor = (mesh, dir) => ({
  ...visitOptions(),
  sources: [dir.file("topology", mesh.topology)],
  selection: { ports: mesh.hosts },
  processes: 3,
  retries: 1,
});

Deno.test("a crawl tells its sinks of each step, and dates the dump by its topology", async () => {
  await using mesh = await serve([ROUTER, ROUTER]);
  using dir = scratch();
  const steps = [];
  const kept = { status: "ok", time: "2026-01-01T00:00:00Z", firmware: { type: "Kept" }, interfaces: [] };
  const dump = await crawl({
    ...optionsFor(mesh, dir),
    resume: true,
    names: { "127.0.0.1": { hostname: "roof" } },
    now: () => new Date("2026-03-04T05:06:07.8Z"),
    onNote: (message) => steps.push(message),
    sinks: [{
      start: ({ nodes }, { resume }) => void (resume && nodes.set("127.0.0.1", kept)),
      add: (address, { firmware }) => steps.push(`${address} ${firmware.type}`),
      finish: ({ nodes }) => void steps.push(nodes.size),
    }],
  });
  assert.deepEqual(steps, ["resuming: 1 done already, 1 to go", "127.0.0.2 OLSR", 2]);
  assert.deepEqual([dump.time, dump.names], ["2026-03-04T05:06:07Z", { "127.0.0.1": { hostname: "roof" } }]);
});

Deno.test({
  name: "an abort ends the visits under way, and leaves no socket or timer",
  sanitizeOps: true,
  sanitizeResources: true,
  async fn() {
    const controller = new AbortController();
    const reason = new Error("enough");
    // One waits for its second try, one for a reply, one for the rate limit, and one for a place.
    await using mesh = await serve([FAULTS.stall, () => controller.abort(reason), ROUTER, ROUTER, ROUTER]);
    using dir = scratch();
    const sockets = socketNetwork({ connectTimeout: 30, retries: 1, rate: 0.01 });
    const network = (host, place) =>
      host === "127.0.0.1"
        ? ({ port }) => Promise.reject(notConnected("no-route", { port }))
        : sockets(host, place);
    const steps = [];
    const sink = { add: () => steps.push("add"), finish: () => steps.push("finish") };
    const options = {
      ...optionsFor(mesh, dir),
      processes: 2,
      network,
      sinks: [sink],
      signal: controller.signal,
    };
    await assert.rejects(crawl(options), (error) => error === reason);
    await assert.rejects(crawl({ ...options, sources: [mesh.hosts[2].url] }), (error) => error === reason);
    assert.deepEqual([steps, mesh.stats.requests], [[], 1]);
  },
});

Deno.test("the router that gives the topology is not asked for a page twice", async () => {
  await using mesh = await serve([ROUTER]);
  const [seed] = mesh.hosts;
  const plugin = {
    name: "acme",
    claims: (node) => node.get("/"),
    topology: () => ({ routers: [seed.address] }),
    read: async (node) => ({ firmware: { type: "Acme", version: (await node.get("/")).status } }),
  };
  const sources = [seed.url];
  const dump = await crawl({
    ...visitOptions({ plugins: [plugin] }),
    sources,
    selection: { ports: [seed] },
    processes: 1,
  });
  assert.deepEqual([dump.nodes.get(seed.address).firmware.version, seed.asked.length], ["200", 1]);
});
