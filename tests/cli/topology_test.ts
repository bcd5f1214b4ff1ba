import assert from "node:assert/strict";
import { createServer } from "node:net";
import { gzipSync } from "node:zlib";
import { loadTopology } from "../../core/crawl/topology_source.ts";
import { NodeError } from "../../core/model/errors.ts";
import { FIXTURES, FROM_SOURCE, scratch, spider } from "../helpers/command.ts";
import { FAULTS, recorded, reply, serve, site, txtinfo } from "../helpers/routers.ts";
import { visitOptions } from "../helpers/visits.ts";

const fixture = (name: string) => Deno.readTextFileSync(`${FIXTURES}/topology/${name}`);
const TEXT = fixture("txtinfo-0.9.txt");
const SUMMARY = "format    txtinfo\nnodes     3\nlinks     4 (1 infinite)\naliases   2\nnetworks  2\n";

Deno.test("a topology comes from standard input, a URL of a file, a top-level URL or a bare socket", async () => {
  await using mesh = await serve([site({ "/t.gz": gzipSync(TEXT), "/": TEXT }), () => TEXT]);
  const [web, olsrd] = mesh.hosts;
  for (const source of ["-", `${web.url}/t.gz`, web.url, `tcp://${olsrd.target}`]) {
    assert.equal((await spider(["topology", source], { stdin: gzipSync(TEXT) })).stdout, SUMMARY, source);
  }
  assert.equal(olsrd.asked[0].text, "/all\n");
});

Deno.test("a topology comes from a router's web interface, and from a dump", async () => {
  await using mesh = await serve([recorded("backfire-010")]);
  assert.match(
    (await spider(["topology", mesh.hosts[0].url])).stdout,
    /^format {4}plugin backfire\nnodes {5}[1-9]/,
  );
  const dump = `${FIXTURES}/released/dump-1.json`;
  const { stdout } = await spider(["topology", dump, "--format", "json"]);
  assert.deepEqual(JSON.parse(stdout), JSON.parse(Deno.readTextFileSync(dump)).topology);
});

Deno.test("dot_draw is left after its first graph, although it stays open", async () => {
  const server = createServer((socket) =>
    socket.on("error", () => {}).resume().write(fixture("dot_draw.dot"))
  );
  await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
  const { stdout } = await spider(["topology", `tcp://127.0.0.1:${server.address().port}`]);
  await new Promise((resolve) => server.close(resolve));
  assert.match(stdout, /^format {4}dot_draw\nnodes {5}3\nlinks {5}4 /);
});

Deno.test("each default port is asked for the right path, in the right way", async () => {
  const expected = {
    "http://192.0.2.1:9090": [9090, "/all", undefined],
    "http://192.0.2.1:2006/top": [2006, "/top", undefined],
    "tcp://192.0.2.1": [2006, "/all", true],
    "tcp://[2001:db8::1]:2005": [2005, "/NetworkGraph", true],
    "http://192.0.2.1:2004/": [2004, "", true],
    "tcp://192.0.2.1:2009": [2009, "/netjsoninfo graph", true],
    "tcp://192.0.2.1:1980": [1980, "/telnet/netjsoninfo%20graph", undefined],
  };
  for (const [source, request] of Object.entries(expected)) {
    const asked = [];
    const network = () =>
    (
      { port, path, bare },
    ) => (asked.push([port, path, bare]), Promise.reject(new NodeError("http", "no")));
    await assert.rejects(loadTopology([source], visitOptions({ network })), /cannot read a topology from/);
    assert.deepEqual(asked, [request]);
  }
});

Deno.test("only another host's word for an address is hearsay", async () => {
  const network = () => () =>
    Promise.resolve({
      status: 200,
      headers: new Map(),
      body: new TextEncoder().encode(txtinfo(["127.0.0.1"])),
    });
  const hearsay = async (
    source: string,
  ) => [...(await loadTopology([source], visitOptions({ network }))).hearsay];
  assert.deepEqual([await hearsay("tcp://192.0.2.1"), await hearsay("tcp://localhost")], [["127.0.0.1"], []]);
});

