import assert from "node:assert/strict";
import { meshOf } from "../../core/mesh/build.ts";
import { selectRows } from "../../views/list.ts";
import { searchFor } from "../../views/search.ts";
import { outageMesh, smallMesh } from "../web/meshes.ts";

function assertFinds(mesh, expected: Record<string, number[]>): void {
  const hostOf = ({ id }) => Number(id.split(".")[3]);
  for (const [query, hosts] of Object.entries(expected)) {
    assert.deepEqual([...mesh.routers.values()].filter(searchFor(query)).map(hostOf), hosts, query);
    const rows = selectRows(mesh, { words: query.split(" ") });
    assert.deepEqual(rows.map(({ router }) => hostOf(router)), hosts, `list ${query}`);
  }
}

Deno.test("a state is a word, and so are up and down", () => {
  assertFinds(meshOf(outageMesh()), {
    "gone": [5, 6, 7],
    "DOWN": [5, 6, 7],
    "up": [1, 2, 3, 4],
    "down far": [6],
  });
  assertFinds(meshOf(smallMesh()), { "failed": [5, 20, 21], "error": [5, 20, 21], "not crawled": [10] });
});

Deno.test("a whole address finds only its router, and a network those in it and who announces it", () => {
  const dump = smallMesh();
  dump.topology.networks.push({ network: "203.0.113.0/24", gateway: "192.0.2.3" });
  assertFinds(meshOf(dump), {
    "192.0.2.2": [2],
    "2.2": [2, 20, 21],
    "198.51.100.1": [1],
    "2001:DB8:0::1": [1],
    "2001:db8::": [1],
    "192.0.2.20/31": [20, 21],
    "203.0.113.0/24": [3],
    "203.0.113.0": [3],
    "203.0.113.0/2": [1, 2, 3, 4, 5, 10, 20, 21, 30],
  });
});

Deno.test("a channel matches as a number, and other words as a part of any fact", () => {
  const mesh = meshOf(smallMesh());
  mesh.routers.get("192.0.2.4").site = "Mu\u0308hlgasse 3";
  assertFinds(mesh, {
    "channel 4": [1, 2],
    "ch 3": [],
    "mühlg": [4],
    "gateway": [1],
    "ff:ee:ba": [1],
    "timeout": [5, 21],
    "( [": [],
  });
});
