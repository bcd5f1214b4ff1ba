import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { gzipSync } from "node:zlib";
import { FIXTURES, FROM_SOURCE, scratch, spider } from "../helpers/command.ts";
import { socksProxy } from "../helpers/proxies.ts";
import { FAULTS, recorded, redirect, reply, serve, SILENT, site, txtinfo } from "../helpers/routers.ts";

const FAMILIES = {
  "freifunk-broadcom": "Freifunk",
  "backfire-012": "Backfire",
  "openwrt-08": "OpenWRT",
  "httpinfo-0.6.3": "OLSR",
  "routeros-open": "Router_OS",
  "luci-2305-falter": "LuCI",
  "aredn-api-2.0": "AREDN",
  "edgeos-status": "EdgeOS",
  "luci-login-010": "login-required",
  "other-printer": "unknown-firmware",
};
const DEMO = ["-o", `${FIXTURES}/demo/topology.txt`, "--replay", `${FIXTURES}/nodes`];

const gists = ({ nodes }) => Object.values(nodes).map((node) => node.error?.kind ?? node.firmware.type);
const timeless = ({ nodes }) =>
  Object.entries(nodes).map(([address, node]) => [address, { ...node, time: 0 }]);
const crawl = (mesh, flags: string[], options = {}) =>
  spider(["crawl", "-o", "-", ...mesh.ports, ...flags], { stdin: mesh.topology, ...options });

Deno.test("a crawl reads every family, prints a line for each, and ends with a summary", async () => {
  await using mesh = await serve(Object.keys(FAMILIES).map(recorded));
  using dir = scratch();
  const { code, stdout, stderr } = await crawl(mesh, ["-v", "-p", "3"], { cwd: dir.path });
  assert.equal(code, 0, stderr);
  const dump = dir.json("spider.json");
  assert.deepEqual(gists(dump), Object.values(FAMILIES));
  assert.equal(dump.topology.links.length, 10);
  assert.equal(dump.nodes["127.0.0.1"].interfaces.find(({ wlan }) => wlan).wlan.ssid, "grätzl.example");
  assert.match(stdout, /^127\.0\.0\.1 {6}: Freifunk Version: v1/);
  assert.match(
    stderr,
    /^10 nodes: 8 read, 2 failed\n.*AREDN 1.*\n.*login-required 1, unknown-firmware 1\nwrote spider\.json/,
  );
  assert.deepEqual([mesh.stats.peak <= 3, mesh.stats.peakPerHost, dir.names()], [true, 1, ["spider.json"]]);
});

Deno.test("each faulty host gets its error, the others are read, and a replay gives the same", async () => {
  const bomb = reply(gzipSync(Buffer.alloc(64 << 20)), { headers: { "content-encoding": "gzip" } });
  const faults = [
    [null, "unreachable"],
    [FAULTS.stall, "timeout"],
    [FAULTS.drip, "timeout"],
    [FAULTS.endless, "too-large"],
    [FAULTS.reset, "unreachable"],
    [FAULTS.loop, "http"],
    [() => redirect(`http://localhost:${bystanders.hosts[0].port}/`), "http"],
    [() => bomb, "too-large"],
    [site({ "/": "<div>".repeat(100_000) }), "unknown-firmware"],
    [recorded("backfire-010"), "Backfire"],
    [recorded("luci-2305-falter"), "LuCI"],
  ];
  await using bystanders = await serve([site({})]);
  await using mesh = await serve(faults.map(([router]) => router));
  using dir = scratch();
  const live = await crawl(mesh, ["-t", "15", "-d", "-", "--record", dir.path]);
  assert.deepEqual(gists(JSON.parse(live.stdout)), faults.map(([, gist]) => gist));
  assert.deepEqual([live.code, bystanders.stats.requests, mesh.stats.peakPerHost], [0, 0, 1]);

  const { requests } = mesh.stats;
  const again = await spider(["crawl", "--replay", dir.path, "-d", "-"]);
  assert.deepEqual(timeless(JSON.parse(again.stdout)), timeless(JSON.parse(live.stdout)));
  assert.equal(mesh.stats.requests, requests);
});

