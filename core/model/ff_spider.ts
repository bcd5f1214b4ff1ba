/** How ff-spider presents a record. Its pickles and its text output share these rules. */
import { isIpv6 } from "./address.ts";
import { isPublicIpv4 } from "./public_only.ts";
import type { Address, ErrorKind, Interface, Router } from "./types.ts";

/** The first item of ff-spider's error tuple. Its merge ranks these three as ours ranks the kinds. */
export function errorTag(kind: ErrorKind): "Timeout_Error" | "Exception" | "ValueError" {
  return kind === "timeout" ? "Timeout_Error" : kind === "unreachable" ? "Exception" : "ValueError";
}

/** The class that holds a radio's details. */
export function wlanClass(router: Router): "WLAN_Config_Freifunk" | "WLAN_Config" {
  return router.firmware.type === "Freifunk" ? "WLAN_Config_Freifunk" : "WLAN_Config";
}

/** The firmware types whose readers in ff-spider never ask whether an address is public. */
const UNFILTERED = new Set(["OLSR", "OpenWRT"]);

/**
 * The addresses of ff-spider's `ips`, each once: an interface's public IPv4 addresses, or, where it has none
 * and ff-spider would have dropped it, its private ones.
 */
export function ipsOf(router: Router): Address[] {
  const ofInterface = ({ addresses }: Interface) => {
    const all = addresses.filter(({ ip }) => !isIpv6(ip));
    const routable = all.filter(isPublicIpv4);
    return routable.length === 0 || UNFILTERED.has(router.firmware.type) ? all : routable;
  };
  const byIp = new Map<string, Address>();
  for (const address of router.interfaces.flatMap(ofInterface)) {
    if (!byIp.has(address.ip)) byIp.set(address.ip, address);
  }
  return [...byIp.values()];
}

/** What ff-spider has in place of a version that it could not read. */
export const UNKNOWN_VERSION = "Unknown";
