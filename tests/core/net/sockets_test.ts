import assert from "node:assert/strict";
import { gzipSync } from "node:zlib";
import { Visit } from "../../../core/crawl/visit.ts";
import { NodeError } from "../../../core/model/errors.ts";
import { Deadline } from "../../../core/net/deadline.ts";
import { pacer, patience, socketNetwork } from "../../../core/net/sockets.ts";
import { FAULTS, redirect, reply, serve, site } from "../../helpers/routers.ts";
import { visitOptions } from "../../helpers/visits.ts";

const withNode = (host, use, changes = {}) =>
  Visit.run(host, { ...visitOptions(changes), work: ({ node }) => use(node) });
const paths = (host) => host.asked.map(({ path }) => path);
const once = (fault) => {
  let failed = false;
  return (request, socket) => failed ? reply("second") : (failed = true, fault(request, socket));
};
const start = (node) => node.get("/");

Deno.test("requests go one at a time, each only once, and fit olsrd's 128 bytes", async () => {
  await using mesh = await serve([site({ "/a": "A", "/b": "B" })], { latency: 5 });
  const [host] = mesh.hosts;
  const pages = await withNode(
    host,
    (node) => Promise.all(["/a", "/b", "/a", "/none"].map((path) => node.get(path))),
  );
  assert.deepEqual(pages.map(({ status, text }) => status === 200 ? text : status), ["A", "B", "A", 404]);
  assert.deepEqual(paths(host), ["/a", "/b", "/none"]);
  assert.equal(mesh.stats.peakPerHost, 1);
  assert.ok(host.asked.every(({ text }) => text.length < 128));
});

Deno.test("a redirect is followed on the same host, with its lone question mark, unless it is to be shown", async () => {
  await using mesh = await serve([site({ "/": redirect("a/b?"), "/a/b?": "there" })]);
  const [shown, followed] = await withNode(
    mesh.hosts[0],
    async (node) => [await node.get("/", { follow: false }), await node.get("/")],
  );
  assert.deepEqual([shown.status, shown.headers.get("Location")], [302, "a/b?"]);
  assert.deepEqual([followed.text, followed.url], ["there", `${mesh.hosts[0].url}/a/b?`]);
});

Deno.test("neither a redirect nor a plugin reaches another host, or olsrd's ports unasked", async () => {
  await using mesh = await serve([() => redirect(`${mesh.hosts[1].url}/`), site({ "/": "bystander" })]);
  const [host, bystander] = mesh.hosts;
  await withNode(host, async (node) => {
    for (const path of ["/", bystander.url, `//${bystander.target}/`, "file:///etc/hosts"]) {
      await assert.rejects(node.get(path), { kind: "http", message: /not a page of this host/ });
    }
    await assert.rejects(node.get("/", { port: 2006 }), /only with --olsr-ports/);
    await assert.rejects(node.get("/", { headers: { a: "b\r\nc: d" } }), /not a valid header/);
  });
  assert.deepEqual(bystander.asked, []);
});

Deno.test("five redirects are followed, and no sixth", async () => {
  await using mesh = await serve([FAULTS.loop]);
  await assert.rejects(withNode(mesh.hosts[0], (node) => node.get("/")), /redirects more than 5 times/);
  assert.equal(mesh.stats.requests, 6);
});

Deno.test("a POST stays one after 307, and becomes a GET after 302", async () => {
  await using mesh = await serve([site({ "/a": redirect("/b", 307), "/b": redirect("/c"), "/c": "done" })]);
  await withNode(mesh.hosts[0], (node) => node.post("/a", { name: "ä" }));
  assert.deepEqual(mesh.hosts[0].asked.map(({ method, body }) => [method, body.length]), [["POST", 13], [
    "POST",
    13,
  ], ["GET", 0]]);
});

Deno.test("a reset or an empty reply is tried again, as often as allowed", async () => {
  await using mesh = await serve([once(FAULTS.reset), once(FAULTS.empty), FAULTS.empty]);
  for (const host of mesh.hosts.slice(0, 2)) {
    assert.equal((await withNode(host, (node) => node.get("/"))).text, "second");
  }
  const network = socketNetwork({ connectTimeout: 30, retries: 3 });
  await assert.rejects(withNode(mesh.hosts[2], (node) => node.get("/"), { network }), {
    kind: "unreachable",
  });
  assert.equal(mesh.hosts[2].asked.length, 4);
});

Deno.test("a whole reply is taken although the router keeps the connection open", async () => {
  await using mesh = await serve([(_, socket) => void socket.write(reply("page"))]);
  assert.equal((await withNode(mesh.hosts[0], (node) => node.get("/"))).text, "page");
});

Deno.test("large pages arrive whole, also when they have to wait for room", async () => {
  const body = "0123456789".repeat(300_000);
  await using mesh = await serve(Array(7).fill(site({ "/": body })));
  const network = socketNetwork({ connectTimeout: 30, retries: 0 });
  const isWhole = async (node) => (await node.get("/")).text === body;
  assert.deepEqual(
    await Promise.all(mesh.hosts.map((host) => withNode(host, isWhole, { network }))),
    Array(7).fill(true),
  );
});

