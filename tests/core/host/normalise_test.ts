import assert from "node:assert/strict";
import { normaliseFacts } from "../../../core/host/normalise.ts";

const firmware = { type: "Acme" };
const interfacesOf = (...interfaces) => normaliseFacts({ firmware, interfaces }).interfaces;
const radio = (wlan) => interfacesOf({ name: "wlan0", wlan })[0].wlan;

Deno.test("values get the dump's spelling", () => {
  const addresses = [{ ip: "192.0.2.1", prefix: "255.255.255.128" }, {
    ip: "2001:DB8:0::1/64",
    broadcast: "ff02::6d",
  }];
  assert.deepEqual(interfacesOf({ name: " eth0 ", mac: "02-00-00-AA-BB-01", mtu: "1500", addresses }), [{
    name: "eth0",
    mac: "02:00:00:aa:bb:01",
    mtu: 1500,
    addresses: [{ ip: "192.0.2.1", prefix: 25 }, { ip: "2001:db8::1", prefix: 64 }],
  }]);
});

Deno.test("a frequency gives the channel in every band", () => {
  const channels = ["2.412 GHz", 2484, 2397, "5.18", 5825, 5955, 1234].map((frequency) =>
    radio({ frequency })?.channel
  );
  assert.deepEqual(channels, [1, 14, -2, 36, 165, 1, undefined]);
});

Deno.test("modes have four names", () => {
  const modes = ["Ad-Hoc", "IBSS", "Master", "Managed", "Mesh Point", "Monitor"].map((mode) =>
    radio({ mode })?.mode
  );
  assert.deepEqual(modes, ["Ad_Hoc", "Ad_Hoc", "AP", "Client", "Mesh", undefined]);
});

Deno.test("what is unknown, and what is not ours to keep, is left out", () => {
  const facts = {
    firmware: { type: "Acme", version: "" },
    hostname: null,
    contact: "operator@example.org",
    location: { latitude: "0", longitude: "0" },
    interfaces: [
      { name: "lo", addresses: [{ ip: "127.0.0.1" }] },
      {
        name: "tunl0",
        mac: "00:00:00:00",
        addresses: [{ ip: "0.0.0.0" }],
        wlan: { signal: "N/A", noise: 0, key: "secret" },
      },
    ],
  };
  assert.deepEqual(normaliseFacts(facts), { firmware, interfaces: [{ name: "tunl0", addresses: [] }] });
});

Deno.test("entries of one name become one interface, and the first value wins", () => {
  assert.deepEqual(
    interfacesOf(
      { name: "wlan0", mtu: 1500, wireless: false, addresses: [{ ip: "192.0.2.1" }] },
      { name: "wlan0", mtu: 1400, addresses: [{ ip: "192.0.2.1/24" }], wlan: { signal: "-61 dBm" } },
    ),
    [{
      name: "wlan0",
      mtu: 1500,
      wireless: true,
      addresses: [{ ip: "192.0.2.1", prefix: 24 }],
      wlan: { signal: -61 },
    }],
  );
});

Deno.test("a result that is no facts is refused by field", () => {
  assert.throws(() => normaliseFacts({}), /firmware is missing/);
  assert.throws(
    () => normaliseFacts({ firmware, interfaces: "eth0" }),
    /interfaces should be Array, not "eth0"/,
  );
  assert.throws(
    () => interfacesOf({ name: "eth0", addresses: [{ ip: "roof" }] }),
    /interfaces\.0\.addresses\.0\.ip should be an IP address, not "roof"/,
  );
});

const further = (facts) => normaliseFacts({ firmware, ...facts });

Deno.test("an uptime is read in every usual spelling", () => {
  const DAY = 86_400;
  const cases = [
    [90.7, 90],
    ["1053.52 998.10", 1053],
    ["3 days, 4:05", 3 * DAY + 14_700],
    ["0 days, 4:05:06", 14_706],
    ["3d 04h 05min 06s", 3 * DAY + 14_706],
    ["4h 5m 6s", 14_706],
    ["3d 4:05h", 3 * DAY + 14_700],
    ["3 Tage, 4 Std. 5 Min.", 3 * DAY + 14_700],
    ["3 jour(s) 4 heures", 3 * DAY + 14_400],
    [" 14:02:11 up 1 day, 7 min, load average: 0.14, 0.09, 0.03", DAY + 420],
    ["14:02:11 up  4:05,  2 users,  load average: 0.08, 0.05, 0.01", 14_700],
    ["up 2 weeks, 1 day, 4 hours", 15 * DAY + 14_400],
    ["3 moons", undefined],
    ["N/A", undefined],
    [-1, undefined],
  ];
  assert.deepEqual(cases.map(([uptime]) => [uptime, further({ uptime }).uptime]), cases);
});

Deno.test("readings get the dump's units", () => {
  const peer = {
    address: "2001:DB8::1",
    type: "WireGuard",
    lq: "87%",
    nlq: "0.5",
    txRate: "6500 kbit/s",
    rxRate: 0,
  };
  assert.deepEqual(further({ load: "0.12, 0.08", memory: { total: "29400 kB", free: 512 }, peers: [peer] }), {
    firmware,
    load: 0.12,
    memory: { total: 30_105_600, free: 512 },
    interfaces: [],
    peers: [{ address: "2001:db8::1", type: "tunnel", lq: 0.87, nlq: 0.5, txRate: 6.5 }],
  });
  assert.deepEqual(radio({ txPower: "100 mW", width: "HT40+" }), { txPower: 20, width: 40 });
  assert.deepEqual(radio({ txPower: "17 dBm", width: "5" }), { txPower: 17, width: 5 });
  assert.deepEqual(further({ peers: [] }).peers, []);
});

Deno.test("a plugin's own name, year and flat facts are kept", () => {
  const named = { type: "AREDN", version: "3.22.6.0", name: "Acme 2", year: 2020 };
  const record = further({ firmware: named, extra: { a: " x ", b: 0, c: false, d: {}, e: NaN, f: null } });
  assert.deepEqual([record.firmware, record.extra], [named, { a: " x ", b: 0, c: false }]);
});

Deno.test("a further fact of another shape is left out, and fails nothing", () => {
  for (const odd of [true, [1, 2], [[]], { days: {} }, () => {}]) {
    const interfaces = [{ name: "wlan0", wlan: { txPower: odd, width: odd } }];
    const facts = { firmware: { ...firmware, name: odd, year: odd }, uptime: odd, load: odd, memory: odd };
    assert.deepEqual(further({ ...facts, peers: odd, interfaces }), {
      firmware,
      interfaces: [{ name: "wlan0", addresses: [] }],
    });
  }
  assert.equal(further({ extra: "text" }).extra, undefined);
});
