import assert from "node:assert/strict";
import { decodeFile } from "../../../core/text/decode.ts";
import { TopologyBuilder } from "../../../core/topology/builder.ts";
import { acceptTopology, readTopology } from "../../../core/topology/read.ts";
import { FIXTURES } from "../../helpers/command.ts";
import { SAVED_FORMS } from "../../helpers/saved.ts";

const fixture = (name: string) => Deno.readTextFileSync(`${FIXTURES}/topology/${name}`);
const HEADING = "Table: Topology\nDest. IP\tLast hop IP\tLQ\tNLQ\tCost\n";

/** Every fixture describes this mesh, as far as its format can. */
const MESH = {
  links: [
    { lastHop: "192.0.2.1", destination: "192.0.2.2", lq: 1, nlq: 0.8, cost: 1.25 },
    { lastHop: "192.0.2.2", destination: "192.0.2.1", lq: 0.8, nlq: 1, cost: 1.25 },
    { lastHop: "192.0.2.2", destination: "192.0.2.3", lq: 0.5, nlq: 0.5, cost: 4 },
    { lastHop: "192.0.2.1", destination: "192.0.2.3", lq: 0.05, nlq: 1, cost: null },
  ],
  aliases: { "192.0.2.2": ["198.51.100.2", "203.0.113.2"] },
  networks: [{ network: "0.0.0.0/0", gateway: "192.0.2.1" }, {
    network: "10.3.0.0/24",
    gateway: "192.0.2.3",
  }],
};
const COSTS_ONLY = MESH.links.map(({ lastHop, destination, cost }) => ({ lastHop, destination, cost }));

const EXPECTED = {
  "txtinfo-0.5.5.txt": { ...MESH, asked: ["192.0.2.1"] },
  "txtinfo-0.6-vtime.txt": MESH,
  "txtinfo-0.9.txt": MESH,
  "jsoninfo-0.6.3.json": MESH,
  "jsoninfo-0.6.6.json": MESH,
  "jsoninfo-0.9.8.json": MESH,
  "httpinfo.html": { ...MESH, networks: [] },
  "netjson.json": { ...MESH, links: COSTS_ONLY, networks: [] },
  "dot_draw.dot": { ...MESH, links: COSTS_ONLY, aliases: {}, asked: ["192.0.2.1"] },
  "olsrd2.json": {
    metric: "ff_dat_metric",
    links: [
      { lastHop: "192.0.2.1", destination: "192.0.2.2", cost: 4194304 },
      { lastHop: "2001:db8::1", destination: "2001:db8::2", cost: 4194304 },
    ],
    aliases: {},
    networks: [{ network: "10.2.0.0/24", gateway: "192.0.2.2" }, {
      network: "2001:db8:2::/48",
      gateway: "2001:db8::2",
    }],
  },
};

for (const [name, expected] of Object.entries(EXPECTED)) {
  Deno.test(`${name} gives its mesh, however it was saved`, () => {
    const text = fixture(name);
    for (
      const [form, saved] of [
        ["clean", text],
        ...Object.entries(SAVED_FORMS).map(([form, save]) => [form, decodeFile(save(text))]),
      ]
    ) {
      const { topology, problems } = readTopology(saved);
      assert.deepEqual({ topology, problems }, { topology: expected, problems: [] }, form);
    }
  });
}

Deno.test("txtinfo is read with decimal commas, in any letter case, and without its title", () => {
  const text = fixture("txtinfo-0.9.txt");
  const commas = text.replace(/\t(\d)\.(\d{3})(?=\s)/g, "\t$1,$2");
  for (
    const variant of [commas, text.toLowerCase(), text.toUpperCase(), text.replace("Table: Topology\n", "")]
  ) {
    assert.deepEqual(readTopology(variant).topology, MESH);
  }
});

Deno.test("our own JSON is read back", () => {
  assert.deepEqual(readTopology(JSON.stringify(MESH)).topology, MESH);
});

Deno.test("IPv6 gets its one spelling, and a link without quality has no numbers", () => {
  const { links } =
    readTopology("Table: Topology\nDestination IP\tLast hop IP\n2001:DB8:0::2\t2001:db8::1\n").topology;
  assert.deepEqual(links, [{ lastHop: "2001:db8::1", destination: "2001:db8::2" }]);
});

Deno.test("a bad row is reported with its line number, and costs no other row", () => {
  const rows = [
    "192.0.2.2\t192.0.2.999\t1\t1\t1",
    "192.0.2.2\t192.0.2.1\t1\t1\t1",
    "192.0.2.3\t192.0.2.1\t1.0",
  ];
  const { topology, problems } = readTopology(HEADING + rows.join("\n"));
  assert.equal(topology.links.length, 1);
  assert.match(problems[0], /^line 3: a link needs two addresses.*192\.0\.2\.999/);
  assert.match(problems[1], /^line 5: a link needs two qualities/);
});

Deno.test("a name in the place of an address stays, and is reported", () => {
  const { topology, problems } = readTopology(`${HEADING}roof.example\t192.0.2.1\t1\t1\t1\n`);
  assert.equal(topology.links[0].destination, "roof.example");
  assert.match(problems[0], /^line 3: an end of this link is not an address/);
});

