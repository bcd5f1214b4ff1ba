import assert from "node:assert/strict";
import { meshOf } from "../../../core/mesh/build.ts";
import type { Mesh } from "../../../core/mesh/mesh.ts";
import type { Location } from "../../../core/model/types.ts";
import { readTopology } from "../../../core/topology/read.ts";
import { type Format, type FormatName, FORMATS } from "../../../views/export/mod.ts";
import { A, B, C, chain, D, daysAgo, dumpOf, E, HOSTILE, NOW, ok } from "../../helpers/dumps.ts";
import { ALIAS, EMPTY, HOSTILE_MESH, ODD_IDS, SAMPLE } from "./sample.ts";

type Item = Record<string, unknown>;

function exported(name: FormatName, mesh: Mesh): Item & Record<"nodes" | "links" | "features", Item[]> {
  return JSON.parse(FORMATS[name].write(mesh, NOW));
}

for (const [name, { write }] of Object.entries<Format>(FORMATS)) {
  Deno.test(`${name} holds no control character but the line feed`, () => {
    assert.doesNotMatch(write(HOSTILE_MESH, NOW), /(?!\n)[\p{Cc}\p{Cs}\u202e]/u);
  });
}

Deno.test("netjson has the required members, also for an empty dump", () => {
  assert.deepEqual(exported("netjson", EMPTY), {
    type: "NetworkGraph",
    protocol: "OLSR",
    version: "unknown",
    metric: "ETX",
    nodes: [],
    links: [],
  });
  assert.equal(exported("netjson", meshOf(dumpOf({}, { metric: "ff_dat_metric" }))).metric, "ff_dat_metric");
});

Deno.test("netjson has aliases as local addresses, and no self-link or infinite cost", () => {
  const { nodes, links } = exported("netjson", SAMPLE);
  assert.deepEqual(nodes.map(({ id }) => id), [A, B, C, D, E]);
  assert.deepEqual(nodes[0], {
    id: A,
    label: "roof",
    local_addresses: [ALIAS],
    properties: {
      state: "ok",
      hostname: "roof",
      firmware: "Acme",
      firmware_version: "1",
      gateway: true,
      location: { lat: 48.2, lng: 16.3 },
    },
  });
  assert.deepEqual(links, [
    { source: A, target: B, cost: 2.5, properties: { link_quality: 0.8, neighbor_link_quality: 0.5 } },
    { source: B, target: C, cost: 1, properties: {} },
  ]);
});

Deno.test("netjson reads back as a topology", () => {
  const { topology, problems } = readTopology(FORMATS.netjson.write(SAMPLE));
  assert.deepEqual([topology.links.length, topology.aliases[A], problems], [2, [ALIAS], []]);
});

Deno.test("netjson cannot open a tag in a viewer", () => {
  assert.doesNotMatch(JSON.stringify(exported("netjson", HOSTILE_MESH)), /[<>]/);
});

for (const [name, key] of [["netjson", "id"], ["meshviewer", "node_id"]] as const) {
  Deno.test(`${name} gives each router its own id, and each link two of them`, () => {
    const { nodes, links } = exported(name, HOSTILE_MESH);
    const ids = new Set(nodes.map((node) => node[key]));
    assert.equal(ids.size, ODD_IDS.length);
    assert.deepEqual(new Set(links.flatMap(({ source, target }) => [source, target])), ids);
  });
}

Deno.test("meshviewer's ids fit its URLs, and every node has a host name", () => {
  const { nodes } = exported("meshviewer", HOSTILE_MESH);
  for (const { node_id, hostname } of nodes) {
    assert.match(node_id as string, /^[A-Za-z\d.]+$/);
    assert.equal(typeof hostname, "string");
  }
  assert.equal(nodes[0]?.hostname, HOSTILE.replace("<img src=x>", "‹img src=x›"));
});

Deno.test("meshviewer leaves out what is unknown", () => {
  const { timestamp, nodes } = exported("meshviewer", SAMPLE);
  assert.equal(timestamp, daysAgo(0));
  assert.deepEqual([nodes[0]?.location, nodes[0]?.addresses], [{ latitude: 48.2, longitude: 16.3 }, [
    ALIAS,
    A,
  ]]);
  assert.deepEqual(nodes[2], {
    node_id: C,
    hostname: C,
    is_online: true,
    is_gateway: false,
    firstseen: daysAgo(0),
    lastseen: daysAgo(0),
    clients: 0,
    addresses: [C],
  });
});

Deno.test("in meshviewer a router is online when it routes or answers", () => {
  const online = (mesh: Mesh) => exported("meshviewer", mesh).nodes.map(({ is_online }) => is_online);
  assert.deepEqual(online(SAMPLE), [true, true, true, false, false]);
  assert.deepEqual(online(meshOf(dumpOf({ [A]: ok() }))), [true]);
});

