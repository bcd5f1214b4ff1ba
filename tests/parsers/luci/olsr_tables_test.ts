import assert from "node:assert/strict";
import { readStatusTables, readTablePage } from "../../../parsers/luci/olsr_tables.ts";
import { buildMesh } from "../../../parsers/luci/topology.ts";
import { tablePage } from "./page.ts";

const [A, B, C] = ["192.0.2.1", "192.0.2.2", "192.0.2.3"];

function meshOf(rows: string[][]) {
  const { document } = tablePage([["Node", "Last hop", "LQ", "ILQ", "ETX"], ...rows]);
  return buildMesh({ tables: [readTablePage(document, "topology")] });
}

function costs(...rows: string[][]) {
  return meshOf(rows.map((row) => [A, B, ...row])).topology.links.map(({ cost }) => cost);
}

Deno.test("ETX 0.000 and 4096.000 are infinite, and every other cost stays as shown", () => {
  assert.deepEqual(
    costs(["0.9", "0.9", "0.000"], ["0.9", "0.9", "4096.000"], ["1", "1", "0.100"], ["1", "1", "4.000"]),
    [null, null, 0.1, 4],
  );
});

Deno.test("costs that 17.01 has divided by 1024 are restored from the qualities", () => {
  assert.deepEqual(
    costs(["0.5", "0.8", "0.002"], ["1", "1", "0.000"], ["0.9", "0.9", "4.000"], ["0", "0.2", "4096.000"]),
    [2.5, 1, null, null],
  );
});

Deno.test("a page's heading ILQ does not turn the direction round", () => {
  assert.deepEqual(meshOf([[A, B, "0.500", "0.800", "2.500"]]).topology.links, [
    { lastHop: B, destination: A, lq: 0.5, nlq: 0.8, cost: 2.5 },
  ]);
});

Deno.test("olsrd's own heading ILQ turns the direction round, except in the router's own rows", () => {
  const row = (lastHop: string) => ({
    "ETX": "2.50",
    "ILQ": "0.80",
    "LQ": "0.50",
    "Last hop IP": lastHop,
    "Destination IP": C,
  });
  const tables = readStatusTables({
    olsrd: {
      Links: [{ "Local IP": A }],
      Topology: [row(A), row(B)],
      HNA: [{ Gateway: B, Netmask: "255.0.0.0", Network: "10.0.0.0" }],
    },
  });
  const { links, networks } = buildMesh({ tables }).topology;
  assert.deepEqual(links.map(({ lq }) => lq), [0.5, 0.8]);
  assert.deepEqual(networks, [{ network: "10.0.0.0/8", gateway: B }]);
});

Deno.test("a damaged row is reported by its number, and the others are read", () => {
  const { topology, problems } = meshOf([[A, B, "1", "1", "1.000"], [A, "192.0.2", "1", "1", "1.000"]]);
  assert.equal(topology.links.length, 1);
  assert.match(problems.join(), /^topology row 2: /);
});
