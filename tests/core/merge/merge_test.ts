import assert from "node:assert/strict";
import fc from "fast-check";
import { graphsOf } from "../../../core/graph/reach.ts";
import { familyOf, linksOf, namedBy } from "../../../core/graph/tables.ts";
import { withoutCarriedReadings } from "../../../core/merge/carry.ts";
import { mergeRecords } from "../../../core/merge/records.ts";
import { meshOf } from "../../../core/mesh/build.ts";
import { isPartial, timestamp } from "../../../core/model/types.ts";
import { dump, SEEDED } from "../../helpers/arbitraries.ts";
import { chain, dumpOf } from "../../helpers/dumps.ts";
import { at, BARN, FARM, HUB, merged, night, TOWER } from "../../helpers/histories.ts";

const time = (day: number) => `2026-12-0${day}T05:00:00Z`;
const ok = (day: number) => ({ status: "ok", time: time(day), firmware: { type: "Acme" }, interfaces: [] });
const failed = (day: number, kind: string) => ({
  status: "error",
  time: time(day),
  error: { kind, message: "m" },
});

Deno.test("merging is associative where topologies say who was asked, but for who came just as another went", () => {
  // No daemon links addresses of two families.
  const isSound = ({ topology }) =>
    !topology ||
    linksOf(topology).every(({ lastHop, destination }) => familyOf(lastHop) === familyOf(destination));
  const withAsked = dump.filter(isSound).map((each) => {
    const asked = each.topology && [...graphsOf(each.topology).values()].map(({ routers }) => routers[0]);
    return asked
      ? { time: time(1), ...each, topology: { ...each.topology, ...asked[0] && { asked } } }
      : each;
  });
  const comparable = (
    { seen = {}, ...rest },
  ) => [rest, Object.entries(seen).map(([id, { replaces: _, ...sighting }]) => [id, sighting]).sort()];
  fc.assert(
    fc.property(
      withAsked,
      withAsked,
      withAsked,
      (a, b, c) => assert.deepEqual(comparable(merged(merged(a, b), c)), comparable(merged(a, merged(b, c)))),
    ),
    SEEDED,
  );
});

Deno.test("a router that a released dump kept as gone does not return as an island", () => {
  const released = dumpOf({ [HUB]: ok(2), [FARM]: ok(1) }, { links: chain([HUB, TOWER]) });
  const links = [...chain([HUB, TOWER]), ...chain([FARM, BARN])];
  const mesh = meshOf(merged(released, { ...dumpOf({}, { links, asked: [HUB] }), time: time(3) }));
  assert.equal(mesh.routers.get(FARM).state, "gone");
});

Deno.test("merging never loses a node or its last good data, and changes no input", () => {
  const property = fc.property(fc.array(dump, { maxLength: 5 }), (dumps) => {
    const before = structuredClone(dumps);
    const { nodes, topology } = merged(...dumps);
    const all = dumps.flatMap(({ nodes }) => [...nodes]);
    assert.deepEqual(new Set(nodes.keys()), new Set(all.map(([address]) => address)));
    for (const [address, good] of new Map(all.filter(([, { status }]) => status === "ok"))) {
      const [kept, given] = [nodes.get(address), good].map(({ lastError: _, ...record }) => record);
      if (!isPartial(good)) assert.deepEqual(kept, given);
      else assert.deepEqual([kept.time, kept.firmware.type], [given.time, given.firmware.type]);
    }
    for (const address of namedBy(dumps.findLast(({ topology }) => topology)?.topology)) {
      assert.ok(namedBy(topology).has(address));
    }
    assert.deepEqual(dumps, before);
  });
  fc.assert(property, SEEDED);
});

Deno.test("good data keeps the latest failure that it outlived, until it is renewed", () => {
  const stale = [ok(1), failed(2, "http"), failed(3, "timeout")].reduce(mergeRecords);
  assert.deepEqual(stale, { ...ok(1), lastError: { kind: "timeout", message: "m", time: time(3) } });
  assert.deepEqual(mergeRecords(stale, ok(4)), ok(4));
});

Deno.test("of two errors the higher rank wins, and on a tie the later", () => {
  const winner = (a: string, b: string) => mergeRecords(failed(1, a), failed(2, b)).error.kind;
  assert.equal(winner("timeout", "unreachable"), "unreachable");
  assert.equal(winner("unreachable", "timeout"), "unreachable");
  assert.equal(winner("parse", "unreachable"), "parse");
  assert.equal(winner("parse", "http"), "http");
});

const read = (day: number, facts) => ({ ...ok(day), ...facts });
const CUT = { warnings: ["/interfaces is cut short"] };

