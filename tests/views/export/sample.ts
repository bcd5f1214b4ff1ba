/** The meshes that every format is tested on, and the programs that judge the result. */
import { meshOf } from "../../../core/mesh/build.ts";
import {
  A,
  B,
  C,
  chain,
  D,
  dumpOf,
  E,
  failed,
  failingSince,
  HOSTILE,
  iface,
  link,
  ok,
} from "../../helpers/dumps.ts";

export const ALIAS = "10.0.0.1";

/** A is read and a gateway, B is stale, C failed, D hangs on an infinite link, and E left long ago. */
export const SAMPLE = meshOf(dumpOf({
  [A]: ok([iface("wlan0", [A, "fe80::1"], { wlan: { ssid: "mesh", channel: 4, signal: -60 } })], {
    hostname: "roof",
    location: { latitude: 48.2, longitude: 16.3 },
  }),
  [B]: ok([iface("wlan0", [B], { wlan: { signal: -70 } })], {
    location: { latitude: 48.3, longitude: 16.4 },
    ...failingSince(2),
  }),
  [C]: failed("unreachable"),
  [E]: ok([], { time: "2026-01-01T00:00:00Z" }),
}, {
  links: [
    ...link([ALIAS, B], { lq: 0.8, nlq: 0.5, cost: 2.5 }),
    ...link([A, ALIAS]),
    { lastHop: B, destination: C },
    ...link([C, D], { lq: 0.05, cost: null }),
  ],
  aliases: { [A]: [ALIAS] },
  networks: [{ network: "0.0.0.0/0", gateway: A }],
}));

const radio = iface(HOSTILE, [], { wlan: { ssid: HOSTILE, signal: -60 } });

/** Ids that differ only in what a format must escape or replace. */
export const ODD_IDS = [
  A,
  "2001:db8::1",
  "a-b",
  "a:b",
  "a.b",
  "a\\",
  'a"',
  "a_",
  "<b>",
  "‹b›",
  "\ud800",
  "\ud801",
  "__proto__",
  "x".repeat(20_000),
];

export const HOSTILE_MESH = meshOf(dumpOf({
  [A]: ok([radio, radio], {
    hostname: HOSTILE,
    model: HOSTILE,
    firmware: { type: HOSTILE, version: HOSTILE },
    location: { latitude: 1, longitude: 2 },
  }),
}, { links: chain(ODD_IDS) }));

export const EMPTY = meshOf(dumpOf({}));

/** Runs a command with `input` as its standard input, and returns what it says. */
export async function pipe([program, ...args]: string[], input: string) {
  const child = new Deno.Command(program!, { args, stdin: "piped", stdout: "piped", stderr: "piped" })
    .spawn();
  const [{ code, stdout, stderr }] = await Promise.all([
    child.output(),
    new Blob([input]).stream().pipeTo(child.stdin),
  ]);
  return { code, stdout: new TextDecoder().decode(stdout), stderr: new TextDecoder().decode(stderr) };
}
