/** From facts as a firmware spells them to the values that a dump holds. */
import { isIpv6, normaliseIp, normaliseMac, prefixLength } from "../model/address.ts";
import { SpiderError } from "../model/errors.ts";
import { LIMITS } from "../model/limits.ts";
import { releaseOf } from "../model/releases.ts";
import type { Address, Firmware, Interface, Nameplate, Router, Wlan, WlanMode } from "../model/types.ts";
import { compact, groupBy } from "../model/values.ts";
import type { AddressFacts, Facts, InterfaceFacts, WlanFacts } from "../plugin.ts";
import { shorten } from "../text/format.ts";
import { readPosition } from "../text/position.ts";
import { validate } from "../text/validate.ts";
import { FactsSchema, NameplateSchema } from "./facts_schema.ts";
import { level, type Loose, quantity, text, whole } from "./loose.ts";
import { channelWidth, extraFacts, readings, txPower } from "./readings.ts";

/** It does not quote the text, which may give away a position that is to be hidden. */
export const UNREADABLE_POSITION = "the position is left out: it is not one latitude and one longitude";

/** By the spelling's letters alone, in lower case. */
const MODES = new Map<string, WlanMode>([
  ...["adhoc", "ibss", "ahdemo", "pseudoadhoc", "pseudoadhocahdemo"].map((name) => [name, "Ad_Hoc"] as const),
  ...["ap", "master", "accesspoint", "apwds", "mastervlan"].map((name) => [name, "AP"] as const),
  ...["client", "managed", "sta", "station", "stawds"].map((name) => [name, "Client"] as const),
  ...["mesh", "meshpoint", "mp"].map((name) => [name, "Mesh"] as const),
]);

/** Channels lie 5 MHz apart, counted from a base that differs by band. */
const BANDS = [
  { from: 2484, to: 2484, base: 2414 },
  { from: 2312, to: 2477, base: 2407 },
  { from: 3300, to: 3500, base: 3000 },
  { from: 4910, to: 4990, base: 4000 },
  { from: 5005, to: 5925, base: 5000 },
  { from: 5955, to: 7115, base: 5950 },
];

function channelOf(frequency: Loose): number | undefined {
  const given = quantity(frequency) ?? 0;
  const mhz = Math.round(given < 100 ? given * 1000 : given);
  const band = BANDS.find(({ from, to }) => mhz >= from && mhz <= to);
  return band && whole((mhz - band.base) / 5, -Infinity, Infinity);
}

function firmware(facts: Facts["firmware"]): Firmware {
  const given = { type: text(facts.type) ?? "", version: text(facts.version) };
  const name = text(facts.name);
  const known = name ? { name } : releaseOf(given);
  return compact({ ...given, name: known.name, year: whole(facts.year, 1990, 2200) ?? known.year });
}

/** The first value that `read` gets from any of several descriptions of one thing. */
function first<S, T>(sources: S[], read: (source: S) => T | null | undefined): T | undefined {
  for (const source of sources) {
    const value = read(source);
    if (value !== undefined && value !== null) return value;
  }
  return undefined;
}

function wlan(sources: WlanFacts[]): Wlan | undefined {
  const result = compact({
    // Blanks are part of an SSID.
    ssid: first(sources, ({ ssid }) => ssid?.trim() ? shorten(ssid, LIMITS.text) : undefined),
    mode: first(sources, ({ mode }) => MODES.get(mode?.toLowerCase().replace(/[^a-z]/g, "") ?? "")),
    channel: first(sources, (facts) => whole(facts.channel, -100, 10_000) ?? channelOf(facts.frequency)),
    bssid: first(sources, ({ bssid }) => normaliseMac(bssid ?? "")),
    signal: first(sources, ({ signal }) => level(signal)),
    noise: first(sources, ({ noise }) => level(noise)),
    txPower: first(sources, (facts) => txPower(facts.txPower)),
    width: first(sources, ({ width }) => channelWidth(width)),
  });
  return Object.keys(result).length > 0 ? result : undefined;
}

