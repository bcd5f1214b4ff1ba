import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import fc from "fast-check";
import { isPickle, writePickle } from "../../../../core/dump/pickle/mod.ts";
import { checkRecord } from "../../../../core/dump/schema.ts";
import { SpiderError } from "../../../../core/model/errors.ts";
import type { Dump, ErrorKind, NodeRecord } from "../../../../core/model/types.ts";
import { bytesOf, dumpOf, FILE_TIME, fixture, read, RELEASED, testWithPython } from "./samples.ts";

const PYTHON_2 = fixture("ff-spider-python2-protocol0.dump");
const NEWEST = "2018-10-13T05:00:30Z";

function failure(kind: ErrorKind, message: string, time = NEWEST): NodeRecord {
  return { status: "error", time, error: { kind, message } };
}

/** What `dumps.py sample` holds. The two Pythons differ in the name of an error. */
function sample(systemError: string): Dump {
  const { nodes } = dumpOf({
    "192.0.2.1": {
      status: "ok",
      time: "2018-10-13T05:00:00Z",
      firmware: { type: "Backfire", version: "Backfire 10.03", name: "OpenWrt 10.03", year: 2010 },
      interfaces: [{
        name: "wlan0",
        index: 0,
        mtu: 1500,
        wireless: true,
        addresses: [{ ip: "192.0.2.1", prefix: 24, broadcast: "192.0.2.255" }, { ip: "2001:db8::1" }],
        wlan: {
          ssid: "Grüße \\u0041 📡",
          mode: "Ad_Hoc",
          channel: 4,
          bssid: "02:ca:ff:ee:ba:be",
          signal: -61,
          noise: -95,
        },
      }],
    },
    "192.0.2.2": {
      status: "ok",
      time: NEWEST,
      firmware: { type: "Freifunk", version: "v1.7.4 'Süd'", name: "Freifunk Firmware 1.7", year: 2012 },
      interfaces: [{
        name: "eth1",
        index: 3,
        mac: "02:00:00:aa:bb:02",
        mtu: 1500,
        linkType: "ether",
        linkBroadcast: "ff:ff:ff:ff:ff:ff",
        qdisc: "noqueue",
        qlen: 1000,
        wireless: true,
        addresses: [
          { ip: "192.0.2.2", prefix: 24, broadcast: "192.0.2.255", scope: "global" },
          { ip: "fe80::2", prefix: 64, scope: "link" },
        ],
        wlan: { ssid: "Café" },
      }],
    },
    "192.0.2.3": {
      status: "ok",
      time: FILE_TIME,
      firmware: { type: "Freifunk", name: "Freifunk Firmware" },
      interfaces: [{
        name: "br0",
        index: 0,
        wireless: false,
        addresses: [{ ip: "192.0.2.3", prefix: 29, scope: "global" }],
      }],
    },
    "192.0.2.11": failure("timeout", "SIGALRM"),
    "192.0.2.12": failure("unreachable", "ConnectionError: MaxRetryError"),
    "192.0.2.13": failure("unreachable", `${systemError}: Broken pipe`),
    "192.0.2.14": failure("unknown-firmware", "Unknown Web Frontend"),
    "192.0.2.15": failure("login-required", "Invalid Status: 401/Unauthorized"),
    "192.0.2.16": failure("http", "Invalid Status: 500/Error"),
    "192.0.2.17": failure("parse", "Parse_Error: No interface config found"),
  });
  return { nodes, byFfSpider: true };
}

/** An object in protocol 0; `attributes` are pickled already. */
function object(name: string, attributes: Record<string, string>): string {
  return `(i__main__\n${name}\n${dict(attributes)}b`;
}

function dict(entries: Record<string, string>): string {
  return `(d${Object.entries(entries).map(([key, value]) => `V${key}\n${value}s`).join("")}`;
}

function guess(type: string, interfaces: Record<string, string>): string {
  return object("Guess", { type: `V${type}\n`, rqinfo: dict({ interfaces: dict(interfaces) }) });
}

