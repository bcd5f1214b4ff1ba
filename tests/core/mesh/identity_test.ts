import assert from "node:assert/strict";
import { meshOf } from "../../../core/mesh/build.ts";
import { timestamp } from "../../../core/model/types.ts";
import { chain, dumpOf, failed, iface, ok } from "../../helpers/dumps.ts";
import { at, FARM, HUB, merged, night, SHED, timedOut } from "../../helpers/histories.ts";

const [NEW, ALIAS, V6] = ["198.51.100.5", "10.0.0.5", "2001:db8::5"];

const meshOver = (...dumps) => meshOf(merged(...dumps));
const gone = (mesh) => [...mesh.routers.values()].filter(({ state }) => state === "gone").map(({ id }) => id);
const nameless = { [SHED]: (record) => ({ ...record, hostname: undefined }) };

Deno.test("a router that the topology stops naming is gone, however soon, and keeps its facts", () => {
  const { state, hostname, lastSeen, lastNeighbours } = meshOver(night(0), night(0.001, { away: [SHED] }))
    .routers.get(SHED);
  assert.deepEqual([state, hostname, lastSeen, lastNeighbours], ["gone", "shed", timestamp(at(0)), [HUB]]);
});

Deno.test("a router that was never visited can be gone, and one that returns is not", () => {
  const unvisited = { ...night(0), time: timestamp(at(0)), nodes: new Map() };
  assert.deepEqual(gone(meshOver(unvisited, night(1, { away: [SHED] }))), [SHED]);
  assert.deepEqual(gone(meshOver(night(0), night(1, { away: [SHED] }), night(2))), []);
});

Deno.test("a router that was only ever visited by its address is not gone", () => {
  const visit = dumpOf({ [NEW]: ok([], { time: timestamp(at(0)) }) });
  for (const dumps of [[visit, night(1), night(2)], [night(-1), visit, night(2)]]) {
    assert.equal(meshOver(...dumps).routers.get(NEW).state, "ok");
  }
});

Deno.test("in a released archive, a record from before the latest crawl that the topology lacks is gone", () => {
  const archive = night(1, { away: [SHED] });
  archive.nodes.set(SHED, night(0.99).nodes.get(SHED)).set(NEW, ok([], { time: timestamp(at(1.1)) }));
  assert.deepEqual([gone(meshOf(archive)), gone(meshOver(archive, night(2, { away: [SHED] })))], [[SHED], [
    SHED,
  ]]);
});

Deno.test("a router in ff-spider's dump that a later topology lacks is gone", () => {
  const pickle = { nodes: night(0).nodes, byFfSpider: true };
  assert.deepEqual([gone(meshOf(pickle)), gone(meshOver(pickle, night(1, { away: [SHED] })))], [[], [SHED]]);
});

Deno.test("a crawl of IPv6 makes no IPv4 router gone", () => {
  assert.deepEqual(
    gone(meshOver(night(0), dumpOf({ [V6]: failed() }, { links: chain([V6, "2001:db8::6"]) }))),
    [],
  );
});

Deno.test("a router with the same MACs and name under a new address is the same router", () => {
  const mesh = meshOver(night(0), night(1, { moved: { [SHED]: NEW } }));
  const { id, state, formerAddresses, firstSeen } = mesh.byAddress.get(SHED);
  assert.deepEqual([id, state, formerAddresses, firstSeen, mesh.routers.size], [
    NEW,
    "ok",
    [SHED],
    timestamp(at(0)),
    8,
  ]);
});

Deno.test("the same MACs without a name are not enough", () => {
  assert.deepEqual(
    gone(meshOver(night(0, { records: nameless }), night(1, { moved: { [SHED]: NEW }, records: nameless }))),
    [SHED],
  );
});

