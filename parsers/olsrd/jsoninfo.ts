/** What olsrd's jsoninfo plugin says about the router itself. */
import { addressKind, isIp, isIpv6 } from "../../core/model/address.ts";
import { linkMtu } from "../../core/model/olsrd_mtu.ts";
import { asArray, asObject, asText, compact } from "../../core/model/values.ts";
import type { InterfaceFacts } from "../../core/plugin.ts";
import { parseJsoninfo } from "../../core/topology/jsoninfo.ts";
import { linksInJson, type OlsrLink } from "./links.ts";
import { olsrdVersion } from "./version.ts";

/** A part of a reply. 0.6.3 wraps each in an item of `data`. */
function section(reply: unknown, name: string): unknown {
  const top = asObject(reply);
  return top[name] ?? asArray(top.data).map((item) => asObject(item)[name]).find(Boolean);
}

function flag(value: unknown): boolean | undefined {
  return typeof value === "boolean" ? value : undefined;
}

function networkInterface(entry: Record<string, unknown>): InterfaceFacts[] {
  const name = asText(entry.name)?.trim();
  if (!name) return [];
  // From 0.9.5 the state of a running interface is in `olsrInterface`, and unused addresses are all zeros.
  const state = { ...entry, ...asObject(entry.olsrInterface) };
  const ip = [state.ipAddress, state.ipv4Address, state.ipv6Address]
    .filter(isIp).find((ip) => addressKind(ip) !== "unspecified");
  const network = ip === undefined || isIpv6(ip) ? {} : {
    prefix: asText(state.netmask ?? state.ipv4Netmask),
    broadcast: asText(state.broadcast ?? state.ipv4Broadcast),
  };
  return [compact({
    name,
    index: asText(state.index),
    up: flag(state.up) ?? (typeof state.state === "string" ? state.state === "up" : undefined),
    mac: asText(state.macAddress),
    mtu: asText(state.ethernetMTU) || linkMtu(state.olsrMTU ?? state.mtu, ip),
    qlen: asText(state.txQueueLength),
    wireless: flag(state.wireless),
    addresses: ip === undefined ? [] : [compact({ ip, ...network })],
  })];
}

/** The interfaces in a parsed reply of any version, or in its bare `interfaces` list. Never throws. */
export function jsoninfoInterfaces(value: unknown): InterfaceFacts[] {
  const entries = Array.isArray(value) ? value : asArray(section(value, "interfaces"));
  return entries.map(asObject).flatMap(networkInterface);
}

/** The links in a parsed reply of any version; undefined when it has no such list. Never throws. */
export function jsoninfoLinks(reply: unknown): OlsrLink[] | undefined {
  return linksInJson(section(reply, "links"));
}

/** The parsed reply if `text` is one of jsoninfo's with the list `table`, else undefined. Never throws. */
export function jsoninfoReply(text: string, table: string): Record<string, unknown> | undefined {
  try {
    const reply = parseJsoninfo(text);
    return Array.isArray(reply[table]) ? reply : undefined;
  } catch {
    return undefined;
  }
}

/** olsrd's version in a reply to `/version` or `/config`. Throws a `SpiderError` when `text` is not JSON. */
export function jsoninfoVersion(text: string): string | undefined {
  const reply = parseJsoninfo(text);
  return olsrdVersion(asText(asObject(reply.version).version ?? asObject(reply.config).olsrdVersion) ?? "");
}
