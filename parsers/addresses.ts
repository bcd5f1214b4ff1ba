/** The router's own addresses, among the interfaces that a page gave. */
import { isIp } from "../core/model/address.ts";
import type { InterfaceFacts } from "../core/plugin.ts";

/** Whether some interface has an address at which the mesh could reach the router. */
export function hasAddress(interfaces: InterfaceFacts[]): boolean {
  return interfaces.some(({ addresses }) =>
    addresses?.some(({ ip }) => !/^(?:127\.|0\.0\.0\.0$|::1?$|fe80:)/i.test(ip))
  );
}

/** Addresses of which no page says where they are, as one interface called `unknown`. What is no address is left out. */
export function unplaced(candidates: unknown[]): InterfaceFacts[] {
  const ips = candidates.filter(isIp);
  return ips.length > 0 ? [{ name: "unknown", addresses: ips.map((ip) => ({ ip })) }] : [];
}

/** The words that are an address, with or without `/prefix`. */
export function addressesIn(words: string[]): { ip: string; prefix?: string }[] {
  return words.map((word) => word.split("/", 2)).flatMap(([ip, prefix]) => isIp(ip) ? [{ ip, prefix }] : []);
}