Deno.test("clones are two routers, also after one of them has gone", () => {
  const records = {
    [SHED]: (record) => ({
      ...record,
      hostname: "farm",
      interfaces: [iface("wlan0", [SHED], { mac: "02:00:00:00:00:03" })],
    }),
  };
  assert.equal(meshOver(night(0, { records })).routers.size, 8);
  const mesh = meshOver(night(0, { records }), night(1, { away: [SHED] }));
  assert.deepEqual([gone(mesh), mesh.routers.get(FARM).state], [[SHED], "ok"]);
});

Deno.test("a router that takes its alias as its main address is the same, even if it cannot be read", () => {
  const before = night(0, { aliases: { [SHED]: [ALIAS] } });
  for (const aliases of [{ [ALIAS]: [SHED] }, {}]) {
    const mesh = meshOver(
      before,
      night(1, { moved: { [SHED]: ALIAS }, aliases, records: { [SHED]: timedOut } }),
    );
    const { id, state, hostname } = mesh.byAddress.get(SHED);
    assert.deepEqual([id, state, hostname, gone(mesh)], [ALIAS, "stale", "shed", []]);
  }
});

Deno.test("an alias that a router drops, or a neighbour takes over, makes nobody gone or one", () => {
  const before = night(0, { aliases: { [SHED]: [ALIAS] } });
  assert.deepEqual(meshOver(before, night(1)).routers.get(SHED).formerAddresses, [ALIAS]);
  const after = night(1, { away: [SHED], aliases: { [FARM]: [ALIAS] }, records: { [FARM]: timedOut } });
  assert.deepEqual(gone(meshOver(before, after)), [SHED]);
});

Deno.test("a router that answers on IPv4 and refuses on IPv6 is one router, and is read", () => {
  const nodes = {
    [SHED]: ok([iface("wlan0", [SHED, V6])], { time: timestamp(at(0)) }),
    [V6]: failed("unreachable"),
  };
  const mesh = meshOf(dumpOf(nodes, { links: [...chain([HUB, SHED]), ...chain([V6, "2001:db8::1"])] }));
  const { id, state, aliases, links } = mesh.byAddress.get(V6);
  assert.deepEqual([id, state, aliases, links.length], [SHED, "ok", [V6], 2]);
});

Deno.test("the asked router's own aliases, networks and one-way links are part of the mesh", () => {
  const own = {
    links: [{ lastHop: ALIAS, destination: FARM, cost: null }],
    aliases: { [HUB]: [ALIAS] },
    networks: [{ network: "10.0.0.0/24", gateway: HUB }],
  };
  const { aliases, networks, links } = meshOf(dumpOf({}, { links: chain([HUB, SHED]), own })).routers.get(
    HUB,
  );
  assert.deepEqual([aliases, networks, links.map(({ target, cost }) => [target, cost])], [[ALIAS], [
    "10.0.0.0/24",
  ], [[FARM, null], [SHED, 1]]]);
});

Deno.test("names name and place a router that cannot be read, lose to its own word, and add no router", () => {
  const label = { hostname: "told", location: { latitude: 48, longitude: 16 } };
  const names = { [ALIAS]: label, [HUB]: label, [NEW]: label };
  const mesh = meshOf({
    ...night(0, { aliases: { [SHED]: [ALIAS] }, records: { [SHED]: timedOut } }),
    names,
  });
  assert.deepEqual([SHED, HUB].map((id) => [mesh.routers.get(id).hostname, mesh.routers.get(id).location]), [[
    "told",
    label.location,
  ], ["hub", label.location]]);
  assert.equal(mesh.routers.size, 8);
});

Deno.test("a gone router goes by its main address, and keeps its aliases and neighbours", () => {
  const { id, aliases, lastNeighbours } = meshOver(
    night(0, { aliases: { [SHED]: [ALIAS] } }),
    night(1, { away: [SHED] }),
  ).byAddress.get(ALIAS);
  assert.deepEqual([id, aliases, lastNeighbours], [SHED, [ALIAS], [HUB]]);
});