Deno.test("a source that gives no topology is an error that names it and the cause", async () => {
  await using mesh = await serve([FAULTS.stall, recorded("luci-login-010"), site({})]);
  const [silent, locked, empty] = mesh.hosts;
  const cases = [
    [["no-such-file"], /cannot read no-such-file: no such file/],
    [[`tcp://${silent.target}`, "-t", "0.2"], /from tcp:.*: not done within 0\.2 s/],
    [[locked.url], /without a login/],
    [[`${empty.url}/t.txt`], /\/t\.txt answered with status 404/],
  ];
  for (const [words, cause] of cases) {
    const { code, stderr } = await spider(["topology", ...words]);
    assert.equal(code, 1);
    assert.match(stderr, cause);
  }
});

Deno.test("a download that is cut off at the end of a line is asked for twice, and refused", async () => {
  await using mesh = await serve([
    () => reply(TEXT).subarray(0, -TEXT.length + TEXT.indexOf("192.0.2.3\t192.0.2.2")),
  ]);
  const { code, stderr } = await spider(["topology", `${mesh.hosts[0].url}/t`]);
  assert.deepEqual([code, mesh.hosts[0].asked.length], [1, 2]);
  assert.match(stderr, /\/t is shorter than its reply promised/);
});

Deno.test("a missing file whose name could be a host's gets a hint", async () => {
  assert.match(
    (await spider(["topology", "roof.example"])).stderr,
    /no such file.*write http:\/\/roof\.example/,
  );
  assert.doesNotMatch((await spider(["topology", "roof.txt"])).stderr, /http:/);
});

Deno.test("a host without a scheme, and a URL with a password, are usage errors", async () => {
  const [bare, secret] = [
    await spider(["topology", "localhost:2006"]),
    await spider(["topology", "http://a:secret@localhost/"]),
  ];
  assert.deepEqual(
    [bare.code, bare.stderr.includes("tcp://"), secret.code, secret.stderr.includes("secret")],
    [2, true, 2, false],
  );
});

Deno.test("a bad row is a warning with its line, and no escape sequence", async () => {
  const { code, stderr } = await spider(["topology", "-"], {
    stdin: TEXT.replace("0.500\t0.500", "\x1b[2J"),
  });
  assert.equal(code, 0);
  assert.match(stderr, /^warning: standard input: line 18: .*\\u001b\[2J/);
});

Deno.test("a list of addresses gives targets, and no topology", async () => {
  using dir = scratch();
  const list = dir.file("list.txt", "192.0.2.8\n192.0.2.9:8080");
  const { topology, addresses, ports } = await loadTopology([list], visitOptions());
  assert.deepEqual([topology, [...addresses], [...ports]], [undefined, ["192.0.2.8", "192.0.2.9"], [[
    "192.0.2.9",
    8080,
  ]]]);
  const both = await loadTopology([list, dir.file("t.txt", TEXT)], visitOptions());
  assert.deepEqual([both.topology.links.length, both.topology.routers, both.addresses.size], [
    4,
    undefined,
    5,
  ]);
  assert.equal((await spider(["topology", list])).stdout, "format    list of addresses\nnodes     2\n");
});

Deno.test(
  "a path that Deno forbids gets a plain message",
  { ignore: Deno.build.os !== "linux" },
  async () => {
    const program = FROM_SOURCE.flatMap((word) => word === "-A" ? ["-RWNES"] : word);
    const { code, stderr } = await spider(["topology", "/dev/shm/topology.txt"], { program });
    assert.equal(code, 1);
    assert.match(stderr, /^error: .*no access to \/dev\/shm\/topology\.txt.*use another folder.*\n$/);
  },
);
