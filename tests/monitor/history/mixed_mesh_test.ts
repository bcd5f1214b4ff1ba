import assert from "node:assert/strict";
import { crawl } from "../../../core/crawl/crawl.ts";
import { meshOf } from "../../../core/mesh/build.ts";
import { intoHistory } from "../../../monitor/history/sink.ts";
import { failed, ok } from "../../helpers/dumps.ts";
import { historyOf } from "../../helpers/histories.ts";
import { mixedMesh } from "../../helpers/mixed_mesh.ts";
import { ip, short, sketch } from "../../helpers/sketches.ts";
import { times, watching } from "../../helpers/watching.ts";

const TOPOLOGY = "@1 1-2 1-6 1-7";
const town = () => ({
  topology: TOPOLOGY,
  peers: { 1: "2 6 7", 2: "1 +3", 3: "2 4", 4: "3 5", 5: "4", 6: "1", 7: "1" },
});
const beyond = ({ routers }) => [3, 4, 5].map((n) => routers.get(ip(n))?.state ?? "-").join(" ");

async function crawlInto(h, mesh, more = {}) {
  const { options, asked } = mixedMesh(mesh);
  const { sink, ...hooks } = await intoHistory(h.path, options);
  await crawl({ ...options, ...hooks, sinks: [sink], ...more });
  return asked;
}

Deno.test("a crawl follows neighbours beyond the topology, each once, and has their links", async () => {
  const { options, asked } = mixedMesh(town());
  const mesh = meshOf(await crawl(options));
  assert.deepEqual([beyond(mesh), asked.join(" ")], ["ok ok ok", "1 2 6 7 3 4 5"]);
  assert.equal(
    short(mesh.links.map(({ source, target }) => `${source}-${target}`).join(" ")),
    "1-2 1-6 1-7 2-3 3-4 4-5",
  );
});

Deno.test("it keeps to the selection, stops at a supernode, and follows no alias or local address", async () => {
  const askedWith = async (changes, selection = {}) => {
    const { options, asked } = mixedMesh({ ...town(), ...changes });
    await crawl({ ...options, selection });
    return asked.slice(4).join(" ");
  };
  assert.equal(await askedWith({}, { exclude: [`${ip(4)}/32`] }), "3");
  assert.equal(await askedWith({}, { include: ["192.0.2.0/30", "192.0.2.6/31"] }), "3");
  assert.equal(await askedWith({}, { limit: 6 }), "3 4");
  assert.equal(await askedWith({ supernode: "4" }), "3 4");
  assert.equal(await askedWith({ peers: { ...town().peers, 2: "1 30 +31=6 +127.0.0.2 +10.0.0.1" } }), "");
});

Deno.test("a router that leaves for the other protocol is not gone, nor when the way to it fails to answer", async () => {
  using h = await historyOf();
  const mesh = town();
  await crawlInto(h, { topology: `${TOPOLOGY} 2-3 3-4 4-5`, peers: { ...mesh.peers, 2: "1 3" } });
  await crawlInto(h, mesh);
  await crawlInto(h, { ...mesh, peers: { ...mesh.peers, 2: undefined } });
  await crawlInto(h, mesh, { selection: { limit: 1 } });
  assert.deepEqual([beyond(h.history.mesh()), h.incidents()], ["ok ok ok", []]);

  await crawlInto(h, { ...mesh, peers: { ...mesh.peers, 3: "2", 4: undefined, 5: undefined } });
  assert.deepEqual(h.incidents().map(({ routers, heads }) => short(`${routers} ${heads}`)), ["4,5 4"]);
});

Deno.test("a crawl into a history begins with the silent, and asks once those that were silent twice", async () => {
  const askedAfter = async (...visits) => {
    using h = await historyOf(visits.map((record, n) => {
      const dump = sketch(n, TOPOLOGY);
      return { ...dump, nodes: new Map([[ip(7), { ...record, time: dump.time }]]) };
    }));
    const mesh = { topology: TOPOLOGY, peers: { 1: "2", 2: "1", 6: "1" } };
    return (await crawlInto(h, mesh, { processes: 1, retries: 1, wait: () => Promise.resolve() })).join(" ");
  };
  assert.equal(await askedAfter(ok(), failed()), "7 1 2 6 7");
  assert.equal(await askedAfter(failed(), failed()), "7 1 2 6");
  assert.equal(await askedAfter(failed(), failed(), ok()), "1 2 6 7 7");
  assert.equal(await askedAfter(failed("http"), failed("unreachable")), "1 2 6 7 7");
});

/** Watches a mesh that the test goes on changing. */
function watchOf(h, mesh) {
  const w = watching(h, mixedMesh(mesh).options);
  return Object.assign(w, { run: (rounds) => w.play(...times(rounds, "")) });
}

Deno.test("watch finds them too, and tells of one whose visits keep failing", async () => {
  using h = await historyOf();
  const mesh = town();
  const w = await watchOf(h, mesh).run(5);
  assert.equal(beyond(w.watcher.mesh()), "ok ok ok");
  const restarted = watchOf(h, mesh);
  Object.assign(mesh.peers, { 4: "3", 5: undefined });
  restarted.minute = 400;
  await restarted.run(360);
  assert.deepEqual([beyond(h.history.mesh()), restarted.messages.map((line) => line.replace(/^\d+ /, ""))], [
    "ok ok gone",
    ["roof-5 is gone"],
  ]);
});

Deno.test("in watch, an old word of its neighbour keeps no dead router up, and its own answer brings it back", async () => {
  using h = await historyOf();
  const mesh = { topology: `${TOPOLOGY} 2-3`, peers: { ...town().peers, 2: "1 +3", 3: "2" } };
  const w = await watchOf(h, mesh).run(2);
  Object.assign(mesh, { topology: TOPOLOGY }).peers[3] = undefined;
  await w.run(3);
  mesh.peers[3] = "2";
  await w.run(20);
  assert.deepEqual(w.messages, ["4 roof-3 is gone", "8 roof-3 is back"]);
  // The round that ends its trial comes early.
  assert.deepEqual(w.pauses.slice(1, 4), [60_000, 10_000, 60_000]);
});

Deno.test("in watch, routers that turn to the other protocol have no outage", async () => {
  using h = await historyOf();
  const mesh = { topology: `${TOPOLOGY} 2-3 3-4 4-5`, peers: { ...town().peers, 2: "1 3" } };
  const w = await watchOf(h, mesh).run(2);
  Object.assign(mesh, { topology: TOPOLOGY }).peers[2] = "1 +3";
  await w.run(4);
  assert.deepEqual([beyond(h.history.mesh()), h.incidents(), w.messages], ["ok ok ok", [], []]);
});
