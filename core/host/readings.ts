/** A router's readings, from a firmware's units to the dump's. What no router can have measured is left out. */
import { normaliseIp } from "../model/address.ts";
import { LIMITS } from "../model/limits.ts";
import type { LinkType, Peer, Router } from "../model/types.ts";
import { compact } from "../model/values.ts";
import type { Facts, PeerFacts } from "../plugin.ts";
import { parseDuration } from "../text/duration.ts";
import { shorten } from "../text/format.ts";
import { level, type Loose, quantity, text } from "./loose.ts";

const MOST_PEERS = 2048;
const MOST_EXTRAS = 200;
const CENTURY = 100 * 365 * 86_400;

const LINK_WORDS: [LinkType, RegExp][] = [
  ["radio", /^(?:radio|rf|wi-?fi|wireless|wlan)$/i],
  ["cable", /^(?:cable|wired|ether(?:net)?|lan)$/i],
  ["tunnel", /^(?:tunnel|tun|vpn|wireguard|openvpn)$/i],
];

/** The number, to `digits` decimals, if it lies from `min` to `max`. */
function within(number = NaN, { min = 0, max = Infinity, digits = 0 }): number | undefined {
  return number >= min && number <= max ? Number(number.toFixed(digits)) + 0 : undefined;
}

/** The letters or the per cent sign after the number, in lower case. */
function unitOf(value: Loose): string {
  return /^[-\d.,]+ ?([a-z%]*)/.exec(text(value)?.toLowerCase() ?? "")?.[1] ?? "";
}

/** The number times the factor for its unit's first letter. Other units leave it as it is. */
function scaled(value: Loose, factors: Record<string, number>): number {
  return (quantity(value) ?? NaN) * (factors[unitOf(value).charAt(0)] ?? 1);
}

function bytes(value: Loose, min: number): number | undefined {
  return within(scaled(value, { k: 2 ** 10, m: 2 ** 20, g: 2 ** 30 }), { min, max: 2 ** 50 });
}

function share(value: Loose): number | undefined {
  return within(scaled(value, { "%": 0.01 }), { max: 1, digits: 4 });
}

/** Drivers report 0 before they have sent anything. */
function rate(value: Loose): number | undefined {
  return within(scaled(value, { k: 0.001, g: 1000 }), { min: 0.01, max: 1e6, digits: 2 });
}

/** In dBm. */
export function txPower(value: Loose): number | undefined {
  const given = quantity(value) ?? NaN;
  const dbm = unitOf(value) === "mw" ? 10 * Math.log10(given) : given;
  return within(dbm, { min: -30, max: 60, digits: 1 });
}

/** In MHz. */
export function channelWidth(value: Loose): number | undefined {
  const given = text(value)?.replace(/^NOHT$/i, "20").replace(/^(?:V?HT|HE|EHT)/i, "");
  return within(quantity(given), { min: 1, max: 10_000, digits: 1 });
}

function peer(facts: PeerFacts): Peer {
  return compact({
    address: normaliseIp(facts.address ?? ""),
    hostname: text(facts.hostname),
    interface: text(facts.interface),
    type: LINK_WORDS.find(([, words]) => words.test(text(facts.type) ?? ""))?.[0],
    lq: share(facts.lq),
    nlq: share(facts.nlq),
    signal: level(facts.signal),
    noise: level(facts.noise),
    txRate: rate(facts.txRate),
    rxRate: rate(facts.rxRate),
  });
}

function unlessEmpty<T extends object>(object: T): T | undefined {
  return Object.keys(object).length > 0 ? object : undefined;
}

/** The facts that change all the time. */
export function readings(facts: Facts): Pick<Router, "uptime" | "load" | "memory" | "peers"> {
  const seconds = typeof facts.uptime === "string" ? parseDuration(facts.uptime) : quantity(facts.uptime);
  const peers = facts.peers?.slice(0, MOST_PEERS).flatMap((facts) => unlessEmpty(peer(facts)) ?? []);
  return {
    uptime: within(Math.floor(seconds ?? NaN), { max: CENTURY }),
    load: within(quantity(facts.load), { max: 10_000, digits: 2 }),
    memory: unlessEmpty(
      compact({ total: bytes(facts.memory?.total, 1), free: bytes(facts.memory?.free, 0) }),
    ),
    // A list of which nothing could be read does not say that there are no neighbours.
    peers: peers?.length || facts.peers?.length === 0 ? peers : undefined,
  };
}

/** A plugin's own facts, as far as JSON can hold them. */
export function extraFacts(extra: Facts["extra"]): Router["extra"] {
  const kept = Object.entries(extra ?? {}).flatMap(([name, value]): [string, string | number | boolean][] => {
    const given = typeof value === "number" ? quantity(value) : value ?? undefined;
    if (given === undefined) return [];
    return [[shorten(name, LIMITS.text), typeof given === "string" ? shorten(given, LIMITS.text) : given]];
  });
  return unlessEmpty(Object.fromEntries(kept.slice(0, MOST_EXTRAS)));
}
