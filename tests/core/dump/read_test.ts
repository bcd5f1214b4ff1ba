import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import fc from "fast-check";
import { Journal } from "../../../core/dump/journal.ts";
import { parseDump, readDump } from "../../../core/dump/read.ts";
import { encodeDump } from "../../../core/dump/write.ts";
import { partsOf } from "../../../core/system/files.ts";
import { unpack } from "../../../core/system/input.ts";
import { dump, SEEDED } from "../../helpers/arbitraries.ts";
import { FIXTURES, scratch } from "../../helpers/command.ts";
import { SAVED_FORMS } from "../../helpers/saved.ts";

const SAMPLE = Deno.readTextFileSync(`${FIXTURES}/released/dump-1.json`);
const encoded = (...args) =>
  Buffer.concat(Array.from(partsOf(encodeDump(...args)), (part) => Buffer.from(part)));
const parse = (text: string) => parseDump(Buffer.from(text));

for (const name of ["a.json", "a.json.gz", "a.pkl.gz"]) {
  Deno.test(`any dump comes back from ${name} as it was`, () => {
    fc.assert(
      fc.property(
        dump,
        (before) => assert.deepEqual(parseDump(unpack(encoded(before, name), 1 << 24)), before),
      ),
      SEEDED,
    );
  });
}

Deno.test("the name says what is written", () => {
  const form = (name: string, preferPickle = false) => {
    const bytes = encoded({ nodes: new Map() }, name, { preferPickle });
    return (bytes[0] === 0x1f ? "gzip " : "") + (unpack(bytes, 1024)[0] === 0x7b ? "json" : "pickle");
  };
  assert.deepEqual(["a", "a.gz", "a.dump", "a.PICKLE.gz"].map((name) => form(name)), [
    "json",
    "gzip json",
    "pickle",
    "gzip pickle",
  ]);
  assert.deepEqual(["a", "a.gz", "a.json.gz"].map((name) => form(name, true)), [
    "pickle",
    "gzip pickle",
    "gzip json",
  ]);
});

Deno.test("the released dump and journal of version 1 open whole", async () => {
  const { topology, nodes } = JSON.parse(SAMPLE);
  for (const name of ["dump-1.json", "dump-1.json.journal"]) {
    assert.deepEqual(await readDump(`${FIXTURES}/released/${name}`), {
      topology,
      nodes: new Map(Object.entries(nodes)),
    });
  }
});

Deno.test("a dump is the same however it was saved", () => {
  for (const [form, save] of Object.entries(SAVED_FORMS)) {
    assert.deepEqual(parseDump(save(SAMPLE)), parse(SAMPLE), form);
  }
});

Deno.test("fields of a later release, and odd keys, pass through", () => {
  const record = '{"status":"ok","time":"2026-12-20 06:30:00+01:30","firmware":{"type":"Acme"},"uptime":5}';
  const again = parseDump(
    encoded(parse(`{"format":"olsr-spider","version":1,"nodes":{"__proto__":${record}}}`), "a"),
  );
  assert.deepEqual([...again.nodes], [["__proto__", {
    ...JSON.parse(record),
    time: "2026-12-20T05:00:00Z",
    interfaces: [],
  }]]);
});

Deno.test("what is no dump of ours is refused with the cause", () => {
  assert.throws(() => parse(""), /it is empty/);
  assert.throws(() => parse("Table: Topology\n"), /neither a JSON dump nor a pickle/);
  assert.throws(() => parse('{"nodes": {}}'), /not a dump/);
  assert.throws(() => parse(SAMPLE.slice(0, 900)), /damaged or cut off/);
  assert.throws(
    () => parse(SAMPLE.replace('"version": 1', '"version": 2')),
    /format version 2.*newer olsr-spider/,
  );
  assert.throws(
    () => parse(SAMPLE.replace('"mtu": 1500', '"mtu": "big"')),
    /node 192\.0\.2\.\d+: interfaces\.0\.mtu should be number/,
  );
  const deep = `"later": ${"[".repeat(20_000)}${"]".repeat(20_000)}, "status"`;
  assert.throws(() => parse(SAMPLE.replace('"status"', deep)), /nested more than 32 deep/);
  for (const time of ["yesterday", "2026-13-01T00:00:00Z", "9999-12-31T23:59:59-01:00"]) {
    assert.throws(() => parse(SAMPLE.replace("2026-12-19T05:00:00Z", time)), /time should be a time like/);
  }
  assert.throws(() => parseDump(Buffer.from(SAMPLE, "latin1")), /line \d+ is not UTF-8/);
});

Deno.test("a journal that is torn anywhere gives every whole line, unharmed", () => {
  using dir = scratch();
  const entry = (
    address: string,
  ) => [address, {
    status: "error",
    time: "2026-12-20T05:00:00Z",
    error: { kind: "http", message: "größer" },
  }];
  const journal = new Journal(dir.file("j"), { nodes: new Map([entry("192.0.2.1")]) });
  const whole = Deno.statSync(journal.path).size;
  journal.append(...entry("192.0.2.2"));
  journal.close();
  const bytes = Deno.readFileSync(journal.path);
  for (let end = whole + 1; end < bytes.length - 1; end++) {
    const warnings = [];
    const { nodes } = parseDump(bytes.subarray(0, end), { warn: (message) => warnings.push(message) });
    assert.deepEqual([[...nodes], warnings], [[entry("192.0.2.1")], [
      "line 3 is cut off, and was passed over",
    ]]);
  }
  assert.equal(parseDump(bytes).nodes.size, 2);
});

Deno.test("a large file is refused by its first bytes, or by its size", async () => {
  using dir = scratch();
  const cases = [
    ["\x7fELF", /neither a JSON dump nor a pickle/],
    ['{"format":"olsr-spider",', /goes on with binary data/],
    ['{"format":"olsr-spider",'.padEnd(20_000), /larger than the limit of 512 MiB/],
  ];
  for (const [start, cause] of cases) {
    Deno.truncateSync(dir.file("sparse", start), 600 << 20);
    await assert.rejects(readDump(dir.file("sparse")), cause);
  }
});
