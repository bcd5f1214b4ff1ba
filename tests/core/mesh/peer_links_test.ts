import assert from "node:assert/strict";
import { meshOf } from "../../../core/mesh/build.ts";
import { A, B, C, chain, daysAgo, dumpOf, E, failed, iface, ok } from "../../helpers/dumps.ts";
import { merged } from "../../helpers/histories.ts";

const hears = (...peers) =>
  ok([], { uptime: 9000, peers: peers.map(([address, lq, type = "radio"]) => ({ address, lq, type })) });
const babel = (nodes, routers = [A, B, C]) => ({
  ...dumpOf(nodes, { routers }),
  time: "2026-12-20T05:00:00Z",
});
const rows = ({ topology }) =>
  topology.links.map(({ lastHop, destination, cost }) => [lastHop, destination, cost]);

Deno.test("links come from peers, between listed routers only, with each end's own figure", () => {
  const dump = merged(babel({ [A]: hears([B, 0.5], [E, 1]), [B]: hears([A, 1]), [C]: hears() }));
  assert.deepEqual(rows(dump), [[A, B, 2], [B, A, 2]]);
  const mesh = meshOf(dump);
  assert.deepEqual([[...mesh.routers.keys()], mesh.routers.get(C).state, mesh.links[0].type], [
    [A, B, C],
    "ok",
    "radio",
  ]);
});

Deno.test("shards of a mesh without a global topology give its links once they are merged", () => {
  assert.deepEqual(rows(merged(babel({ [A]: hears([B, 1]) }), babel({ [B]: hears([A, 1]) }))), [[A, B, 1], [
    B,
    A,
    1,
  ]]);
});

Deno.test("the links of a router that could not be read are unknown, until the other end denies them", () => {
  const before = babel({ [A]: hears([B, 1]), [B]: hears([A, 1], [C, 1]), [C]: hears([B, 1]) });
  const after = merged(before, babel({ [A]: hears(), [B]: failed(), [C]: failed() }));
  assert.deepEqual(rows(after).map((row) => row.slice(0, 2)), [[B, C], [C, B]]);
  assert.deepEqual([A, B].map((id) => meshOf(after).routers.get(id).linksUnknown), [undefined, true]);
});

Deno.test("a router that is no longer listed is gone, with the peers that it last had", () => {
  const mesh = meshOf(
    merged(babel({ [A]: hears([B, 1]), [B]: hears([A, 1]) }), babel({ [A]: hears([B, 1]) }, [A, C])),
  );
  assert.deepEqual([mesh.routers.get(B).state, mesh.routers.get(B).lastNeighbours, mesh.links], [
    "gone",
    [A],
    [],
  ]);
});

Deno.test("a link that the other end denies is not usable, unless that end cannot know better", () => {
  const costWith = (other) =>
    meshOf(
      merged(
        babel({ [A]: { ...hears([B, 1]), hostname: "Hill", interfaces: [iface("wg0", [E])] }, [B]: other }),
      ),
    ).links[0].cost;
  assert.deepEqual([hears([C, 1]), hears()].map((other) => costWith(other)), [null, null]);
  const excused = {
    "it has just booted": { ...hears(), uptime: 40 },
    "its uptime is unknown": { ...hears(), uptime: undefined },
    "it was read long before": { ...hears([C, 1]), time: daysAgo(0.2) },
    "its visit failed": failed(),
    "it lists another address": hears([E, 1]),
    "it lists the name": { ...hears(), peers: [{ hostname: "hill" }] },
  };
  for (const [why, other] of Object.entries(excused)) assert.equal(costWith(other), undefined, why);
});

Deno.test("of a radio and a tunnel between two routers, each keeps its own figures, on Babel and on OLSR", () => {
  const both = (other) => hears([other, 0.125], [other, 1, "tunnel"]);
  const nodes = { [A]: both(B), [B]: both(A) };
  for (const dump of [babel(nodes, [A, B]), dumpOf(nodes, { links: chain([A, B]) })]) {
    const [link] = meshOf(merged(dump)).links;
    assert.deepEqual([link, ...link.spares].map(({ type, cost, forward }) => [type, cost, forward.lq]), [
      ["tunnel", 1, 1],
      ["radio", 64, 0.125],
    ]);
  }
});

Deno.test("so do two radios, in whichever order they are listed, and a tunnel that is listed by its own address", () => {
  const figures = (nodes) => {
    const [link] = meshOf(dumpOf(nodes, { links: chain([A, B]) })).links;
    return [link, ...link.spares].map(({ type, cost }) => `${type} ${cost}`);
  };
  assert.deepEqual(figures({ [A]: hears([B, 0.125], [B, 1]), [B]: hears([A, 1], [A, 0.125]) }), [
    "radio 1",
    "radio 64",
  ]);
  assert.deepEqual(
    figures({
      [A]: { ...hears([B, 0.125], [E, 1, "tunnel"]), interfaces: [iface("wg0", [C])] },
      [B]: { ...hears([A, 0.125], [C, 1, "tunnel"]), interfaces: [iface("wg0", [E])] },
    }),
    ["tunnel 1", "radio 64"],
  );
});

Deno.test("a link whose ends give it different types is one link", () => {
  const [link] = meshOf(merged(babel({ [A]: hears([B, 0.5]), [B]: hears([A, 1, "cable"]) }))).links;
  assert.deepEqual([link.type, link.cost, link.spares], ["radio", 2, undefined]);
});
