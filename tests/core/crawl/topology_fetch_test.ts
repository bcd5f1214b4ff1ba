import assert from "node:assert/strict";
import { loadTopology } from "../../../core/crawl/topology_source.ts";
import { FIXTURES } from "../../helpers/command.ts";
import { visitOptions } from "../../helpers/visits.ts";

const fixture = (name) => Deno.readTextFileSync(`${FIXTURES}/topology/${name}`);
const TEXT = fixture("txtinfo-0.9.txt");
const upTo = (text, mark) => text.slice(0, text.lastIndexOf(mark) + mark.length);
const IN_ROW = upTo(TEXT, "0.500\t4");
const IN_TABLE = upTo(TEXT, "4.000\n");
const RELAY = { name: "relay", claims: () => true, topology: async (node) => (await node.get("/t")).text };

/** Loads from a host that gives these replies in turn, the last one for good, and has no start page. */
function load(source, replies, options = {}) {
  const network = () => ({ path }) => {
    const { text, ...rest } = path === "/"
      ? { status: 404 }
      : replies.length > 1
      ? replies.shift()
      : replies[0];
    return Promise.resolve({
      status: 200,
      headers: new Map(),
      body: new TextEncoder().encode(text),
      ...rest,
    });
  };
  return loadTopology([source], { ...visitOptions({ network, plugins: [RELAY] }), ...options });
}

const CUT = {
  "in a row": { text: IN_ROW },
  "in a table": { text: IN_TABLE },
  "before the Topology table": { text: upTo(TEXT, "Table: MID\n") },
  "short of its length": { text: TEXT, truncated: true },
  "in JSON": { text: fixture("jsoninfo-0.9.8.json").slice(0, -40) },
  "in a graph": { text: fixture("dot_draw.dot").split("}")[0] },
  "in a page": { text: upTo(fixture("httpinfo.html"), "</tr>") },
};

for (const [where, cut] of Object.entries(CUT)) {
  Deno.test(`a reply that ends ${where} is asked for again, and then refused`, async () => {
    for (const source of ["tcp://192.0.2.1", "http://192.0.2.1/t", "http://192.0.2.1"]) {
      assert.equal((await load(source, [cut, { text: TEXT }])).topology.links.length, 4, source);
      await assert.rejects(load(source, [cut]), /cut short in each of 2 tries/, source);
      await assert.rejects(load(source, [cut, { text: TEXT }], { retries: 0 }), /was cut short: /, source);
    }
  });
}

Deno.test("a file on a web server needs no final newline, but a whole last row", async () => {
  const headers = new Map([["content-length", "1"]]);
  const { topology, problems } = await load("http://192.0.2.1/t", [{ text: IN_TABLE.trimEnd(), headers }]);
  assert.deepEqual([topology.links.length, problems], [3, []]);
  await assert.rejects(load("http://192.0.2.1/t", [{ text: IN_ROW, headers }]), /in the middle of line 18/);
  await assert.rejects(load("http://192.0.2.1", [{ text: IN_TABLE, headers }]), /inside the table topology/);
});

Deno.test("a script may drop the line ends after olsrd's last table", async () => {
  assert.equal((await load("http://192.0.2.1", [{ text: TEXT.trim() }])).topology.links.length, 4);
});

Deno.test("what a plugin makes of a page that is cut short is refused", async () => {
  const links = [{ lastHop: "192.0.2.1", destination: "192.0.2.2" }];
  const plugins = [{ ...RELAY, topology: async (node) => (await node.get("/t"), { links }) }];
  await assert.rejects(load("http://192.0.2.1", [{ text: "<html><p>" }], { plugins }), /page \/t has no end/);
  assert.equal((await load("http://192.0.2.1", [{ text: "<html></html>" }], { plugins })).addresses.size, 2);
});