Deno.test("a crawl that runs out of descriptors slows down, and blames no node", async () => {
  await using mesh = await serve(Array(100).fill(recorded("httpinfo-0.6.3")), { latency: 100 });
  using dir = scratch();
  const program = ["sh", "-c", 'ulimit -n 64 && exec "$@"', "sh", ...FROM_SOURCE];
  const { code, stderr } = await crawl(mesh, ["-p", "100", "-d", dir.file("a.json")], { program });
  assert.equal(code, 0, stderr);
  assert.match(stderr, /only if its operators agree[^]*out of file descriptors/);
  assert.deepEqual(gists(dir.json("a.json")), Array(100).fill("OLSR"));
});

Deno.test("a crawl in which no node answers writes its dump, and exits with 1", async () => {
  await using mesh = await serve([null]);
  const { code, stdout, stderr } = await crawl(mesh, ["-d", "-"]);
  assert.deepEqual([code, gists(JSON.parse(stdout))], [1, ["unreachable"]]);
  assert.match(stderr, /no node answered/);
});

Deno.test("a dry run lists the targets of several topologies, and touches nothing", async () => {
  using dir = scratch();
  dir.file("olsr/txtinfo.txt", txtinfo(["192.0.2.10", "192.0.2.9", "224.0.0.1"]));
  dir.file("v6.gz", gzipSync(txtinfo(["2001:db8::1"])));
  const run = (...flags: string[]) => spider(["crawl", "--dry-run", ...flags], { cwd: dir.path });
  const plain = await run();
  assert.equal(plain.stdout, "192.0.2.9\n192.0.2.10\n");
  assert.match(plain.stderr, /skipped 1 node \(multicast\): 224\.0\.0\.1/);
  const both = await run(
    "--olsr-file",
    "olsr/txtinfo.txt",
    "--topology",
    "v6.gz",
    "--ip-port",
    "[2001:db8::1]:81",
    "--exclude",
    "192.0.2.9",
  );
  assert.equal(both.stdout, "192.0.2.10\n[2001:db8::1]:81\n");
  assert.equal((await run("--limit-devices", "1")).stdout, "192.0.2.9\n");
  assert.match((await run("-o", "v6.gz", "-d", "v6.gz")).stderr, /would replace its own input/);
  assert.deepEqual(dir.names(), ["olsr", "v6.gz"]);
});

Deno.test("shards merge to the whole crawl", async () => {
  using dir = scratch();
  const shards = ["1/3", "2/3", "3/3"];
  await Promise.all(
    shards.map((shard) => spider(["crawl", ...DEMO, "--shard", shard, "-d", dir.file(shard[0])])),
  );
  const merged = await spider(["parse", ...shards.flatMap((shard) => ["-r", dir.file(shard[0])]), "-o", "-"]);
  const whole = JSON.parse((await spider(["crawl", ...DEMO, "-d", "-"])).stdout);
  assert.deepEqual(timeless(JSON.parse(merged.stdout)), timeless(whole));
  assert.equal(shards.flatMap((shard) => gists(dir.json(shard[0]))).length, gists(whole).length);
});

Deno.test("--debug shows each request, and who claimed the node", async () => {
  const { stderr } = await spider([
    "crawl",
    ...DEMO,
    "--include",
    "192.0.2.60",
    "--debug",
    "--dump",
    "/dev/null",
  ]);
  assert.match(stderr, /^192\.0\.2\.60: GET \/ -> 200, \d+ bytes\n192\.0\.2\.60: edgeos declines\n/);
  assert.match(stderr, /192\.0\.2\.60: claimed by freifunk, after 1 request\n/);
});

Deno.test("a wrong flag is a usage error that names it", async () => {
  const wrong = [
    ["-p", "0"],
    ["-t", "soon"],
    ["-i", "192.0.2.1"],
    ["--shard", "4/3"],
    ["--include", "roof"],
    ["--frob"],
    ["--source-address", "eth0"],
    ["--proxy", "localhost:1080", "-o", "-"],
  ];
  for (
    const [flag, { code, stderr }] of await Promise.all(
      wrong.map(async (words) => [words[0], await spider(["crawl", ...words])]),
    )
  ) {
    assert.deepEqual([code, stderr.includes(flag)], [2, true], stderr);
  }
});

