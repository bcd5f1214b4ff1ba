import assert from "node:assert/strict";
import fc from "fast-check";
import { isPickle, writePickle } from "../../../../core/dump/pickle/mod.ts";
import {
  type Dump,
  ERROR_RANKS,
  type ErrorKind,
  type NodeRecord,
  WLAN_MODES,
} from "../../../../core/model/types.ts";
import { dump as crawled } from "../../../helpers/arbitraries.ts";
import {
  dumpOf,
  fixture,
  type Python,
  read,
  RELEASED,
  ROOF,
  router,
  testWithPython,
  TIME,
} from "./samples.ts";

// A JSON dump may hold more than normalised values: any text, any number, a name twice, fields of a later release.
const text = fc.oneof(
  fc.string({ unit: "binary", maxLength: 8 }),
  fc.constantFrom(
    "",
    " ",
    "Unknown",
    "lo",
    "__proto__",
    "\ud800",
    "\ufeff",
    "\\u0041\r\n\0\x1a",
    "é".repeat(300),
  ),
);
const number = fc.oneof(
  fc.integer({ min: -300, max: 70_000 }),
  fc.constantFrom(0.5, 2 ** 31, -(2 ** 40), 1e300),
);
const time = fc.constantFrom(TIME, "0000-01-01T00:00:00Z", "9999-12-31T23:59:59.5Z");
const ip = fc.oneof(fc.ipV4(), fc.constantFrom("10.0.0.1", "2001:db8::1"), text);
const failure = { kind: fc.constantFrom(...Object.keys(ERROR_RANKS) as ErrorKind[]), message: text };

/** Objects with the `required` fields, and any of the `optional` ones. */
function some(
  required: Record<string, fc.Arbitrary<unknown>>,
  optional: Record<string, fc.Arbitrary<unknown>>,
) {
  const later = fc.array(text, { maxLength: 1 });
  return fc.record<Record<string, unknown>>({ ...required, ...optional, later }, {
    requiredKeys: Object.keys(required),
    noNullPrototype: true,
  });
}

const address = some({ ip }, { prefix: number, broadcast: ip, scope: text });
const iface = some({ name: text, addresses: fc.array(address, { maxLength: 3 }) }, {
  index: number,
  up: fc.boolean(),
  mac: text,
  mtu: number,
  qlen: number,
  wireless: fc.boolean(),
  wlan: some({}, { ssid: text, mode: fc.constantFrom(...WLAN_MODES), channel: number, signal: number }),
});
const lastError = some({ ...failure, time }, {});
const record = fc.oneof(
  some({ status: fc.constant("error"), time, error: some(failure, {}) }, { lastError }),
  some({
    status: fc.constant("ok"),
    time,
    firmware: some({ type: fc.oneof(fc.constantFrom("OLSR", "Freifunk"), text) }, { version: text }),
    interfaces: fc.array(iface, { maxLength: 3 }),
  }, { hostname: text, warnings: fc.array(text, { maxLength: 2 }), lastError }),
) as fc.Arbitrary<unknown> as fc.Arbitrary<NodeRecord>;

const dumps: fc.Arbitrary<Dump> = fc.tuple(
  fc.array(fc.tuple(fc.ipV4(), record), { maxLength: 4 }),
  fc.boolean(),
)
  .map(([nodes, mapped]) => ({ ...mapped && { topology: RELEASED.topology }, nodes: new Map(nodes) }));

function throughPython(python: Python, { dump, code = "pass" }: { dump: Dump; code?: string }): Dump {
  return read(python.run(["again", 0, code], writePickle(dump)));
}

Deno.test("a trip through a pickle loses nothing", () => {
  fc.assert(
    fc.property(fc.oneof(crawled as fc.Arbitrary<Dump>, dumps), (dump) => {
      const bytes = writePickle(dump);
      assert.ok(isPickle(bytes));
      assert.deepEqual(read(bytes), dump);
    }),
    { seed: 3, numRuns: 300 },
  );
});

Deno.test("a pickle of the first release is still read without loss", () => {
  assert.deepEqual(read(fixture("olsr-spider-1.dump")), RELEASED);
});

Deno.test("a pickle holds the topology once, however many nodes carry it", () => {
  assert.equal(new TextDecoder().decode(writePickle(RELEASED)).split('"lastHop"').length - 1, 1);
});

