import assert from "node:assert/strict";
import { meshOf } from "../../core/mesh/build.ts";
import { cutOffByLink, cutOffByRouter } from "../../core/mesh/cuts.ts";
import { hangingOn, join } from "../../web/page/mesh.ts";
import { chainMesh, dataOf, dumpOf, link, NOW, outageMesh, read, smallMesh, townMesh } from "./meshes.ts";

const small = await dataOf(smallMesh());

Deno.test("nodes come in address order, with their state and whether they are a gateway", () => {
  assert.deepEqual(small.nodes.slice(0, 6).map(({ id, state, gateway }) => [id, state, gateway]), [
    ["192.0.2.1", "ok", true],
    ["192.0.2.2", "ok", false],
    ["192.0.2.3", "ok", false],
    ["192.0.2.4", "stale", false],
    ["192.0.2.5", "error", false],
    ["192.0.2.10", "unvisited", false],
  ]);
});

Deno.test("links are graded at an ETX of 2, 4 and 10", async () => {
  const costs = [1.99, 2, 4, 10, null, undefined];
  const { links } = await dataOf(dumpOf(costs.map((cost, i) => link([1, i + 2], { cost }))));
  assert.deepEqual(links?.map(({ grade }) => grade), ["good", "fair", "poor", "bad", "infinite", "unknown"]);
});

Deno.test("costs that are not ETX are graded against their median, under the metric's name", async () => {
  const dump = dumpOf([1e6, 2e6, 2e6, 5e6, 3e7].map((cost, i) => link([1, i + 2], { cost })));
  dump.topology.metric = "ff_dat_metric";
  const { links, costs } = await dataOf(dump);
  assert.deepEqual(links?.map(({ grade }) => grade), ["good", "good", "good", "fair", "bad"]);
  assert.deepEqual([costs.metric, costs.labels.fair], ["ff_dat_metric", "4M to 8M"]);
});

Deno.test("the charts count versions, channels and the errors of failed and stale nodes", () => {
  assert.deepEqual(small.charts.map(({ bars }) => bars.map(({ label, nodes }) => [label, nodes.length])), [
    [["Freifunk Firmware 1.7", 3], ["olsrd", 1], ["OpenWrt", 1]],
    [["Channel 4", 2], ["Channel 36", 1]],
    [["timeout", 2], ["login-required", 1], ["unreachable", 1]],
  ]);
});

Deno.test("a node with two radios on one channel counts once", async () => {
  const interfaces = ["wlan0", "wlan1"].map((name) => ({ name, addresses: [], wlan: { channel: 1 } }));
  const { charts } = await dataOf(dumpOf([], { "192.0.2.1": read({ interfaces }) }));
  assert.deepEqual(charts[1]?.bars, [{ label: "Channel 1", nodes: [0] }]);
});

Deno.test("channels are in order of number, AREDN's zero and negative ones too", async () => {
  const interfaces = [11, 0, -1, 2, -2].map((channel) => ({
    name: "wlan",
    addresses: [],
    wlan: { channel },
  }));
  const { charts } = await dataOf(dumpOf([], { "192.0.2.1": read({ interfaces }) }));
  assert.deepEqual(charts[1]?.bars.map(({ label }) => label), [-2, -1, 0, 2, 11].map((n) => `Channel ${n}`));
});

Deno.test("findings point at their nodes, and follow check's options", async () => {
  const stale = small.findings.find(({ rule }) => rule === "stale-data");
  assert.deepEqual(stale?.nodes.map((place) => small.nodes[place]?.id), ["192.0.2.4"]);
  const { findings } = await dataOf(smallMesh(), { check: { now: NOW, skip: ["stale-data"] } });
  assert.equal(findings.length, small.findings.length - 1);
});

Deno.test("the page opens on the map only when asked to, and when there is one", async () => {
  assert.equal(small.placement, "links");
  assert.equal((await dataOf(smallMesh(), { placement: "coordinates" })).placement, "coordinates");
  assert.equal((await dataOf(dumpOf([link([1, 2])]), { placement: "coordinates" })).placement, "links");
});

Deno.test("a dump without a topology has no links, and says which rules could not run", async () => {
  const { links, notRun } = await dataOf({ nodes: smallMesh().nodes });
  assert.equal(links, undefined);
  assert.ok(notRun.some(({ rule }) => rule === "split-mesh"));
});

const names = ({ nodes }, places = []) => places.map((place) => nodes[place].hostname);

Deno.test("a router knows its next hop, and a weak spot who hangs on it", async () => {
  const data = await dataOf(chainMesh());
  const mesh = join(data);
  const hanging = (lost) => hangingOn(mesh, lost).map(({ name }) => name);
  const [gate, , tower, , hill] = data.nodes;
  assert.deepEqual([gate.nextHop, ...names(data, [tower.nextHop, hill.nextHop])], [
    undefined,
    "school",
    "tower",
  ]);
  assert.deepEqual(hanging(mesh.nodes[4]), ["farm", "barn"]);
  const bridge = mesh.links.find(({ source, target }) => source === 2 && target === 4);
  assert.deepEqual(hanging(bridge), ["hill", "farm", "barn"]);
});

Deno.test("routers that are gone lie where they did, with the links that they lost, and in no chart", async () => {
  const [before, after] = [await dataOf(chainMesh()), await dataOf(outageMesh())];
  const lost = after.links.filter(({ grade }) => grade === "lost");
  assert.deepEqual(lost.map(({ source, target }) => names(after, [source, target]).join()), [
    "tower,hill",
    "hill,farm",
    "farm,barn",
  ]);
  assert.deepEqual(after.layout, before.layout);
  assert.deepEqual(after.charts[0].bars.map(({ label, nodes }) => [label, nodes.length]), [[
    "OpenWrt 23.05",
    4,
  ]]);
});

Deno.test("only a router with an address gets a link to its web page", async () => {
  const { nodes } = await dataOf(dumpOf([{ lastHop: "2001:db8::1", destination: "javascript:alert(1)" }]));
  assert.deepEqual(nodes.map(({ url }) => url), ["http://[2001:db8::1]/", undefined]);
});

Deno.test("with tiles the page opens on the map, unless it is told otherwise", async () => {
  const tiles = "https://tile.example.org/{z}/{x}/{y}.png";
  assert.equal((await dataOf(smallMesh(), { tiles })).placement, "coordinates");
  assert.equal((await dataOf(smallMesh(), { tiles, placement: "links" })).placement, "links");
});

Deno.test("the page finds the same routers cut off as the core, for each router and link of a town", async () => {
  const dump = townMesh(120);
  const [core, page] = [meshOf(dump), join(await dataOf(dump))];
  const idsOf = (lost) => hangingOn(page, lost).map(({ id }) => id).sort();
  const expected = page.nodes.map(({ id }) =>
    cutOffByRouter(core, id).flatMap((piece) => piece.routers()).sort()
  );
  assert.ok(expected.some(({ length }) => length > 5));
  assert.deepEqual(page.nodes.map(idsOf), expected);
  assert.deepEqual(
    page.links.map(idsOf),
    core.links.map((link) => cutOffByLink(core, link)?.routers().sort() ?? []),
  );
});
