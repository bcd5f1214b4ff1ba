/** What olsrd calls an interface's MTU is the room for its messages: the link's MTU less the headers. */
import { isIpv6 } from "./address.ts";

// olsrd's own figures. The second is more than the 48 bytes that IPv6 and UDP take.
const IPV4_HEADERS = 28;
const IPV6_HEADERS = 62;

/**
 * The link's MTU, from the `payload` size (a number, or text that starts with one) that olsrd shows for the
 * interface with the address `ip`. Undefined when either is missing.
 */
export function linkMtu(payload: unknown, ip: string | null | undefined): number | undefined {
  const size = typeof payload === "string" ? parseInt(payload, 10) : payload;
  if (typeof size !== "number" || !(size > 0) || !ip) return undefined;
  return size + (isIpv6(ip) ? IPV6_HEADERS : IPV4_HEADERS);
}
