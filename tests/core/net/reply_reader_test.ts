import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { deflateRawSync, deflateSync, gzipSync } from "node:zlib";
import { decodeBody } from "../../../core/net/page.ts";
import { parseReply, ReplyReader } from "../../../core/net/reply_reader.ts";

const LIMIT = 1024;
const bytes = (...parts) => Buffer.concat(parts.map((part) => Buffer.from(part, "latin1")));
const ok = (headers: string, body) => bytes(`HTTP/1.1 200 OK\r\n${headers}\r\n\r\n`, body);

const REPLIES: Record<string, [Buffer, number, string]> = {
  "a plain reply": [ok("Content-Length: 4", "page"), 200, "page"],
  "no header at all": [bytes('{"a": 1}\n\n{}'), 200, '{"a": 1}\n\n{}'],
  "no header, and a start like one": [bytes("HTTP is off\n"), 200, "HTTP is off\n"],
  "bare line feeds": [bytes("HTTP/1.0 404 Gone\nA: b\n\npage"), 404, "page"],
  "a script's error among the headers": [ok("sh: wl: not found\r\n/bin/x failed", "page"), 200, "page"],
  "no empty line before the page": [bytes("HTTP/1.0 200 OK\nA: b\n<html>\n\npage"), 200, "<html>\n\npage"],
  "nothing after the headers": [bytes("HTTP/1.0 302 Found\r\nLocation: /a\r\n"), 302, ""],
  "less than the length": [ok("Content-Length: 400", "page"), 200, "page"],
  "more than the length": [ok("Content-Length: 4   ", "page, junk"), 200, "page"],
  "an interim reply": [bytes("\r\nHTTP/1.1 100 Continue\r\n\r\n", ok("A: b", "page")), 200, "page"],
  "chunks": [ok("Transfer-Encoding: chunked", "2;x=y\r\npa\r\n02\r\nge\r\n0\r\nT: v\r\n\r\n"), 200, "page"],
  "chunks that are cut off": [ok("Transfer-Encoding: chunked", "2\r\npa\r\nff\r\nge"), 200, "page"],
  "chunks in name only": [ok("Transfer-Encoding: chunked", "<p>page\n"), 200, "<p>page\n"],
  "gzip": [ok("Content-Encoding: gzip", gzipSync("page")), 200, "page"],
  "gzip and a line break": [ok("Content-Encoding: gzip", bytes(gzipSync("page"), "\r\n")), 200, "page"],
  "gzip in name only": [ok("Content-Encoding: gzip", "page"), 200, "page"],
  "deflate": [ok("Content-Encoding: deflate", deflateSync("page")), 200, "page"],
  "bare deflate": [ok("Content-Encoding: deflate", deflateRawSync("page")), 200, "page"],
};

for (const [name, [sent, status, body]] of Object.entries(REPLIES)) {
  Deno.test(`a reply with ${name} is read, whole or byte by byte`, () => {
    const reader = new ReplyReader(LIMIT);
    for (const byte of sent) reader.push(Uint8Array.of(byte));
    for (const reply of [reader.finish(), parseReply(sent, LIMIT)]) {
      assert.deepEqual([reply.status, decodeBody(reply)], [status, body]);
    }
  });
}

Deno.test("a reply knows when it is whole", () => {
  const isComplete = (sent: Buffer) => {
    const reader = new ReplyReader(LIMIT);
    reader.push(sent);
    return reader.isComplete;
  };
  const chunked = "Transfer-Encoding: chunked";
  assert.ok(isComplete(ok(chunked, "1\r\na\r\n0000\r\nTrailer: x\r\n\r\n")));
  assert.deepEqual([ok("Content-Length: 1", "a"), ok(chunked, "1\r\na\r\n0\r\n\r\n")].map(isComplete), [
    true,
    true,
  ]);
  assert.deepEqual(
    [ok("Content-Length: 2", "a"), ok(chunked, "1\r\na\r\n"), ok("A: b", "a")].map(isComplete),
    [false, false, false],
  );
});

Deno.test("a reply without a length survives a reset only if it has visibly ended", () => {
  const survives = (body: string) => {
    const reader = new ReplyReader(LIMIT);
    reader.push(ok("A: b", body));
    return reader.survivesReset;
  };
  assert.deepEqual(["<html></HTML>\n", "Table: MID\nIP\n\n", '{"a": 1}\n'].map(survives), [true, true, true]);
  assert.deepEqual(["", "<html><body>\n\n", "Table: MID\nIP\n", '{"a": 1'].map(survives), [
    false,
    false,
    false,
    false,
  ]);
});

Deno.test("a reply that ends before it said it would is marked", () => {
  const marked = Object.keys(REPLIES).filter((name) => parseReply(REPLIES[name][0], LIMIT).truncated);
  assert.deepEqual(marked, ["less than the length", "chunks that are cut off"]);
});

Deno.test("the limits hold for headers, bodies and what they unpack to", () => {
  assert.equal(parseReply(ok("A: b", "x".repeat(LIMIT)), LIMIT).body.length, LIMIT);
  assert.throws(() => parseReply(ok("A: b", "x".repeat(LIMIT + 1)), LIMIT), /larger than the limit of 1 KiB/);
  assert.throws(() => parseReply(ok("Content-Encoding: gzip", gzipSync("x".repeat(LIMIT + 1))), LIMIT), {
    kind: "too-large",
  });
  assert.throws(
    () => parseReply(ok("A: b\r\n".repeat(11_000), ""), LIMIT),
    /headers are larger than the limit of 64 KiB/,
  );
});

Deno.test("a page is decoded by header, meta tag or content", () => {
  const text = (type: string, body) =>
    decodeBody(parseReply(ok(`Content-Type: text/html${type}`, body), LIMIT));
  assert.equal(text("; charset=ISO-8859-2", "\xb9"), "š");
  assert.equal(text("", '<META CONTENT="text/html; charset=iso-8859-1">\xe4\x80').slice(-2), "ä€");
  assert.equal(text("", "<meta charset=iso-8559-1>\xe4").at(-1), "ä");
  assert.equal(text("", Buffer.from("ä")), "ä");
  assert.equal(text("; charset=utf-8", "\xe4"), "ä");
  assert.equal(text("; charset=latin1", Buffer.from("\ufeffä")), "ä");
});
