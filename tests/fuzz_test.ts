/** Seeded mutations of the fixtures: each reader gives a result or one of our errors. FUZZ_RUNS sets how many. */
import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { PassThrough } from "node:stream";
import { gzipSync } from "node:zlib";
import fc from "fast-check";
import { readNode } from "../core/crawl/read_node.ts";
import { loadTopology } from "../core/crawl/topology_source.ts";
import { parseDump } from "../core/dump/read.ts";
import { checkRecord, checkTopology } from "../core/dump/schema.ts";
import { SpiderError } from "../core/model/errors.ts";
import { LegacyTlsSocket } from "../core/net/legacy_tls/socket.ts";
import { decodeBody } from "../core/net/page.ts";
import { ReplyReader } from "../core/net/reply_reader.ts";
import { findRecordings } from "../core/recording/format.ts";
import { replayNetwork } from "../core/recording/replay.ts";
import { decodeFile } from "../core/text/decode.ts";
import { readTopology } from "../core/topology/read.ts";
import { FIXTURES } from "./helpers/command.ts";
import { visitOptions } from "./helpers/visits.ts";

const RUNS = { seed: 5, numRuns: Number(Deno.env.get("FUZZ_RUNS") ?? 400) };
const TOKENS = [
  "\n",
  "\r\n\r\n",
  "\t",
  '"',
  "{",
  "}",
  "[]",
  "null",
  "-1",
  "1e999",
  "<",
  "</td>",
  "<tr>",
  "::",
  "/",
  "\0",
  "\xff",
  "__proto__",
];

/** A function that damages bytes in a few places. */
const mutation = fc.array(
  fc.record({
    at: fc.nat(),
    cut: fc.nat(40),
    put: fc.oneof(fc.constantFrom("", ...TOKENS), fc.string({ maxLength: 3 })),
    how: fc.nat(9),
  }),
  { minLength: 1, maxLength: 5 },
).map((edits) => (original: Uint8Array) =>
  edits.reduce((bytes, { at, cut, put, how }) => {
    const start = at % (bytes.length + 1);
    const middle = how === 1 ? bytes.subarray(Math.max(0, start - cut), start) : Buffer.from(put, "latin1");
    const rest = how === 0 ? [] : [bytes.subarray(how < 5 ? start : start + cut)];
    return Buffer.concat([bytes.subarray(0, start), middle, ...rest]);
  }, original)
);

const filesIn = (folder: string) =>
  Array.from(Deno.readDirSync(`${FIXTURES}/${folder}`)).filter(({ isFile }) => isFile).map(({ name }) => name)
    .sort()
    .map((name) => Deno.readFileSync(`${FIXTURES}/${folder}/${name}`));

/** Our errors can wrap any other as their cause; a crash must not hide there. */
function assertOurs(error: unknown) {
  assert.ok(error instanceof SpiderError && error.kind !== "plugin", error);
  if (error.cause) assertOurs(error.cause);
}

function fuzz(samples: Uint8Array[], read: (bytes: Uint8Array) => void) {
  const property = fc.property(fc.nat(samples.length - 1), mutation, (index, mutate) => {
    try {
      read(mutate(samples[index]));
    } catch (error) {
      assertOurs(error);
    }
  });
  fc.assert(property, RUNS);
}

Deno.test("a mutated topology gives one that a dump can hold, or one of our errors", () => {
  fuzz(filesIn("topology"), (bytes) => {
    const { topology } = readTopology(decodeFile(bytes));
    assert.doesNotThrow(() => checkTopology(JSON.parse(JSON.stringify(topology))));
  });
});

Deno.test("a mutated dump or journal gives records or one of our errors", () => {
  fuzz(filesIn("released"), (bytes) => assert.ok(parseDump(bytes).nodes instanceof Map));
});

Deno.test("a mutated HTTP reply gives the same page in any pieces, or one of our errors", () => {
  const head = (field: string) =>
    Buffer.from(`HTTP/1.1 200 OK\r\nContent-Type: text/html; charset=koi8-r\r\n${field}\r\n\r\n`);
  const samples = [
    Buffer.concat([head("Content-Length: 11"), Buffer.from("<html>page\n")]),
    Buffer.concat([head("Transfer-Encoding: chunked"), Buffer.from("6\r\n<html>\r\n4\r\npage\r\n0\r\n\r\n")]),
    Buffer.concat([head("Content-Encoding: gzip"), gzipSync("<html>page")]),
  ];
  fuzz(samples, (bytes) => {
    const [whole, pieces] = [bytes.length, 3].map((size) => {
      const reader = new ReplyReader(4096);
      for (let at = 0; at < bytes.length; at += size) reader.push(bytes.subarray(at, at + size));
      const reply = reader.finish();
      return [reply.status, decodeBody(reply)];
    });
    assert.deepEqual(pieces, whole);
  });
});

Deno.test("a mutated TLS greeting ends the connection, and never opens it", async () => {
  const hello = `020000260303${"07".repeat(32)}00c02f00`;
  const exchange = `0c000045030017${"41"}04${"09".repeat(64)}`;
  const messages = Buffer.from(`${hello}0b000006000003000000${exchange}0e000000`, "hex");
  const greeting = Buffer.concat([Buffer.from([22, 3, 3, 0, messages.length]), messages]);
  const property = fc.asyncProperty(mutation, async (mutate) => {
    const socket = Object.assign(new PassThrough(), { write: () => true });
    const client = new LegacyTlsSocket(socket);
    socket.push(mutate(greeting));
    socket.push(null);
    const outcome = await new Promise((resolve) => {
      for (const event of ["error", "end", "secureConnect", "data"]) client.on(event, () => resolve(event));
    });
    assert.match(outcome, /^(error|end)$/);
  });
  await fc.assert(property, RUNS);
});

const RECORDINGS = findRecordings(`${FIXTURES}/nodes`);

/** A recorded router whose n-th reply is damaged. */
const damagedRouter = fc.tuple(fc.nat(RECORDINGS.length - 1), fc.nat(3), mutation).map(
  ([index, victim, mutate]) => {
    const recording = RECORDINGS[index];
    const network = (host) => {
      const transport = replayNetwork([recording])(host);
      let count = 0;
      return async (...args) => {
        const reply = await transport(...args);
        return count++ === victim ? { ...reply, body: mutate(reply.body) } : reply;
      };
    };
    return { address: recording.address, network };
  },
);

Deno.test("a router with a mutated page gives a valid record, and no plugin crashes", async () => {
  const property = fc.asyncProperty(damagedRouter, fc.boolean(), async ({ address, network }, thorough) => {
    const record = checkRecord(
      address,
      await readNode({ address }, visitOptions({ network, thorough, olsrPorts: true })),
    );
    assert.notEqual(record.error?.kind, "plugin", record.error?.message);
    assert.doesNotMatch(String(record.warnings), /Cannot read|is not a function|is not iterable|^plugin /);
  });
  await fc.assert(property, RUNS);
});

Deno.test("a router with a mutated page gives a topology or one of our errors", async () => {
  const property = fc.asyncProperty(damagedRouter, async ({ address, network }) => {
    await loadTopology([`http://${address}`], visitOptions({ network, olsrPorts: true })).catch(assertOurs);
  });
  await fc.assert(property, RUNS);
});
