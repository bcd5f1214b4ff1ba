import assert from "node:assert/strict";
import { readTopology } from "../../../core/topology/read.ts";

const [ME, ROOF, DEAF] = ["192.0.2.1", "192.0.2.2", "192.0.2.3"];
const table = (name, heading, ...rows) => `Table: ${name}\n${[heading, ...rows].join("\n")}\n\n`;
const topology = (numbers, me = ME) =>
  table(
    "Topology",
    "Dest. IP\tLast hop IP\tLQ\tNLQ\tCost",
    `${ROOF} ${me} ${numbers}`,
    `${me} ${ROOF} ${numbers}`,
  );
const links = (...rows) => table("Links", "Local IP\tRemote IP\tHyst.\tLQ\tNLQ\tCost", ...rows);
const MID = table("MID", "IP address\tAliases", `${ROOF}\t198.51.100.2`);
const LINKS = links(
  "198.51.100.1 198.51.100.2 0.00 1.000 1.000 1.000",
  `${ME} ${DEAF} 0.00 0.900 0.000 INFINITE`,
);
const OWN = {
  links: [{ lastHop: ME, destination: DEAF, lq: 0.9, nlq: 0, cost: null }],
  aliases: { [ME]: ["198.51.100.1"] },
  networks: [],
};
const HOPS = [{ lastHop: ME, destination: ROOF }, { lastHop: ROOF, destination: ME }];
const read = (text) => readTopology(typeof text === "string" ? text : JSON.stringify(text)).topology;

Deno.test("txtinfo's Links give the asked router's aliases and one-way links, and the tables stay as sent", () => {
  const tables = topology("1.000 1.000 1.000") + MID;
  assert.deepEqual(read(LINKS + tables), { ...read(tables), own: OWN, asked: ["192.0.2.1"] });
  const heading = "Local IP\tremote IP\tHysteresis\tLinkQuality\tlost\ttotal\tNLQ\tETX";
  const old = table("Links", heading, `${ME} ${DEAF} 0.00 0.90 1 10 0.00 0.00`);
  assert.deepEqual(read(old + tables).own.links, OWN.links);
});

Deno.test("an interface without a link gives an alias, and its mask does not", () => {
  const interfaces = table(
    "Interfaces",
    "Name\tState",
    "eth0 UP 1472 No 203.0.113.1 255.255.255.0 203.0.113.255",
    "eth1 DOWN",
  );
  const { own } = read(LINKS + topology("1 1 1") + MID + interfaces);
  assert.deepEqual(own.aliases, { [ME]: ["198.51.100.1", "203.0.113.1"] });
});

Deno.test("a main address on no interface is found by its neighbours", () => {
  const { own } = read(links("198.51.100.1 198.51.100.2 0.00 1 1 1") + topology("1 1 1", "10.0.0.1") + MID);
  assert.deepEqual(own, { links: [], aliases: { "10.0.0.1": ["198.51.100.1"] }, networks: [] });
});

Deno.test("the replies of two routers in one file do not make them one", () => {
  const text = links(`${ME} ${ROOF} 0.00 1 1 1`) + topology("1 1 1") + links(`${ROOF} ${ME} 0.00 1 1 1`);
  assert.equal(read(text).own, undefined);
});

Deno.test("jsoninfo's config gives the asked router's networks that the table lacks", () => {
  const hna = [{ destination: "0.0.0.0", genmask: 0, gateway: ME }];
  const { own } = read({
    topology: [{
      lastHopIP: ME,
      destinationIP: ROOF,
      linkQuality: 1,
      neighborLinkQuality: 1,
      tcEdgeCost: 1024,
    }],
    links: [{ localIP: ME, remoteIP: DEAF, linkQuality: 0.9, neighborLinkQuality: 0, linkCost: 4194304 }],
    interfaces: [{ ipv4Address: "198.51.100.1" }, { state: "down" }],
    hna,
    config: { mainIpAddress: ME, hna: [...hna, { destination: "10.1.0.0", genmask: 24, gateway: ME }] },
  });
  assert.deepEqual(own, { ...OWN, networks: [{ network: "10.1.0.0/24", gateway: ME }] });
});

