/** ff-spider's view of a router: only the interfaces that have a public IPv4 address. */
import { type AddressKind, addressKind, isIpv6 } from "./address.ts";
import type { Address, Interface, NodeRecord } from "./types.ts";

const UNROUTABLE = new Set<AddressKind | undefined>(["private", "loopback", "link-local"]);

/** Whether the address is IPv4, and neither private (RFC 1918), loopback nor link-local. */
export function isPublicIpv4({ ip }: Address): boolean {
  return !isIpv6(ip) && !UNROUTABLE.has(addressKind(ip));
}

/** Whether ff-spider keeps the interface. */
export function isPublic({ addresses }: Interface): boolean {
  return addresses.some(isPublicIpv4);
}

/** The record without the interfaces that have no public IPv4 address. The others keep all their addresses. */
export function publicOnly(record: NodeRecord): NodeRecord {
  if (record.status !== "ok") return record;
  return { ...record, interfaces: record.interfaces.filter(isPublic) };
}
