/** Which of a router's addresses the rest of the mesh has a route to. */
import ipaddr from "ipaddr.js";
import { isDefaultRoute, type MeshRouter } from "../../core/mesh/mesh.ts";
import { isIpv6, normaliseIp } from "../../core/model/address.ts";

/** The family's digit, then the address's bits, so that a network is a prefix of its addresses' text. */
function bitsOf(text: string): string | undefined {
  const ip = normaliseIp(text);
  if (ip === undefined) return undefined;
  const bytes = ipaddr.parse(ip).toByteArray();
  return (isIpv6(ip) ? "6" : "4") + bytes.map((byte) => byte.toString(2).padStart(8, "0")).join("");
}

/** Returns a network's leading bits as text, which starts with that of every network around it. */
export function prefixOf(network: string): string | undefined {
  const [address = "", length] = network.split("/");
  return bitsOf(address)?.slice(0, 1 + Number(length));
}

/**
 * Returns a function from an address to how the router announces it: `its main address`, `an alias` or
 * `in 10.0.1.0/24`; undefined when it does not. A look-up takes the same time for any number of networks.
 */
export function announcements(router: MeshRouter): (ip: string) => string | undefined {
  const aliases = new Set(router.aliases);
  const networks = new Map<string, string>();
  for (const network of router.networks) {
    const prefix = prefixOf(network);
    if (prefix && !isDefaultRoute(network)) networks.set(prefix, network);
  }
  const lengths = [...new Set(Array.from(networks.keys(), ({ length }) => length))].sort((a, b) => b - a);
  return (ip) => {
    if (ip === router.id) return "its main address";
    if (aliases.has(ip)) return "an alias";
    const bits = bitsOf(ip) ?? "";
    const network = lengths.map((length) => networks.get(bits.slice(0, length))).find(Boolean);
    return network && `in ${network}`;
  };
}