Deno.test("meshviewer's link qualities are by direction, or else from the ETX", () => {
  const qualities = (mesh: Mesh) =>
    exported("meshviewer", mesh).links.map((it) => [it.source_tq, it.target_tq]);
  assert.deepEqual(qualities(SAMPLE), [[0.5, 0.8], [1, 1]]);
  const links = [{ lastHop: A, destination: B, cost: 4 }];
  assert.deepEqual(qualities(meshOf(dumpOf({}, { links }))), [[0.5, 0.5]]);
  assert.deepEqual(qualities(meshOf(dumpOf({}, { links, metric: "ff_dat_metric" }))), [[1, 1]]);
});

Deno.test("geojson has longitude first, and only what has a place", () => {
  assert.deepEqual(exported("geojson", SAMPLE).features.map(({ geometry }) => geometry), [
    { type: "Point", coordinates: [16.3, 48.2] },
    { type: "Point", coordinates: [16.4, 48.3] },
    { type: "LineString", coordinates: [[16.3, 48.2], [16.4, 48.3]] },
  ]);
  assert.equal(FORMATS.geojson.caveat(SAMPLE), "left out 3 routers without a location");
  assert.deepEqual(exported("geojson", EMPTY), { type: "FeatureCollection", features: [] });
});

function lineBetween(from: Location, to: Location): unknown {
  const nodes = { [A]: ok([], { location: from }), [B]: ok([], { location: to }) };
  return exported("geojson", meshOf(dumpOf(nodes, { links: chain([A, B]) }))).features[2]?.geometry;
}

Deno.test("geojson cuts a link at the antimeridian, and draws none within one place", () => {
  const west = { latitude: -16, longitude: 179 };
  assert.deepEqual(lineBetween(west, { latitude: -18, longitude: -179 }), {
    type: "MultiLineString",
    coordinates: [[[179, -16], [180, -17]], [[-180, -17], [-179, -18]]],
  });
  assert.equal(lineBetween(west, west), undefined);
});

function jsonLines(mesh: Mesh): Item[] {
  return FORMATS.jsonl.write(mesh).split("\n").slice(0, -1).map((line) => JSON.parse(line));
}

Deno.test("jsonl has a router a line, with its record and its own view of each link", () => {
  const routers = jsonLines(SAMPLE);
  assert.deepEqual(routers.map(({ state }) => state), ["ok", "stale", "error", "unvisited", "gone"]);
  assert.deepEqual(routers[1], {
    id: B,
    state: "stale",
    ...SAMPLE.routers.get(B)?.record,
    aliases: [],
    networks: [],
    neighbours: [{ id: A, lq: 0.5, nlq: 0.8, cost: 2.5 }, { id: C }],
  });
});

Deno.test("jsonl gives a hostile host name back as it is, and no format for a viewer holds markup", () => {
  assert.equal(jsonLines(HOSTILE_MESH)[0]?.hostname, HOSTILE);
  for (const name of ["netjson", "meshviewer", "geojson"]) {
    assert.doesNotMatch(FORMATS[name].write(HOSTILE_MESH, NOW), /[<>]/);
  }
});

Deno.test("readings, the kind of a link, and names of routers that cannot be read reach the exports", () => {
  const location = { latitude: 48, longitude: 16 };
  const firmware = { type: "Backfire", version: "OpenWrt 21.02.3" };
  const readings = {
    uptime: 3600,
    load: 0.5,
    memory: { total: 400, free: 100 },
    peers: [{ address: B, type: "radio", signal: -61 }],
  };
  const mesh = meshOf({
    ...dumpOf({ [A]: ok([], { firmware, ...readings }) }, { links: chain([A, B]) }),
    names: { [B]: { hostname: "mast", location } },
  });
  const { nodes: [read, named], links } = exported("meshviewer", mesh);
  assert.deepEqual([read.uptime, read.loadavg, read.memory_usage, links[0].type], [
    "2026-12-20T05:00:00Z",
    0.5,
    0.75,
    "wifi",
  ]);
  assert.deepEqual([named.hostname, named.location, exported("geojson", mesh).features[0].properties.name], [
    "mast",
    location,
    "mast",
  ]);
  assert.partialDeepStrictEqual(exported("netjson", mesh).nodes[0].properties, {
    uptime: 3600,
    firmware_name: "OpenWrt 21.02",
    firmware_year: 2021,
  });
  const metrics = FORMATS.prometheus.write(mesh);
  for (
    const line of [
      `node_uptime_seconds{node="${A}"} 3600`,
      `peer_signal_dbm{node="${A}",peer="${B}",type="radio"} -61`,
      `node_info{node="${B}",hostname="mast"} 1`,
    ]
  ) {
    assert.ok(metrics.includes(line), line);
  }
});
