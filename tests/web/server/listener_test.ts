import assert from "node:assert/strict";
import { text } from "node:stream/consumers";
import { gunzipSync } from "node:zlib";
import { listen } from "../../../web/server/listener.ts";
import { prepare } from "../../../web/server/reply.ts";
import { ask, closing, LOOPBACK, say, WITH_SOCKETS } from "./client.ts";

const BODY = "a mesh\n".repeat(500);
const plain = () => prepare({ type: "text/plain", text: BODY });
const start = async (options = {}, answer = plain) =>
  closing(await listen({ ...LOOPBACK, ...options }, answer));

Deno.test("a reply is compressed for those who take that, and HEAD has no body", WITH_SOCKETS, async () => {
  await using server = await start();
  const zipped = await ask(server.url, { headers: { "Accept-Encoding": "br, gzip;q=0.5" } });
  assert.equal(zipped.headers["content-encoding"], "gzip");
  assert.equal(gunzipSync(zipped.bytes).toString(), BODY);
  assert.equal((await ask(server.url, { headers: { "Accept-Encoding": "gzip;q=0" } })).text, BODY);
  const head = await ask(server.url, { method: "HEAD" });
  assert.deepEqual([head.status, head.headers["content-length"], head.text], [200, "3500", ""]);
});

Deno.test("a reader who has the reply gets 304", WITH_SOCKETS, async () => {
  await using server = await start();
  const { etag } = (await ask(server.url)).headers;
  const statusFor = async (tags: string) =>
    (await ask(server.url, { headers: { "If-None-Match": tags } })).status;
  assert.deepEqual([await statusFor(`"old", ${etag}`), await statusFor('"old"')], [304, 200]);
});

Deno.test("on loopback, only a name of this machine is answered", WITH_SOCKETS, async () => {
  await using server = await start();
  assert.ok(server.isLoopback);
  const statuses = {
    "localhost:8080": 200,
    "LOCALHOST.": 200,
    "mesh.localhost": 200,
    "[::1]:8080": 200,
    "127.0.0.2": 200,
    "example.org": 403,
    "localhost.example.org": 403,
    "127.0.0.1.example.org:8080": 403,
    "192.0.2.1": 403,
  };
  for (const [Host, status] of Object.entries(statuses)) {
    assert.equal((await ask(server.url, { headers: { Host } })).status, status, Host);
  }
});

Deno.test("other methods, bodies, long headers and nonsense are refused", WITH_SOCKETS, async () => {
  await using server = await start();
  const post = await ask(server.url, { method: "POST", body: "x" });
  assert.deepEqual([post.status, post.headers.allow], [405, "GET, HEAD"]);
  const requests = {
    413: "GET / HTTP/1.1\r\nHost: localhost\r\nContent-Length: 999999999\r\n\r\n",
    431: `GET / HTTP/1.1\r\nHost: localhost\r\nCookie: ${"x".repeat(20_000)}\r\n\r\n`,
    400: "GET * HTTP/1.1\r\nHost: localhost\r\n\r\n",
    200: "GET //%zz/\\[ HTTP/1.0\r\n\r\n",
  };
  for (const [status, request] of Object.entries(requests)) {
    assert.match(await text(say(server.url, request)), new RegExp(`^HTTP/1.1 ${status}`));
  }
});

Deno.test("a request that never ends, and one that never starts, are dropped", WITH_SOCKETS, async () => {
  await using server = await start({ limits: { requestTime: 40, replyTime: 400 } });
  const [slow, silent] = await Promise.all([
    text(say(server.url, "GET / HTTP/1.1\r\n")),
    text(say(server.url, "")),
  ]);
  assert.match(slow, /^HTTP\/1.1 408/);
  assert.doesNotMatch(silent, /a mesh/);
});

Deno.test("a reader who stalls holds up neither the others nor the end", WITH_SOCKETS, async () => {
  const large = await prepare({ type: "text/plain", text: "x".repeat(16_000_000) });
  const server = await start({}, ({ pathname }) => pathname === "/large" ? Promise.resolve(large) : plain());
  const stalled = say(server.url, "GET /large HTTP/1.1\r\nHost: localhost\r\n\r\n").pause();
  const replies = await Promise.all(Array.from({ length: 100 }, () => ask(server.url)));
  assert.ok(replies.every(({ text }) => text === BODY));
  await server.close();
  stalled.destroy();
});

Deno.test("a reply that fails is a 500 that gives nothing away, and is told", WITH_SOCKETS, async () => {
  const errors = [];
  const onError = (error) => errors.push(error.message);
  await using server = await start({ onError }, () => Promise.reject(new Error("secret")));
  const { status, text } = await ask(server.url);
  assert.deepEqual([status, text.includes("secret"), errors], [500, false, ["secret"]]);
});

Deno.test("a port that is taken is named, with the way out", WITH_SOCKETS, async () => {
  await using server = await start();
  await assert.rejects(
    start({ port: Number(new URL(server.url).port) }),
    /cannot listen on 127\.0\.0\.1:\d+: another program uses that port; --listen/,
  );
});