function withAddresses(family: string, ips: string[]): string {
  const inets = ips.map((ip) => object("Inet", { ip: `V${ip}\n` })).join("");
  return object("Interface", { mtu: "I1400\n", [family]: `(${inets}l` });
}

function onlyRouter(value: string) {
  const record = read(`${dict({ "192.0.2.1": value })}.`).nodes.get("192.0.2.1");
  assert.ok(record?.status === "ok");
  return record;
}

Deno.test("a dump of Python 2 gives normalised records, in every layout", () => {
  assert.deepEqual(read(PYTHON_2), sample("IOError"));
});

testWithPython("every protocol gives the same records", (python) => {
  for (const protocol of python.protocols) {
    const bytes = python.run(["sample", protocol]);
    assert.ok(isPickle(bytes), `protocol ${protocol}`);
    // Up to protocol 2, Python 3 writes the names that Python 2 knows.
    const name = python.name === "python2" ? "IOError" : protocol > 2 ? "BrokenPipeError" : "OSError";
    assert.deepEqual(read(bytes), sample(name), `protocol ${protocol}`);
  }
});

testWithPython("strings that drag whole pages along are read as their text", (python) => {
  const { nodes } = read(python.run(["large", 0, 20]));
  assert.equal(nodes.size, 20);
  for (const [address, record] of nodes) {
    assert.equal(record.status === "ok" && record.interfaces[0]?.addresses[0]?.ip, address);
  }
});

Deno.test("olsrd's payload size becomes the link's MTU only for the types that stored it", () => {
  const mtu = (type: string, iface: string) => onlyRouter(guess(type, { eth0: iface })).interfaces[0]?.mtu;
  const ipv4 = withAddresses("inet4", ["192.0.2.1"]);
  assert.deepEqual(
    ["OLSR", "Backfire", "OpenWRT", "Freifunk", "Router_OS"].map((type) => mtu(type, ipv4)),
    [1428, 1428, 1428, 1400, 1400],
  );
  assert.equal(mtu("Backfire", withAddresses("inet6", ["2001:db8::1"])), 1462);
});

Deno.test("a misread address or interface costs only itself", () => {
  const { interfaces, warnings } = onlyRouter(guess("Freifunk", {
    eth0: withAddresses("inet4", ["n/a", "192.0.2.1"]),
    "": "N",
  }));
  assert.deepEqual(interfaces, [{ name: "eth0", mtu: 1400, addresses: [{ ip: "192.0.2.1" }] }]);
  assert.deepEqual(warnings, [
    'the pickle has "n/a" as an address of eth0',
    "the pickle has an interface without a name",
  ]);
});

Deno.test("an odd node costs only itself", () => {
  const { nodes } = read(
    `${dict({ "2001:DB8:0::1": guess("OLSR", {}), "192.0.2.2": "I7\n", "192.0.2.3": object("Guess", {}) })}N${
      guess("OLSR", {})
    }s.`,
  );
  assert.deepEqual(
    Array.from(nodes, ([address, record]) => [address, record.status === "ok" || record.error.kind]),
    [
      ["2001:db8::1", true],
      ["192.0.2.2", "parse"],
      ["192.0.2.3", "parse"],
      ["entry-4", true],
    ],
  );
});

Deno.test("errors get the file's time when no router has one", () => {
  assert.deepEqual(
    read(`${dict({ "192.0.2.1": "(VTimeout_Error\nNt" })}.`),
    { ...dumpOf({ "192.0.2.1": failure("timeout", "Timeout_Error", FILE_TIME) }), byFfSpider: true },
  );
});

Deno.test("an impossible date gives way to the file's time", () => {
  const time = "cdatetime\ndatetime\n(S'\\x07\\xe2\\x02\\x1f\\x00\\x00\\x00\\x00\\x00\\x00'\ntR";
  assert.equal(onlyRouter(object("Guess", { type: "VOLSR\n", time })).time, FILE_TIME);
});

