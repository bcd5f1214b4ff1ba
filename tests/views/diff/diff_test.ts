import assert from "node:assert/strict";
import { publicOnly } from "../../../core/model/public_only.ts";
import type { Dump, Interface, OkRecord, Wlan } from "../../../core/model/types.ts";
import { diff } from "../../../views/diff/mod.ts";
import { formatDiff } from "../../../views/diff/text.ts";
import {
  A,
  addresses,
  B,
  C,
  chain,
  D,
  daysAgo,
  dumpOf,
  failed,
  failingSince,
  HOSTILE,
  iface,
  link,
  ok,
} from "../../helpers/dumps.ts";

const WLAN: Wlan = {
  ssid: "mesh",
  mode: "Ad_Hoc",
  channel: 4,
  bssid: "02:00:00:00:00:01",
  signal: -60,
  noise: -95,
};
const RADIO = iface("wlan0", [`${A}/24`, "2001:db8::1/64"], { mac: "02:00:00:00:00:0a", wlan: WLAN });
const LAN = iface("eth0", ["10.0.0.1/24"]);

/** The differences as lines of text, with single blanks. */
function lines(old: Dump, now: Dump): string[] {
  return formatDiff(diff(old, now)).split("\n").filter(Boolean).map((line) => line.replace(/ +/g, " "));
}

/** The changes of one router, without its name. */
function changes(old: OkRecord, now: OkRecord): string[] {
  return lines(dumpOf({ [A]: old }), dumpOf({ [A]: now })).map((line) => line.slice(line.indexOf(": ") + 2));
}

Deno.test("nodes come, go, fail and recover", () => {
  const old = dumpOf({ [A]: ok([], { hostname: "roof" }), [B]: ok(), [C]: failed("http") });
  const now = dumpOf({ [B]: failed(), [C]: ok(), [D]: ok() });
  assert.deepEqual(diff(old, now).nodes, {
    came: [{ id: D }],
    went: [{ id: A, hostname: "roof" }],
    failed: [{ id: B, error: { kind: "timeout", message: "no reply" } }],
    recovered: [{ id: C, error: { kind: "http", message: "no reply" } }],
    changed: [],
  });
});

Deno.test("a good record with a new last error has failed, and without it has recovered", () => {
  const [good, stale] = [dumpOf({ [A]: ok() }), dumpOf({ [A]: ok([], failingSince(1)) })];
  assert.deepEqual(lines(good, stale), [`failed ${A}: timeout: no reply`]);
  assert.deepEqual(lines(stale, good), [`recovered ${A}: was timeout`]);
});

Deno.test("a router that goes on failing is no difference", () => {
  const old = dumpOf({ [A]: failed("timeout"), [B]: ok([], failingSince(1)) });
  assert.deepEqual(lines(old, dumpOf({ [A]: failed("unreachable"), [B]: failed() })), []);
});

Deno.test("a router that left the topology went, though a merge kept its record", () => {
  const old = dumpOf({ [C]: ok() }, { links: chain([A, B, C]) });
  const now = dumpOf({ [C]: ok([], failingSince(1)) }, { links: chain([A, B]) });
  assert.deepEqual(lines(old, now), [`went ${C}`, `link went ${B} - ${C}`]);
  assert.deepEqual(lines(now, old), [`came ${C}`, `link came ${B} - ${C}: cost 1`]);
});

Deno.test("a router that was not visited this time neither went nor failed", () => {
  const links = chain([A, B]);
  assert.deepEqual(lines(dumpOf({ [A]: ok() }, { links }), dumpOf({}, { links })), []);
});