Deno.test("a bare crawl says how to get a topology", async () => {
  using dir = scratch();
  const { code, stderr } = await spider(["crawl"], { cwd: dir.path });
  assert.deepEqual([code, dir.names()], [1, []]);
  assert.match(stderr, /no olsr\/txtinfo\.txt.*-o http:\/\/.*txtinfo plugin/);
});

Deno.test("a host that drops packets times out on connecting, beside one that is read", async () => {
  await using mesh = await serve([SILENT, recorded("httpinfo-0.6.3")]);
  const { stdout } = await crawl(mesh, ["-d", "-", "--connect-timeout", "1", "--retries", "0"]);
  assert.deepEqual(gists(JSON.parse(stdout)), ["timeout", "OLSR"]);
  assert.match(stdout, /no answer to connecting on port \d+ within 1 s/);
});

Deno.test("a crawl that fails before its first router leaves no journal", async () => {
  using dir = scratch();
  await using mesh = await serve([null]);
  const flags = ["-d", dir.file("out.json"), "--proxy", `socks5://${mesh.hosts[0].target}`];
  const { code, stderr } = await spider(["crawl", "-o", "-", ...flags], { stdin: "127.0.9.1" });
  assert.match(stderr, /cannot reach the proxy .*: connection refused\n$/);
  assert.equal(code, 1);
  assert.throws(() => Deno.statSync(dir.file("out.json.journal")), Deno.errors.NotFound);
});

Deno.test("http_proxy is not obeyed, but hinted at when nobody answers; --proxy is", async () => {
  await using mesh = await serve([null, recorded("httpinfo-0.6.3")]);
  const [closed, router] = mesh.hosts;
  await using proxy = await socksProxy({ [closed.target]: router });
  const run = (...flags) =>
    spider(["crawl", "-d", "-", ...flags], { stdin: closed.target, env: { http_proxy: proxy.url } });
  for (const { stderr } of await Promise.all([run("-o", "-"), run("-o", closed.url)])) {
    assert.match(stderr, /refused.*; http_proxy is set, but a proxy is used only with --proxy/);
  }
  assert.deepEqual(proxy.asked, []);
  const dump = JSON.parse((await run("-o", "-", "--proxy", proxy.url)).stdout);
  assert.deepEqual([gists(dump), dump.topology], [["OLSR"], undefined]);
});

Deno.test("a Babel mesh is listed, crawled in shards and resumed, and gets the same links each way", async () => {
  using dir = scratch();
  const run = (...flags) =>
    spider(["crawl", "-o", "http://192.0.2.130", "--replay", `${FIXTURES}/nodes`, ...flags]);
  const [listed] = await Promise.all([
    run("--dry-run"),
    run("-d", dir.file("whole"), "--names", dir.file("hosts", "192.0.2.131 mill\n")),
    ...["1/2", "2/2"].map((shard) => run("--shard", shard, "-d", dir.file(shard[0]))),
  ]);
  const { topology, nodes, names } = dir.json("whole");
  assert.deepEqual(listed.stdout.trim().split("\n"), Object.keys(nodes));
  assert.deepEqual([topology.links.length > 0, names["192.0.2.131"].hostname], [true, "mill"]);

  const lines = [{ format: "olsr-spider-journal", version: 1 }, {
    address: "192.0.2.131",
    record: nodes["192.0.2.131"],
  }];
  dir.file("resumed.journal", lines.map((line) => `${JSON.stringify(line)}\n`).join(""));
  const [merged, resumed] = await Promise.all([
    spider(["parse", "-r", dir.file("1"), "-r", dir.file("2"), "-o", "-"]),
    run("--resume", "-d", dir.file("resumed")),
  ]);
  assert.match(resumed.stderr, /resuming: 1 done already/);
  assert.deepEqual([JSON.parse(merged.stdout).topology, dir.json("resumed").topology], [topology, topology]);
});

Deno.test("a crawl into its own input is merged into it", async () => {
  using dir = scratch();
  const all = dir.file("all.json");
  await spider(["crawl", ...DEMO, "-d", all]);
  const before = gists(dir.json("all.json"));
  const { stderr } = await spider([
    "crawl",
    "-o",
    all,
    "-d",
    all,
    "--replay",
    `${FIXTURES}/nodes/httpinfo-0.6.3`,
  ]);
  assert.match(stderr, /merged into it[^]*: 1 read/);
  assert.deepEqual(gists(dir.json("all.json")), before);
});
