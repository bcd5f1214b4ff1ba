/** From facts as a firmware spells them to the values that a dump holds. */
import * as v from "valibot";
import { isIp, isIpv6, normaliseIp, normaliseMac, prefixLength } from "../model/address.ts";
import { SpiderError } from "../model/errors.ts";
import { LIMITS } from "../model/limits.ts";
import type { Address, Interface, Location, Router, Wlan, WlanMode } from "../model/types.ts";
import { validate } from "../model/validate.ts";
import { compact, groupBy } from "../model/values.ts";
import type { AddressFacts, Facts, InterfaceFacts, WlanFacts } from "../plugin.ts";
import { shorten } from "../text/format.ts";

type Loose = string | number | null | undefined;

const Text = v.nullish(v.string());
const Quantity = v.nullish(v.union([v.number(), v.string(), v.nan()]));
const Flag = v.nullish(v.boolean());
const Name = v.pipe(v.string(), v.check((name) => name.trim() !== "", "a name"));

const FactsSchema: v.GenericSchema<Facts> = v.object({
  firmware: v.object({ type: Name, version: Quantity }),
  hostname: Text,
  model: Text,
  location: v.nullish(v.object({ latitude: Quantity, longitude: Quantity })),
  interfaces: v.nullish(v.array(v.object({
    name: Name,
    index: Quantity,
    up: Flag,
    mac: Text,
    mtu: Quantity,
    linkType: Text,
    linkBroadcast: Text,
    qdisc: Text,
    qlen: Quantity,
    wireless: Flag,
    addresses: v.nullish(v.array(v.object({
      ip: v.pipe(v.string(), v.check((ip) => isIp(ip.split("/", 1)[0]), "an IP address")),
      prefix: Quantity,
      broadcast: Text,
      scope: Text,
    }))),
    wlan: v.nullish(v.object({
      ssid: Text,
      mode: Text,
      channel: Quantity,
      frequency: Quantity,
      bssid: Text,
      signal: Quantity,
      noise: Quantity,
    })),
  }))),
  warnings: v.optional(v.array(v.string())),
});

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
  { from: 4910, to: 4990, base: 4000 },
  { from: 5005, to: 5925, base: 5000 },
  { from: 5955, to: 7115, base: 5950 },
];

function text(value: Loose): string | undefined {
  return shorten(String(value ?? "").trim(), LIMITS.text).replace(/\s+/g, " ") || undefined;
}

function quantity(value: Loose): number | undefined {
  const number = typeof value === "number" ? value : parseFloat(value?.replace(",", ".") ?? "");
  // Adding 0 turns -0, which JSON cannot hold, into 0.
  return Number.isFinite(number) ? number + 0 : undefined;
}

function whole(value: Loose, min: number, max: number): number | undefined {
  const number = quantity(value);
  return number !== undefined && Number.isInteger(number) && number >= min && number <= max
    ? number
    : undefined;
}

function channelOf(frequency: Loose): number | undefined {
  const given = quantity(frequency) ?? 0;
  const mhz = Math.round(given < 100 ? given * 1000 : given);
  const band = BANDS.find(({ from, to }) => mhz >= from && mhz <= to);
  return band && whole((mhz - band.base) / 5, -Infinity, Infinity);
}

/** Drivers report 0 or -256 dBm when they have measured nothing. */
function level(value: Loose): number | undefined {
  return whole(Math.round(quantity(value) ?? NaN), -150, -1);
}

function location(facts: Facts["location"]): Location | undefined {
  const latitude = quantity(facts?.latitude) ?? NaN;
  const longitude = quantity(facts?.longitude) ?? NaN;
  // 0, 0 is what unconfigured routers say.
  const real = Math.abs(latitude) <= 90 && Math.abs(longitude) <= 180 && (latitude !== 0 || longitude !== 0);
  return real ? { latitude, longitude } : undefined;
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
  const warnings = [
    ...new Set([...earlierWarnings, ...facts.warnings ?? []].flatMap((line) => text(line) ?? [])),
  ];
  return compact({
    firmware: compact({ type: text(facts.firmware.type) ?? "", version: text(facts.firmware.version) }),
    hostname: text(facts.hostname),
    model: text(facts.model),
    location: location(facts.location),
    interfaces,
    warnings: warnings.length > 0 ? warnings.slice(0, LIMITS.warnings) : undefined,
  });
}