Deno.test("the pacer spaces requests evenly, and saves nothing up", () => {
  let now = 0;
  const book = pacer(4, () => now);
  assert.deepEqual([book(), book(), book()], [0, 250, 500]);
  now = 10_000;
  assert.deepEqual([book(), book()], [0, 250]);
});

Deno.test("waiting for the rate limit does not use up a node's time", async () => {
  const deadline = new Deadline(0.001);
  await deadline.excuse(new Promise((resolve) => setTimeout(resolve, 20)));
  assert.equal(deadline.signal.aborted, false);
  await new Promise((resolve) => deadline.signal.addEventListener("abort", resolve));
  assert.equal(deadline.signal.reason.kind, "timeout");
});

Deno.test("status 408 is tried again, and is the reply when it stays", async () => {
  const late = () => reply("", { status: 408 });
  await using mesh = await serve([once(late), late]);
  assert.equal((await withNode(mesh.hosts[0], start)).text, "second");
  assert.deepEqual([(await withNode(mesh.hosts[1], start)).status, mesh.hosts[1].asked.length], [408, 2]);
});

Deno.test("olsrd's 408 without a header is tried again, also when a script passes it on", async () => {
  const text = "error: 408 Request Timeout\n";
  const json = '{"pid": 7,"systemTime": 9,"configurationChecksum": "a1","error": "408 Request Timeout"}\n';
  for (const late of [text, json, reply(text)]) {
    const answer = (_, socket) => void socket.end(late);
    await using mesh = await serve([once(answer), answer]);
    assert.equal((await withNode(mesh.hosts[0], start)).text, "second");
    assert.equal((await withNode(mesh.hosts[1], start)).status, 408);
  }
});

Deno.test("a page that only quotes olsrd's 408 is a page", async () => {
  await using mesh = await serve([() => reply("log\nerror: 408 Request Timeout\n")]);
  assert.deepEqual([(await withNode(mesh.hosts[0], start)).status, mesh.hosts[0].asked.length], [200, 1]);
});

Deno.test("a transfer that stalls is started afresh, and then given up before the deadline", async () => {
  const half = (_, socket) => void socket.write(reply("a whole page").subarray(0, -4));
  await using mesh = await serve([once(half), once(FAULTS.stall), half]);
  const network = (last) =>
    socketNetwork({
      connectTimeout: 30,
      retries: 1,
      patience: (_, { isLast }) => isLast ? { first: 30, next: last } : { first: 0.2, next: 0.02 },
    });
  for (const host of mesh.hosts.slice(0, 2)) {
    assert.equal((await withNode(host, start, { network: network(30) })).text, "second");
  }
  await assert.rejects(withNode(mesh.hosts[2], start, { network: network(0.02) }), {
    kind: "timeout",
    message: /stalled/,
  });
  assert.deepEqual([false, true].map((isLast) => patience(180, { isLast })), [
    { first: 30, next: 15 },
    { first: 60, next: 60 },
  ]);
});

Deno.test("gzip is asked for, unless that would take a request past olsrd's 128 bytes", async () => {
  const packed = reply(gzipSync("page"), { headers: { "content-encoding": "gzip" } });
  await using mesh = await serve([
    ({ text }) => /accept-encoding: gzip/i.test(text) ? packed : reply("plain"),
  ]);
  const texts = await withNode(
    mesh.hosts[0],
    async (node) => [(await node.get("/")).text, (await node.get(`/${"x".repeat(50)}`)).text],
  );
  assert.deepEqual(texts, ["page", "plain"]);
  assert.ok(mesh.hosts[0].asked.every(({ text }) => text.length < 128));
});

Deno.test("connections start from the source address of their family, which must be this machine's", async () => {
  await using mesh = await serve([(_, socket) => reply(socket.remoteAddress)]);
  const from = (...sourceAddresses) =>
    withNode(mesh.hosts[0], start, {
      network: socketNetwork({ connectTimeout: 30, retries: 1, sourceAddresses }),
    });
  assert.equal((await from("::1", "127.0.0.9")).text, "127.0.0.9");
  await assert.rejects(
    from("192.0.2.77"),
    (error) =>
      !(error instanceof NodeError) &&
      /192\.0\.2\.77: it is not an address of this machine/.test(error.message),
  );
});

Deno.test("a gzip stream that ends early is cut short, although no length was promised", async () => {
  const head = new TextEncoder().encode("HTTP/1.0 200 OK\r\nContent-Encoding: gzip\r\n\r\n");
  const packed = gzipSync(Array.from({ length: 500 }, (_, i) => i).join());
  await using mesh = await serve(
    [packed, packed.subarray(0, 300)].map((body) => () => Uint8Array.of(...head, ...body)),
  );
  const work = async (visit) => (await visit.node.get("/"), visit.isPartial);
  assert.deepEqual(
    await Promise.all(mesh.hosts.map((host) => Visit.run(host, { ...visitOptions(), work }))),
    [false, true],
  );
});