Deno.test("a missing topology is a note, and takes away no link, network or router", () => {
  const bare = dumpOf({ [A]: ok(), "10.0.0.1": ok() });
  const full = dumpOf({ [A]: ok() }, {
    links: chain([A, B]),
    aliases: { [A]: ["10.0.0.1"], [B]: ["10.0.0.2"] },
    networks: [{ network: "0.0.0.0/0", gateway: A }],
  });
  assert.deepEqual([...lines(full, bare), ...lines(bare, full)], []);
  assert.deepEqual(diff(full, bare).notes, ["links were not compared: the new dump has no topology"]);
});

Deno.test("a router that swapped its main address is the same router, with the same links", () => {
  const old = dumpOf({ [A]: ok() }, { links: chain([A, B]), aliases: { [A]: [C] } });
  const now = dumpOf({ [C]: ok() }, { links: chain([C, B]), aliases: { [C]: [A] } });
  assert.deepEqual(lines(old, now), [`changed ${C}: id ${A} -> ${C}`]);
});

Deno.test("firmware, name, place, addresses and radio settings are compared", () => {
  const old = ok([RADIO, LAN], { hostname: "roof", location: { latitude: 48, longitude: 16 } });
  const wlan = { ...WLAN, ssid: "mesh ", channel: 8 };
  const now = ok([iface("wlan0", [`${A}/25`, "2001:db8::1/64"], { wlan }), iface("eth0", ["10.0.9.1/24"])], {
    hostname: "tower",
    firmware: { type: "Acme", version: "2" },
    location: { latitude: 48.1, longitude: 16 },
  });
  assert.deepEqual(changes(old, now), [
    "version 1 -> 2",
    "hostname roof -> tower",
    "location 48, 16 -> 48.1, 16",
    "eth0 address removed: 10.0.0.1/24",
    "eth0 address added: 10.0.9.1/24",
    `wlan0 address ${A}/24 -> ${A}/25`,
    'wlan0 ssid "mesh" -> "mesh "',
    "wlan0 channel 4 -> 8",
  ]);
});

Deno.test("a renamed interface is followed by its address", () => {
  const renamed = { ...RADIO, name: "ath0", wlan: { ...WLAN, channel: 1 } };
  assert.deepEqual(changes(ok([renamed]), ok([RADIO])), ["wlan0 channel 1 -> 4"]);
});

Deno.test("a further radio is added or removed", () => {
  const [one, two] = [ok([RADIO]), ok([RADIO, iface("wlan1", [], { wlan: { ssid: "guests", mode: "AP" } })])];
  assert.deepEqual([...changes(one, two), ...changes(two, one)], [
    'wlan1 radio added: AP "guests"',
    'wlan1 radio removed: AP "guests"',
  ]);
});

Deno.test("a router that gains or loses its only private interface has changed", () => {
  assert.deepEqual(changes(ok([RADIO]), ok([RADIO, LAN])), ["eth0 address added: 10.0.0.1/24"]);
  assert.deepEqual(changes(ok([RADIO, LAN]), ok([RADIO])), ["eth0 address removed: 10.0.0.1/24"]);
});

const WHOLE = ok([RADIO, LAN], { hostname: "roof", location: { latitude: 48, longitude: 16 } });
const withRadio = (more: Partial<Interface>) => ({ ...WHOLE, interfaces: [{ ...RADIO, ...more }, LAN] });

for (
  const [what, other] of Object.entries<OkRecord>({
    "another time": { ...WHOLE, time: daysAgo(3) },
    "another order": { ...WHOLE, interfaces: [LAN, { ...RADIO, addresses: RADIO.addresses.toReversed() }] },
    "signal and noise": withRadio({ wlan: { ...WLAN, signal: -80, noise: -90 } }),
    "a wandering GPS": { ...WHOLE, location: { latitude: 48.0001, longitude: 16.0001 } },
    "a link-local address": withRadio({ addresses: [...RADIO.addresses, { ip: "fe80::1" }] }),
    "an unknown MAC and prefix": withRadio({ mac: undefined, addresses: [{ ip: A }, { ip: "2001:db8::1" }] }),
    "unknown radio settings": withRadio({ wlan: undefined }),
    "an unknown version and name": ok([RADIO, LAN], { firmware: { type: "Acme" } }),
    "a page that failed": { ...WHOLE, interfaces: [LAN], warnings: ["/wifi: 500"] },
    "no interfaces shown": { ...WHOLE, interfaces: [] },
    "ff-spider's view": ok([RADIO]),
  })
) {
  Deno.test(`a diff ignores ${what}, on either side`, () => {
    assert.deepEqual([...changes(WHOLE, other), ...changes(other, WHOLE)], []);
  });
}