function address(ip: string, sources: AddressFacts[]): Address {
  // IPv6 has no broadcast; olsrd shows its multicast group in that place.
  const broadcast = isIpv6(ip) ? undefined : first(sources, (facts) => {
    const value = normaliseIp(facts.broadcast ?? "");
    return value && value !== "0.0.0.0" && !isIpv6(value) ? value : undefined;
  });
  return compact({
    ip,
    prefix: first(sources, (facts) => prefixLength(facts.prefix ?? facts.ip.split("/", 2)[1] ?? "", ip)),
    broadcast,
    scope: first(sources, ({ scope }) => text(scope)?.toLowerCase()),
  });
}

function networkInterface(name: string, sources: InterfaceFacts[]): Interface {
  const radio = wlan(sources.flatMap((facts) => facts.wlan ?? []));
  const addresses = groupBy(
    sources.flatMap((facts) => facts.addresses ?? []),
    ({ ip }) => normaliseIp(ip.split("/", 1)[0] ?? "") ?? "",
  );
  // olsrd fills unused address fields with these.
  addresses.delete("0.0.0.0");
  addresses.delete("::");
  return compact({
    name,
    index: first(sources, ({ index }) => whole(index, 0, 2 ** 31)),
    up: first(sources, ({ up }) => up),
    mac: first(sources, ({ mac }) => normaliseMac(mac ?? "")),
    mtu: first(sources, ({ mtu }) => whole(mtu, 1, 2 ** 31)),
    linkType: first(sources, ({ linkType }) => text(linkType)),
    linkBroadcast: first(sources, ({ linkBroadcast }) => normaliseMac(linkBroadcast ?? "")),
    qdisc: first(sources, ({ qdisc }) => text(qdisc)),
    qlen: first(sources, ({ qlen }) => whole(qlen, 0, 2 ** 31)),
    wireless: radio ? true : first(sources, ({ wireless }) => wireless),
    addresses: Array.from(addresses, ([ip, same]) => address(ip, same)),
    wlan: radio,
  });
}

/** What a plugin gave to `fail`, in the dump's spelling. Never throws. */
export function normaliseNameplate(input: unknown): Nameplate {
  const shown = validate(NameplateSchema, input);
  return compact({
    firmware: shown?.firmware ? firmware(shown.firmware) : undefined,
    hostname: text(shown?.hostname),
  });
}

/**
 * Checks what a plugin returned, and gives it the dump's spelling.
 * Throws a `SpiderError` that names the field when it is not `Facts`, or holds more than a router can.
 */
export function normaliseFacts(input: unknown, earlierWarnings: string[] = []): Router {
  const facts = validate(FactsSchema, input);
  const byName = groupBy(facts.interfaces ?? [], ({ name }) => text(name) ?? "");
  byName.delete("lo");
  if (byName.size > LIMITS.interfaces) throw new SpiderError(`more than ${LIMITS.interfaces} interfaces`);
  const interfaces = Array.from(byName, ([name, same]) => networkInterface(name, same));
  if (interfaces.reduce((sum, { addresses }) => sum + addresses.length, 0) > LIMITS.addresses) {
    throw new SpiderError(`more than ${LIMITS.addresses} addresses`);
  }
  const position = readPosition(facts.location?.latitude, facts.location?.longitude);
  const lines = [...earlierWarnings, ...facts.warnings ?? [], position ? "" : UNREADABLE_POSITION];
  const warnings = [...new Set(lines.flatMap((line) => text(line) ?? []))];
  const { uptime, load, memory, peers } = readings(facts);
  return compact({
    firmware: firmware(facts.firmware),
    hostname: text(facts.hostname),
    model: text(facts.model),
    location: position === "none" ? undefined : position,
    gateway: facts.gateway ?? undefined,
    followPeers: facts.followPeers || undefined,
    uptime,
    load,
    memory,
    interfaces,
    peers,
    extra: extraFacts(facts.extra),
    warnings: warnings.length > 0 ? warnings.slice(0, LIMITS.warnings) : undefined,
  });
}