Deno.test("a partial read updates what it shows, and carries the rest over with the time it was read", () => {
  const eth0 = {
    name: "eth0",
    mac: "02:00:00:00:00:01",
    addresses: [{ ip: "10.0.0.1", prefix: 24 }, { ip: "10.0.1.1" }],
  };
  const whole = read(1, {
    hostname: "roof",
    model: "AP",
    interfaces: [eth0, { name: "wlan0", addresses: [] }],
  });
  const part = read(2, {
    ...CUT,
    hostname: "attic",
    interfaces: [{ name: "eth0", addresses: [{ ip: "10.0.0.1" }] }],
  });
  const paths = [
    "interfaces[eth0].addresses[10.0.0.1].prefix",
    "interfaces[eth0].addresses[10.0.1.1]",
    "interfaces[eth0].mac",
    "interfaces[wlan0]",
    "model",
  ];
  const filled = mergeRecords(whole, part);
  assert.deepEqual(filled, {
    ...whole,
    ...CUT,
    time: time(2),
    hostname: "attic",
    partial: false,
    carried: Object.fromEntries(paths.map((path) => [path, time(1)])),
  });
  const { model, hostname } = mergeRecords(filled, read(3, CUT)).carried;
  assert.deepEqual([model, hostname], [time(1), time(2)]);
});

Deno.test("a whole read replaces everything, also when it has a remark", () => {
  for (const later of [ok(2), read(2, { warnings: ["lists no interfaces"], partial: false })]) {
    assert.deepEqual(mergeRecords(read(1, { model: "AP" }), later), later);
  }
});

Deno.test("a reading that was carried over is no longer current", () => {
  const radio = (wlan) => [{ name: "wlan0", addresses: [], wlan }];
  const filled = mergeRecords(
    read(1, { uptime: 5, load: 1, interfaces: radio({ channel: 1, signal: -60 }) }),
    read(2, { ...CUT, load: 2 }),
  );
  const { uptime, load, interfaces } = withoutCarriedReadings(filled);
  assert.deepEqual([filled.uptime, uptime, load, interfaces], [5, undefined, 2, radio({ channel: 1 })]);
});

Deno.test("merging partial reads of one router is associative", () => {
  const some = (model, requiredKeys = []) => fc.record(model, { requiredKeys, noNullPrototype: true });
  const value = fc.constantFrom(1, 2);
  const list = (key, model) =>
    fc.uniqueArray(
      some(
        { ...model, [key]: fc.constantFrom("a", "b") },
        [key, "addresses"].filter((name) => name === key || name in model),
      ),
      { selector: (item) => item[key] },
    );
  const facts = some({
    uptime: value,
    warnings: fc.constant(["cut"]),
    partial: fc.boolean(),
    interfaces: list("name", {
      mtu: value,
      wlan: some({ channel: value, signal: value }),
      addresses: list("ip", { prefix: value }),
    }),
  });
  fc.assert(
    fc.property(fc.array(fc.option(facts), { minLength: 4, maxLength: 4 }), (nights) => {
      const [a, b, c, d] = nights.map((each, day) => each ? read(day + 1, each) : failed(day + 1, "timeout"));
      const inTurn = [a, b, c, d].reduce(mergeRecords);
      assert.deepEqual(mergeRecords(a, mergeRecords(b, mergeRecords(c, d))), inTurn);
      assert.deepEqual(mergeRecords(mergeRecords(a, b), mergeRecords(c, d)), inTurn);
    }),
    { ...SEEDED, numRuns: 1000 },
  );
});

Deno.test("a merge notes when a topology named each address, and the last place of one that has left", () => {
  const { seen } = merged(
    night(0, { aliases: { [FARM]: ["10.0.0.3"] } }),
    night(1, { away: [FARM, BARN] }),
    night(2, { away: [FARM, BARN] }),
  );
  const [first, last] = [timestamp(at(0)), timestamp(at(2))];
  assert.deepEqual([seen[HUB], seen[FARM], seen["10.0.0.3"]], [
    { first, last },
    { first, last: first, aliases: ["10.0.0.3"], neighbours: [TOWER, BARN] },
    { first, last: first, aliasOf: FARM },
  ]);
});

Deno.test("the latest topology of each address family is kept, each with its metric", () => {
  const v6 = dumpOf({}, { metric: "ff_dat_metric", links: chain(["2001:db8::1", "2001:db8::2"]) });
  const { topology } = merged(night(0), v6, night(1));
  assert.deepEqual(topology.links, [
    ...v6.topology.links.map((link) => ({ ...link, metric: "ff_dat_metric" })),
    ...night(1).topology.links,
  ]);
  assert.equal(topology.metric, undefined);
});

Deno.test("names are kept, and a later file adds to them", () => {
  const location = { latitude: 48, longitude: 16 };
  const named = (label) => ({ names: { [HUB]: label }, nodes: new Map() });
  assert.deepEqual(merged(named({ hostname: "a", location }), night(0), named({ hostname: "b" })).names, {
    [HUB]: { hostname: "b", location },
  });
});
