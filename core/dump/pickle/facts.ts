/** What a `Guess`, ff-spider's record of a router, says: in any of its layouts, and not yet normalised. */
import { isIp, isIpv6 } from "../../model/address.ts";
import { UNKNOWN_VERSION } from "../../model/ff_spider.ts";
import { linkMtu } from "../../model/olsrd_mtu.ts";
import type { AddressFacts, Facts, InterfaceFacts, WlanFacts } from "../../plugin.ts";
import { shorten } from "../../text/format.ts";
import type { Inspector } from "./inspector.ts";
import { Instance, type Value } from "./python.ts";

export interface GuessFacts extends Facts {
  interfaces: InterfaceFacts[];
}

/** The firmware types for which ff-spider stores olsrd's payload size as `mtu`. */
const PAYLOAD_TYPES = new Set(["OLSR", "Backfire", "OpenWRT"]);

function addressFacts(inspector: Inspector, inet: Value): AddressFacts {
  const [ip = "", prefix, broadcast, scope] = ["ip", "netmask", "bcast", "scope"]
    .map((name) => inspector.textOf(inet, name));
  // ff-spider's reader of `ip addr` puts an IPv6 address's scope into `bcast`.
  const misplacedScope = isIpv6(ip) && /^[a-z]+$/.test(broadcast ?? "") ? broadcast : undefined;
  return { ip, prefix, broadcast, scope: scope ?? misplacedScope };
}

function wlanFacts(inspector: Inspector, wlan: Value | undefined): WlanFacts {
  const names = ["ssid", "mode", "channel", "bssid", "signal", "noise"] as const;
  return Object.fromEntries(names.map((name) => [name, inspector.textOf(wlan, name)]));
}

function interfaceFacts(inspector: Inspector, [key, iface]: [Value, Value]): InterfaceFacts {
  const link = inspector.get(iface, "link");
  const wlan = inspector.get(iface, "wlan_info");
  const flag = inspector.get(iface, "is_wlan");
  return {
    name: inspector.textOf(iface, "name") ?? inspector.text(key) ?? "",
    index: inspector.textOf(iface, "number"),
    mac: inspector.textOf(link, "mac"),
    mtu: inspector.textOf(iface, "mtu"),
    linkType: inspector.textOf(link, "linktype"),
    linkBroadcast: inspector.textOf(link, "bcast"),
    qdisc: inspector.textOf(iface, "qdisc"),
    qlen: inspector.textOf(iface, "qlen"),
    // `is_wlan` is wrongly False on LuCI 0.10.
    wireless: wlan ? true : flag === undefined ? undefined : Boolean(flag),
    addresses: ["inet4", "inet6"].flatMap((family) =>
      inspector.items(inspector.get(iface, family)).map((inet) => addressFacts(inspector, inet))
    ),
    wlan: wlanFacts(inspector, wlan),
  };
}

/** The facts as ff-spider stored them. Throws only when the inspector does. */
export function guessFacts(inspector: Inspector, guess: Instance): GuessFacts {
  const request = inspector.get(guess, "rqinfo");
  // The earliest dumps have all in `status`, the object that read the firmware.
  const status = inspector.get(guess, "status");
  const interfaces = inspector.get(guess, "interfaces") ?? inspector.get(request, "interfaces") ??
    inspector.get(status, "if_by_name");
  const type = inspector.textOf(guess, "type") ??
    (status instanceof Instance ? inspector.text(status.type.name) : undefined);
  const version = [guess, request, status].map((holder) => inspector.textOf(holder, "version"))
    .find((text) => text !== undefined && text !== UNKNOWN_VERSION);
  return {
    firmware: { type: type ?? "", version },
    interfaces: inspector.entries(interfaces)?.map((entry) => interfaceFacts(inspector, entry)) ?? [],
  };
}

/** The facts with the link's MTU where ff-spider's reader took olsrd's payload size for it. */
export function withLinkMtu(facts: GuessFacts): GuessFacts {
  if (!PAYLOAD_TYPES.has(facts.firmware.type)) return facts;
  const interfaces = facts.interfaces.map((iface) => {
    // IPv4 addresses come first, and IPv4 is what an interface without any was meant for.
    return { ...iface, mtu: linkMtu(iface.mtu, iface.addresses?.[0]?.ip || "0.0.0.0") };
  });
  return { ...facts, interfaces };
}

/** The facts with a warning in place of each interface and address that ff-spider misread from a page. */
export function withoutOddParts(facts: GuessFacts): GuessFacts {
  const warnings = new Set<string>();
  const interfaces = facts.interfaces.flatMap((iface) => {
    if (iface.name.trim() === "") {
      warnings.add("the pickle has an interface without a name");
      return [];
    }
    const addresses = iface.addresses?.filter(({ ip }) => {
      if (isIp(ip.split("/", 1)[0])) return true;
      warnings.add(`the pickle has "${shorten(ip, 60)}" as an address of ${shorten(iface.name, 60)}`);
      return false;
    });
    return { ...iface, addresses };
  });
  return { ...facts, interfaces, warnings: [...warnings] };
}