testWithPython("nothing is lost when Python loads a pickle and dumps it again", (python) => {
  const records = fc.sample(record, { seed: 3, numRuns: 200 });
  const dump = { ...RELEASED, nodes: new Map(records.map((record, n) => [`192.0.2.${n}`, record])) };
  for (const protocol of python.protocols) {
    assert.deepEqual(read(python.run(["again", protocol], writePickle(dump))), dump, `protocol ${protocol}`);
  }
});

testWithPython("a topology without nodes survives too, in a dict without keys", (python) => {
  const dump = { ...RELEASED, nodes: new Map() };
  assert.deepEqual(throughPython(python, { dump, code: "assert isinstance(dump, dict) and not dump" }), dump);
});

testWithPython(
  "Python finds ff-spider's classes with all their attributes, and a key for each node",
  (python) => {
    const found = JSON.parse(new TextDecoder().decode(python.run(["consume"], writePickle(RELEASED))));
    const bare = { netmask: null, bcast: null, scope: null };
    assert.deepEqual(found, {
      "192.0.2.1": {
        type: "Backfire",
        version: "10.03",
        ip: "192.0.2.1",
        time: "2026-12-20T05:00:00",
        ips: ["192.0.2.1", "192.168.1.1"],
        interfaces: {
          "wlan0": {
            name: "wlan0",
            number: 4,
            mtu: "1500",
            qdisc: "mq",
            qlen: "1000",
            is_wlan: true,
            link: { linktype: "ether", mac: "02:00:00:aa:bb:01", bcast: "ff:ff:ff:ff:ff:ff" },
            inet4: [{ ip: "192.0.2.1", netmask: "24", bcast: "192.0.2.255", scope: "global" }, {
              ...bare,
              ip: "10.0.0.1",
            }],
            inet6: [{ ...bare, ip: "2001:db8::1", netmask: "64", scope: "global" }],
            wlan_info: {
              name: "wlan0",
              ssid: "Grüße 📡",
              mode: null,
              channel: "36",
              bssid: "02:ca:ff:ee:ba:be",
              signal: -61,
              noise: -95,
            },
          },
          "br-lan": {
            name: "br-lan",
            number: 1,
            mtu: null,
            qdisc: null,
            qlen: null,
            is_wlan: null,
            link: null,
            inet4: [{ ...bare, ip: "192.168.1.1", netmask: "24" }],
            inet6: [],
            wlan_info: null,
          },
        },
      },
      "192.0.2.2": ["ValueError", "ValueError", "login-required: it's locked"],
      "192.0.2.3": ["Exception", "Exception", "unreachable: refused"],
      "2001:db8::4": ["Timeout_Error", "Exception", "timeout: no reply"],
    });
  },
);

testWithPython("what a Python script changes counts, and the MTU is not corrected twice", (python) => {
  const code = "g = dump['192.0.2.1']; g.version = 'mended'; del g.interfaces['br-lan']";
  const changed = throughPython(python, { dump: RELEASED, code }).nodes.get("192.0.2.1");
  assert.ok(changed?.status === "ok");
  assert.deepEqual(
    [changed.firmware.version, changed.interfaces.map(({ name, mtu }) => [name, mtu]), changed.hostname],
    ["mended", [["wlan0", 1500]], ROOF.hostname],
  );
});

testWithPython("a damaged record of ours gives way to ff-spider's attributes", (python) => {
  const dump = dumpOf({
    "192.0.2.1": router({
      firmware: { type: "Acme" },
      interfaces: [{ name: "unknown", index: 0, addresses: [] }],
    }),
  });
  const code =
    "assert list(dump['192.0.2.1'].rqinfo['interfaces']) == ['unknown_']\ndump['192.0.2.1'].olsr_spider_record = '{}'";
  assert.deepEqual(
    throughPython(python, { dump, code }),
    dump,
  );
});

testWithPython("after a merge in Python, the newest node's topology is kept", (python) => {
  const dump = {
    ...RELEASED,
    ...dumpOf({ "192.0.2.1": ROOF, "192.0.2.2": router({ time: "2027-01-01T00:00:00Z" }) }),
  };
  const code = `dump['192.0.2.2'].olsr_spider_topology = '{"links": []}'`;
  assert.deepEqual(throughPython(python, { dump, code }).topology, { links: [], aliases: {}, networks: [] });
});

testWithPython("a pickle of a newer format version is refused by name", (python) => {
  const code = "dump['192.0.2.1'].olsr_spider_version = 2";
  assert.throws(() => throughPython(python, { dump: RELEASED, code }), /format version 2/);
});