Deno.test("a public-only dump is recognised, and its public interfaces are still compared", () => {
  const second = ok([iface("wlan0", [B]), LAN]);
  const moved = ok([iface("wlan0", [B, "198.51.100.2"]), LAN]);
  const [old, now] = [
    dumpOf({ [A]: WHOLE, [B]: second }),
    dumpOf({ [A]: publicOnly(WHOLE), [B]: publicOnly(moved) }),
  ];
  assert.deepEqual(lines(old, now), [`changed ${B}: wlan0 address added: 198.51.100.2`]);
  assert.match(diff(old, now).notes[0]!, /public IPv4 address were not compared: the new dump/);
});

Deno.test("announced networks are compared only when both topologies list some", () => {
  const announcing = (...all: string[]) =>
    dumpOf({}, { links: chain([A, B]), networks: all.map((network) => ({ network, gateway: A })) });
  assert.deepEqual(lines(announcing("0.0.0.0/0"), announcing("10.0.0.0/24")), [
    `changed ${A}: network removed: 0.0.0.0/0`,
    `changed ${A}: network added: 10.0.0.0/24`,
  ]);
  const { nodes, notes } = diff(announcing("0.0.0.0/0"), announcing());
  assert.deepEqual([nodes.changed, notes.length], [[], 1]);
});

function costing(cost: number | null, metric?: string): Dump {
  return dumpOf({}, { links: link([A, B], { cost }), metric });
}

Deno.test("a link that turns infinite went, and one that turns finite came, each with the router behind it", () => {
  assert.deepEqual(lines(costing(2), costing(null)), [`went ${B}`, `link went ${A} - ${B}: now infinite`]);
  assert.deepEqual(lines(costing(null), costing(2)), [`came ${B}`, `link came ${A} - ${B}: cost 2`]);
});

Deno.test("a cost that doubles or halves is a difference", () => {
  assert.deepEqual(lines(costing(1.5), costing(3)), [`link cost ${A} - ${B}: 1.5 -> 3`]);
  assert.deepEqual(diff(costing(8), costing(1)).links.changed, [{ source: A, target: B, old: 8, new: 1 }]);
});

Deno.test("a small change of cost, another metric, or a row from the other end is no difference", () => {
  const [forward, reverse] = link([A, B]).map((row) => dumpOf({}, { links: [row] }));
  const pairs = [
    [costing(1), costing(1.9)],
    [costing(0.1), costing(1)],
    [costing(null), costing(null)],
    [costing(1), costing(2e6, "ff_dat_metric")],
    [forward!, reverse!],
  ] as const;
  for (const [old, now] of pairs) assert.deepEqual(lines(old, now), []);
});

Deno.test("a hostile host name stays on its line, without control characters", () => {
  const text = formatDiff(diff(dumpOf({ [A]: WHOLE }), dumpOf({ [A]: { ...WHOLE, hostname: HOSTILE } })));
  assert.match(text, /^changed [^\p{Cc}\u202e]+\n$/u);
});

Deno.test("large topologies are compared", () => {
  const ids = addresses(20_000);
  const { nodes, links } = diff(
    dumpOf({}, { links: chain(ids) }),
    dumpOf({}, { links: chain(ids.slice(1)) }),
  );
  assert.deepEqual([nodes.went, links.went.length, links.came], [[{ id: ids[0] }], 1, []]);
});
