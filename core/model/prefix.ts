/** Finding the networks that hold an address, in a time that does not grow with their number. */
import ipaddr from "ipaddr.js";
import { isIpv6, normaliseIp } from "./address.ts";
import { groupBy } from "./values.ts";

/**
 * Returns the leading bits of a network, or all of an address, after the family's digit. So the text starts with that of
 * every network around it. It is empty for an id that is no address.
 */
export function prefixOf(network: string): string {
  const [address = "", length = 128] = network.split("/");
  const ip = normaliseIp(address);
  if (ip === undefined) return "";
  const bits = ipaddr.parse(ip).toByteArray().map((byte) => byte.toString(2).padStart(8, "0")).join("");
  return (isIpv6(ip) ? "6" : "4") + bits.slice(0, Number(length));
}

/** Returns a function from an address or a network to the `items` whose networks hold it, the narrowest first. */
export function holders<T>(items: Iterable<T>, networkOf: (item: T) => string): (network: string) => T[] {
  const byPrefix = groupBy(items, (item) => prefixOf(networkOf(item)));
  const lengths = [...new Set(Array.from(byPrefix.keys(), ({ length }) => length))].sort((a, b) => b - a);
  return (network) => {
    const bits = prefixOf(network);
    return lengths.flatMap((length) =>
      length > 0 && length <= bits.length ? byPrefix.get(bits.slice(0, length)) ?? [] : []
    );
  };
}