Deno.test("the dump of a crawl without nodes is empty", () => {
  for (const pickle of ["(dp0\n.", "}q\0.", "\x80\x04}\x94."]) {
    assert.ok(isPickle(bytesOf(pickle)));
    assert.deepEqual(read(pickle), { nodes: new Map() });
  }
});

Deno.test("other files are not taken for pickles", () => {
  const texts = [
    "",
    "{}",
    "[]",
    "Table: Links\n",
    "(draft)\n",
    "cat dump\n{",
    "HTTP/1.0 200 OK\r\n",
    "\ufeff{",
    "€",
  ];
  for (const text of texts) assert.ok(!isPickle(Buffer.from(text)), text);
});

Deno.test("a pickle of something else is refused as that", () => {
  for (const pickle of ["(lp0\nI1\na.", "(dp0\nVa\nI1\ns.", "cos\ngetcwd\n(tR.", "\x80\x02K\x01."]) {
    assert.ok(isPickle(bytesOf(pickle)), pickle);
    assert.throws(() => read(pickle), /not a dump of ff-spider/);
  }
});

Deno.test("a pickle that is cut off anywhere says so", () => {
  for (const bytes of [PYTHON_2, writePickle(RELEASED)]) {
    for (let size = 0; size < bytes.length; size++) {
      assert.throws(() => read(bytes.subarray(0, size)), /cut off/);
    }
  }
});

Deno.test("a pickle whose line ends became CRLF is read as before", () => {
  for (const bytes of [PYTHON_2, writePickle(RELEASED)]) {
    const converted = bytesOf(Buffer.from(bytes).toString("latin1").replaceAll("\n", "\r\n"));
    assert.ok(isPickle(converted));
    assert.deepEqual(read(converted), read(bytes));
  }
});

Deno.test("references that multiply the work are refused", () => {
  const many = (count: number, item: (index: number) => string) =>
    Array.from({ length: count }, (_, n) => item(n)).join("");
  const inets = `${object("Inet4", { ip: "V192.0.2.1\n" })}p1\n0(${many(1000, () => "g1\n")}l`;
  const iface = `${object("Interface", { inet4: inets })}p2\n0`;
  const interfaces = `(${many(1000, (n) => `V${n}\ng2\n`)}d`;
  const shared = `${iface}${object("Guess", { type: "VOLSR\n", interfaces })}p3\n0`;
  assert.throws(() => read(`${shared}(${many(1000, (n) => `V${n}\ng3\n`)}d.`), /repeats its content/);

  const error = `(VERROR\nV${"x".repeat(100_000)}\ntp1\n0`;
  assert.throws(() => read(`${error}(${many(10_000, (n) => `V${n}\ng1\n`)}d.`), /repeats its content/);
});

function assertSurvivesMutations(original: Uint8Array): void {
  const edit = fc.record({
    at: fc.nat(original.length - 1),
    removed: fc.constantFrom(0, 1, 1, 1, 2, 40),
    added: fc.uint8Array({ maxLength: 2 }),
  });
  fc.assert(
    fc.property(fc.array(fc.noBias(edit), { minLength: 1, maxLength: 3 }), (edits) => {
      const bytes = edits.reduce<Uint8Array>(
        (bytes, { at, removed, added }) =>
          Buffer.concat([bytes.subarray(0, at), added, bytes.subarray(at + removed)]),
        original,
      );
      let dump: Dump;
      try {
        dump = read(bytes);
      } catch (error) {
        return assert.ok(error instanceof SpiderError, String(error));
      }
      for (const [address, record] of dump.nodes) checkRecord(address, record);
      assert.deepEqual(read(writePickle(dump)).nodes, dump.nodes);
    }),
    { seed: 3, numRuns: Number(Deno.env.get("FUZZ_RUNS") ?? 400) },
  );
}

Deno.test("a mutated pickle gives valid records or one of our errors", () => {
  assertSurvivesMutations(PYTHON_2);
  assertSurvivesMutations(writePickle(RELEASED));
});

testWithPython(
  "a mutated pickle of the highest protocol gives valid records or one of our errors",
  (python) => {
    assertSurvivesMutations(python.run(["sample", -1]));
  },
);
