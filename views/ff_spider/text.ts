/** Records as text, in the layout of ff-spider's `-v` and `-vv`, which scripts rely on. */
import type { MeshRouter } from "../../core/mesh/mesh.ts";
import { isIpv6 } from "../../core/model/address.ts";
import { errorTag, ipsOf, UNKNOWN_VERSION, wlanClass } from "../../core/model/ff_spider.ts";
import type { Address, Failure, Interface, NodeRecord, OkRecord, Wlan } from "../../core/model/types.ts";
import { printable } from "../../core/text/format.ts";

const ADDRESS_WIDTH = 15;

type Value = string | number | boolean | undefined;

/** As Python prints it. */
function shown(value: Value): string {
  if (typeof value === "boolean") return value ? "True" : "False";
  return String(value ?? "None");
}

function call(name: string, values: Value[]): string {
  return `${name} (${values.map(shown).join(", ")})`;
}

function indented(lines: string[]): string[] {
  return lines.map((line) => `    ${line}`);
}

/** As Python's `repr` quotes it. */
function quoted(text: string): string {
  const quote = text.includes("'") && !text.includes('"') ? '"' : "'";
  return quote + text.replaceAll("\\", "\\\\").replaceAll(quote, `\\${quote}`) + quote;
}

function errorTuple({ kind, message }: Failure): string {
  const tag = errorTag(kind);
  return `('${tag}', ${tag}(${quoted(`${kind}: ${message}`)},))`;
}

function firmwareLine({ firmware }: OkRecord): string {
  return `${firmware.type} Version: ${firmware.version ?? UNKNOWN_VERSION}`;
}

function addressLine({ ip, prefix, broadcast, scope }: Address): string {
  const network = `${ip}/${shown(prefix)}`;
  // ff-spider has an IPv6 address's scope in the place of the broadcast address.
  return isIpv6(ip) ? call("Inet6", [network, scope, undefined]) : call("Inet4", [network, broadcast, scope]);
}

function wlanLines(wlan: Wlan, heading: string): string[] {
  const measured = (["signal", "noise"] as const).filter((key) => wlan[key] !== undefined);
  const fields = (["ssid", "mode", "channel", "bssid", ...measured] as const)
    .map((key, position) => `${position === 0 ? "(" : ","} ${key}=${shown(wlan[key])}`);
  return [heading, ...indented([...fields, ")"])];
}

function interfaceLines(record: OkRecord, iface: Interface, position: number): string[] {
  const link = [iface.linkType, iface.mac, iface.linkBroadcast];
  return [
    call("Interface", [iface.name, iface.index ?? position, `is_wlan=${shown(iface.wireless)}`]),
    ...indented([
      ...link.some((value) => value !== undefined) ? [call("Net_Link", link)] : [],
      ...iface.addresses.filter(({ ip }) => !isIpv6(ip)).map(addressLine),
      ...iface.addresses.filter(({ ip }) => isIpv6(ip)).map(addressLine),
      ...iface.wlan ? wlanLines(iface.wlan, wlanClass(record)) : [],
    ]),
  ];
}

/** A line for each value that is known. */
function labelled(label: string, values: (string | undefined)[] = []): string[] {
  return values.flatMap((value) => value === undefined ? [] : `${label}: ${value}`);
}

function routerLines(record: OkRecord): string[] {
  const { location } = record;
  return [
    firmwareLine(record),
    ...record.interfaces.flatMap((iface, position) => interfaceLines(record, iface, position)),
    ...ipsOf(record).map(addressLine),
    ...labelled("Hostname", [record.hostname]),
    ...labelled("Model", [record.model]),
    ...labelled("Location", [location && `${location.latitude}, ${location.longitude}`]),
    ...labelled("Warning", record.warnings),
  ];
}

/** The line of `-v`, without a line feed. */
export function summaryLine(address: string, record: NodeRecord): string {
  const summary = record.status === "ok" ? firmwareLine(record) : errorTuple(record.error);
  return printable(`${address.padEnd(ADDRESS_WIDTH)}: ${summary}`);
}

/** All that is known of a node, without a final line feed. Facts that ff-spider lacks come last. */
export function description(record: NodeRecord): string {
  const { lastError } = record;
  return [
    ...record.status === "ok" ? routerLines(record) : [`Exception: ${errorTuple(record.error)}`],
    ...labelled("Last error", [lastError && `${lastError.time} ${lastError.kind}: ${lastError.message}`]),
  ].map(printable).join("\n");
}

/** The block of `parse -vv`: a heading, the `description`, and whether `router` has left the address. No final line feed. */
export function details(address: string, record: NodeRecord, router?: MeshRouter): string {
  const fate = router?.state === "gone"
    ? [`Gone: last in the topology at ${router.lastSeen ?? record.time}`]
    : labelled("Moved to", [router?.formerAddresses.includes(address) ? router.id : undefined]);
  return [
    printable(address.padEnd(ADDRESS_WIDTH)),
    "=".repeat(ADDRESS_WIDTH),
    description(record),
    ...fate.map(printable),
  ].join("\n");
}
