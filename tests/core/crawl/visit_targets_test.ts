import assert from "node:assert/strict";
import { visitTargets } from "../../../core/crawl/visit_targets.ts";
import { notConnected } from "../../../core/net/connect.ts";
import { recorded, serve } from "../../helpers/routers.ts";
import { visitOptions } from "../../helpers/visits.ts";

const [A, B, C, D] = ["192.0.2.1", "192.0.2.2", "192.0.2.3", "192.0.2.4"];
const ECHO = {
  name: "echo",
  claims: (node) => node.get("/"),
  read: async (node) => ({ firmware: { type: "Echo" }, hostname: (await node.get("/")).text }),
};

/** Visits hosts that answer on port 80 with their address, once they have failed in each way that `faults` lists. */
async function visit(targets, { faults, ...changes }) {
  const [asked, waits] = [[], []];
  const network = (host) => ({ port }) => {
    if (port !== 80) return Promise.reject(notConnected("refused", { port }));
    asked.push(host);
    const fault = faults[host]?.shift();
    const reply = { status: 200, headers: new Map(), body: new TextEncoder().encode(host) };
    return fault ? Promise.reject(notConnected(fault, { port })) : Promise.resolve(reply);
  };
  const results = await visitTargets(targets.map((target) => target.address ? target : { address: target }), {
    ...visitOptions({ network, plugins: [ECHO] }),
    processes: 1,
    retries: 1,
    wait: (ms) => Promise.resolve(waits.push(ms)),
    ...changes,
  });
  return { asked, waits, results, gists: results.map(({ record }) => record.hostname ?? record.error.kind) };
}

Deno.test("a router that was silent or had no route is asked once more, after the others and a pause", async () => {
  const faults = { [A]: ["silent"], [B]: ["no-route", "silent", "silent"], [C]: ["refused"] };
  const { asked, waits, gists } = await visit([A, B, C, D], { faults });
  assert.deepEqual([asked, gists], [[A, B, C, D, A, B], [A, "unreachable", "unreachable", D]]);
  assert.deepEqual(waits.map((ms) => ms > 0 && ms <= 5000), [true, true]);
});

Deno.test("there is no second try without retries, in a replay, or when the node's time leaves no room", async () => {
  for (const changes of [{ retries: 0 }, { recordings: [] }, { timeout: 5 }]) {
    const { asked, waits } = await visit([A], { faults: { [A]: ["silent"] }, ...changes });
    assert.deepEqual([asked, waits], [[A], []]);
  }
});

Deno.test("a name that is not known is told apart, and is not asked for again", async () => {
  const { asked, results } = await visit(["roof"], { faults: { roof: ["unknown-host"] } });
  assert.deepEqual([asked, results[0].connecting], [["roof"], "unknown-host"]);
});

Deno.test("where the main address refuses, the first alias that answers is read and recorded in its name", async () => {
  const saved = [];
  const { asked, gists, results } = await visit([{ address: A, aliases: [B, C, D] }], {
    faults: { [A]: ["refused"], [B]: ["silent"] },
    record: ({ address }, exchanges) =>
      saved.push([address, exchanges.map((exchange) => "reply" in exchange)]),
  });
  assert.deepEqual([asked, gists, results[0].target.address, saved], [[A, B, C], [C], A, [[A, [true]]]]);
});

Deno.test("aliases are not asked for a silent router, and do not replace the main address's error", async () => {
  const targets = [{ address: A, aliases: [B] }];
  assert.deepEqual((await visit(targets, { faults: { [A]: ["silent", "silent"] } })).asked, [A, A]);
  const { results } = await visit(targets, { faults: { [A]: ["refused"], [B]: ["no-route"] } });
  assert.equal(results[0].record.error.message, "connection refused on port 80");
});

Deno.test("progress says whom the visits still wait for", async () => {
  const seen = [];
  const onProgress = ({ done, waiting }) => seen.push(`${done} ${[...waiting]}`);
  await visit([A, B], { faults: { [A]: ["silent"] }, onProgress });
  assert.deepEqual(seen, ["0 ", `0 ${A}`, `0 ${A},${B}`, `1 ${A}`, "2 "]);
});

Deno.test("two ports of one address are both visited, one after the other", async () => {
  await using first = await serve([recorded("httpinfo-0.6.3")]);
  await using second = await serve([recorded("freifunk-broadcom")]);
  const steps = [];
  const results = await visitTargets([second.hosts[0], first.hosts[0]], {
    ...visitOptions(),
    processes: 5,
    onProgress: ({ done, waiting }) => steps.push([done, waiting.size]),
  });
  assert.deepEqual(results.map(({ record }) => record.firmware.type), ["Freifunk", "OLSR"]);
  assert.deepEqual(steps, [[0, 0], [0, 1], [1, 0], [1, 1], [2, 0]]);
});
