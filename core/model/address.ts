/** IP addresses, networks and MACs: their one spelling, their order and their kinds. */
import ipaddr from "ipaddr.js";

type Ip = ipaddr.IPv4 | ipaddr.IPv6;

const OCTET = "(?:25[0-5]|2[0-4]\\d|1\\d\\d|[1-9]?\\d)";
// ipaddr.js would also take "1", "0x7f.1" and octal, which no router means as an address.
const IPV4 = new RegExp(`^(?:${OCTET}\\.){3}${OCTET}$`);
const LONGEST_IPV6 = 64;

function parseIp(text: string): Ip | undefined {
  if (IPV4.test(text)) return new ipaddr.IPv4(text.split(".").map(Number));
  if (text.length > LONGEST_IPV6 || !text.includes(":")) return undefined;
  const bare = text.replace(/^\[(.*)\]$/, "$1").replace(/%[\w.-]+$/, "")
    // ipaddr.js would read ::192.0.2.1, which sit0 has, as ::ffff:192.0.2.1.
    .replace(/^::(?=[\d.]+$)/, "::0:");
  return ipaddr.IPv6.isValid(bare) ? ipaddr.IPv6.parse(bare) : undefined;
}

/** The address in its one spelling (RFC 5952, no brackets, no zone), or undefined when `text` is none. */
export function normaliseIp(text: string): string | undefined {
  const trimmed = text.trim();
  return IPV4.test(trimmed) ? trimmed : parseIp(trimmed)?.toString();
}

/** Whether `value` is the text of an IP address. */
export function isIp(value: unknown): value is string {
  return typeof value === "string" && normaliseIp(value) !== undefined;
}

/** Whether a valid address or network is IPv6. */
export function isIpv6(ip: string): boolean {
  return ip.includes(":");
}

/** The prefix length that `mask` (a length or a netmask) gives `ip`, or undefined when it gives none. */
export function prefixLength(mask: string | number, ip: string): number | undefined {
  const text = String(mask).trim().replace(/^\//, "");
  const length = /^\d{1,3}$/.test(text) ? Number(text) : parseIp(text)?.prefixLengthFromSubnetMask();
  return typeof length === "number" && length <= (isIpv6(ip) ? 128 : 32) ? length : undefined;
}

/** `ADDRESS/LENGTH` from that, from `ADDRESS/NETMASK` or from one address; undefined when `text` is none. */
export function normaliseNetwork(text: string): string | undefined {
  const [address = "", mask, ...rest] = text.split("/", 3);
  const ip = normaliseIp(address);
  if (ip === undefined || rest.length > 0) return undefined;
  const length = prefixLength(mask ?? (isIpv6(ip) ? 128 : 32), ip);
  return length === undefined ? undefined : `${ip}/${length}`;
}

/** A connection to ::ffff:192.0.2.1 ends at 192.0.2.1. */
function reached(ip: Ip): Ip {
  return ip instanceof ipaddr.IPv6 && ip.isIPv4MappedAddress() ? ip.toIPv4Address() : ip;
}

/** A test of whether an address lies in `network`, which must be normalised. */
export function inNetwork(network: string): (ip: string) => boolean {
  const range = ipaddr.parseCIDR(network);
  return (ip) => {
    const parsed = parseIp(ip);
    return !!parsed &&
      [parsed, reached(parsed)].some((form) => form.kind() === range[0].kind() && form.match(range));
  };
}

export type AddressKind = "public" | "private" | "loopback" | "link-local" | "multicast" | "unspecified";

const KINDS: Record<string, AddressKind> = {
  broadcast: "multicast",
  linkLocal: "link-local",
  loopback: "loopback",
  multicast: "multicast",
  private: "private",
  uniqueLocal: "private",
  unspecified: "unspecified",
};

/** The kind of an address, or undefined when `ip` is none. Private is RFC 1918 and fc00::/7. */
export function addressKind(ip: string): AddressKind | undefined {
  const parsed = parseIp(ip);
  return parsed && (KINDS[reached(parsed).range()] ?? "public");
}

function sortKey(id: string): string {
  const ip = parseIp(id);
  if (!ip) return `~${id}`;
  return (ip.kind() === "ipv4" ? "4" : "6") + String.fromCharCode(...ip.toByteArray());
}

/** The items in address order: IPv4 by number, then IPv6 by number, then other ids by name. */
export function sortByAddress<T>(items: Iterable<T>, addressOf: (item: T) => string): T[] {
  return Array.from(items, (item) => ({ item, key: sortKey(addressOf(item)) }))
    .sort((a, b) => a.key < b.key ? -1 : a.key > b.key ? 1 : 0)
    .map(({ item }) => item);
}

/** The ids in address order. */
export function sortAddresses(ids: Iterable<string>): string[] {
  return sortByAddress(ids, (id) => id);
}

/**
 * Six lower-case pairs joined by colons, or undefined when `text` is no MAC or is all zeros.
 * `ifconfig` pads some MACs to 16 bytes, and BSD leaves out leading zeros.
 */
export function normaliseMac(text: string): string | undefined {
  const mac = text.trim().toLowerCase().replace(/^(.{17})(?:-00){10}$/, "$1")
    .split(/[:-]/, 7).map((byte) => byte.length === 1 ? `0${byte}` : byte).join(":");
  return /^[0-9a-f]{2}(:[0-9a-f]{2}){5}$/.test(mac) && mac !== "00:00:00:00:00:00" ? mac : undefined;
}

/** A host as URLs write it: IPv6 in brackets. */
export function urlHost(host: string): string {
  return isIpv6(host) ? `[${host}]` : host;
}