Deno.test("httpinfo's page /all gives the asked router's addresses, networks and one-way links", () => {
  const section = (title, ...rows) =>
    `<h2>${title}</h2><table>${
      rows.map((row) => `<tr><td>${row.join("</td><td>")}</td></tr>`).join("")
    }</table>`;
  const page = `<body><table><tr><td>Main address: <b>${ME}</b></td><td>IP version: 4</td></tr></table>` +
    section("Interfaces", ["IP: 198.51.100.1", "MASK: 255.255.255.0"]) +
    section("Announced HNA entries", ["10.1.0.0", "255.255.255.0"]) +
    section("Links", [ME, DEAF, "0.00", "(0.900/0.000) INFINITE"]) +
    section("Topology Entries", [ROOF, ME, "(1.000/1.000) 1.000"]) + "</body>";
  assert.deepEqual(read(page).own, { ...OWN, networks: [{ network: "10.1.0.0/24", gateway: ME }] });
});

Deno.test("olsrd2's lan links are networks, and its local links give aliases", () => {
  const parts = [{ source_addr: "198.51.100.1" }, { source_addr: "fe80::1" }];
  const { links, networks, own } = read({
    type: "NetworkGraph",
    protocol: "olsrv2",
    router_id: ME,
    links: [
      { source: ME, target: ROOF, cost: 2000, properties: { type: "local", links: parts } },
      {
        source: ME,
        target: `${ME}_0.0.0.0/0`,
        cost: 1,
        properties: { type: "lan", target_addr: "0.0.0.0/0" },
      },
    ],
  });
  assert.deepEqual([links.length, networks, own.aliases], [
    1,
    [{ network: "0.0.0.0/0", gateway: ME }],
    OWN.aliases,
  ]);
});

Deno.test("where hops are counted, a link of cost 0 works, and only a deaf neighbour's does not", () => {
  const neighbours = table("Neighbors", "IP address\tSYM", `${ROOF} YES`, `${DEAF} NO`);
  const text = links(`${ME} ${ROOF} 0.00 1.000 0.000 INFINITE`, `${ME} ${DEAF} 0.00 1.000 0.000 INFINITE`);
  const deaf = { lastHop: ME, destination: DEAF, cost: null };
  const txtinfo = read(text + neighbours + topology("0.753 0.000 0.000"));
  assert.deepEqual([txtinfo.links, txtinfo.own.links], [HOPS, [deaf]]);

  const rows = HOPS.map((link) => ({
    lastHopIP: link.lastHop,
    destinationIP: link.destination,
    linkQuality: 0,
    tcEdgeCost: 0,
  }));
  assert.deepEqual(read({ topology: rows }).links, HOPS);

  const edges = [[ME, ROOF, 4194304], [ROOF, ME, 0], [ME, DEAF, 4194304]];
  const graph = {
    type: "NetworkGraph",
    links: edges.map(([source, target, cost]) => ({ source, target, cost })),
  };
  assert.deepEqual(read(graph).links, [...HOPS, deaf]);

  const dot = `digraph topology\n{\n"${ME}" -> "${ROOF}"[label="INFINITE", style=solid];\n` +
    `"${ROOF}" -> "${ME}"[label="0.000"];\n"${ME}" -> "${DEAF}"[label="0.000", style=dashed];\n}\n`;
  assert.deepEqual(read(dot).links, [...HOPS, deaf]);
});

Deno.test("the old ETX 0.00 is infinite, even where every link has it", () => {
  const text = table("Topology", "Destination IP\tLast hop IP\tLQ\tILQ\tETX", `${ROOF} ${ME} 0.00 1.00 0.00`);
  assert.equal(read(text).links[0].cost, null);
});