Deno.test("dot_draw's 0.000 is no cost, its old 0.00 is infinite, and a graph that is cut off says so", () => {
  const edge = (label: string) => `"192.0.2.1" -> "192.0.2.2"[label="${label}"];\n`;
  const { topology, problems } = readTopology(`digraph topology\n{\n${edge("0.000")}${edge("0.00")}`);
  assert.deepEqual(topology.links.map(({ cost }) => cost), [undefined, null]);
  assert.match(problems[0], /cut short.*: the graph is not closed/);
});

Deno.test("aliases are read with the VTime that 0.9.5 appends to each", () => {
  const mid =
    "Table: MID\nIP address\t(Alias:VTime)+\n192.0.2.2\t\t198.51.100.2:283.120\t2001:db8::2:9.001\n";
  const { aliases } = readTopology(`${HEADING}192.0.2.2\t192.0.2.1\t1\t1\t1\n\n${mid}`).topology;
  assert.deepEqual(aliases, { "192.0.2.2": ["198.51.100.2", "2001:db8::2"] });
});

Deno.test("httpinfo is read with resolved names beside the addresses", () => {
  const page = fixture("httpinfo.html");
  const resolved = page.replaceAll("<td>192.0.2.2</td>", "<td>192.0.2.2</td><td>(<a>roof.example</a>)</td>");
  assert.deepEqual(readTopology(resolved), readTopology(page));
});

Deno.test("jsoninfo's costs are ETX with the algorithm etx_fpm too", () => {
  const costs = (rows) => {
    const topology = rows.map((row) => ({
      lastHopIP: "192.0.2.1",
      destinationIP: "192.0.2.2",
      neighborLinkQuality: 1,
      ...row,
    }));
    return readTopology(JSON.stringify({ topology })).topology.links.map(({ cost }) => cost);
  };
  assert.deepEqual(
    costs([{ linkQuality: 0.5, tcEdgeCost: 131070 }, { linkQuality: 0, tcEdgeCost: 4194304 }]),
    [2, null],
  );
  assert.deepEqual(costs([{ linkQuality: 0.5, tcEdgeCost: 2 }, { linkQuality: 0, tcEdgeCost: 64.000977 }]), [
    2,
    null,
  ]);
});

const REFUSALS: [string, RegExp][] = [
  [" \n", /it is empty/],
  [HEADING, /it has no links/],
  [HEADING + "a\n".repeat(50_000), /more than 50000 lines without an address/],
  [`${HEADING}192.0.2.1\n`, /no link in it can be read \(line 3/],
  ["Table: Links\nLocal IP\tRemote IP\n", /without a Topology table \(it has: links\)/],
  ["HTTP/1.1 403 Forbidden\r\n\r\n", /error reply: 403 Forbidden/],
  ['{"error": "404 Not Found"}', /error reply: 404/],
  ['{"links": []}', /JSON without a topology \(its keys: links\)/],
  ['{"topology": [{"lastHopIP": "192.0.2.1"}', /JSON is damaged or cut off/],
  [
    '{"topology": [\n{"lastHopIP": "192.0.2.1",\n"tcEdgeCost": NaN,\n"a": 1}]}',
    /at line 3 \(Unexpected token 'N'\)$/,
  ],
  ["<html><body>Hello</body></html>", /a web page without a topology/],
  ["Dear operator,", /not recognised \(it starts with "Dear operator,"\)/],
];

Deno.test("what is no topology is refused with the cause", () => {
  for (const [text, cause] of REFUSALS) assert.throws(() => readTopology(text), cause);
});

Deno.test("a plugin may give routers and their names in place of links", () => {
  const facts = { routers: ["192.0.2.1", "2001:DB8::1", "192.0.2.1"], names: { "2001:DB8::1": " roof " } };
  const { topology, names } = acceptTopology(facts, "plugin");
  assert.deepEqual(topology, { links: [], aliases: {}, networks: [], routers: ["192.0.2.1", "2001:db8::1"] });
  assert.deepEqual(names, { "2001:db8::1": { hostname: "roof" } });
  assert.throws(() => acceptTopology({ routers: [] }, "plugin"), /it is empty/);
});

Deno.test("beside ETX, each link in another metric names it", () => {
  const builder = new TopologyBuilder();
  for (const topology of [MESH, EXPECTED["olsrd2.json"]]) builder.add(topology);
  const joined = builder.build();
  assert.equal(joined.metric, undefined);
  assert.deepEqual(joined.links.map(({ metric }) => metric), [...Array(4), "ff_dat_metric", "ff_dat_metric"]);
  assert.deepEqual(readTopology(JSON.stringify(joined)).topology, joined);
});

Deno.test("the misplaced commas of jsoninfo 0.6.6 are mended, but not a reply that is cut off", () => {
  const text = `{"topology": [{"lastHopIP": "192.0.2.1", "destinationIP": "192.0.2.2"}], "mid": [
    {"ipAddress": "192.0.2.2", "aliases": [{,\n"ipAddress": "198.51.100.2"}{"ipAddress": "203.0.113.2"}]}]
    "routes": [], "uuid": "a,]", "timeSinceStartup": 5}`;
  assert.deepEqual(readTopology(text).topology.aliases, MESH.aliases);
  assert.throws(() => readTopology(text.slice(0, -1)), /damaged or cut off/);
});
