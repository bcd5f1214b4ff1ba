/** The stations that a radio hears, which ubus lists by their MACs. */
import { isIp, normaliseMac } from "../../core/model/address.ts";
import { asArray, asObject, asText } from "../../core/model/values.ts";
import type { PeerFacts } from "../../core/plugin.ts";

/** The readings in the data of `iwinfo assoclist`, by each address that `luci-rpc getHostHints` has for a station. */
export function stationsByAddress(
  assoclist: Record<string, unknown>,
  hints: Record<string, unknown>,
): Map<string, PeerFacts> {
  const hosts = new Map(Object.entries(hints).map(([mac, host]) => [normaliseMac(mac), asObject(host)]));
  const found = new Map<string, PeerFacts>();
  for (const { mac, signal, noise, tx, rx } of asArray(assoclist.results).map(asObject)) {
    const host = hosts.get(normaliseMac(asText(mac) ?? ""));
    const readings = {
      signal: asText(signal),
      noise: asText(noise),
      txRate: `${asText(asObject(tx).rate)} kbit/s`,
      rxRate: `${asText(asObject(rx).rate)} kbit/s`,
    };
    for (const ip of [...asArray(host?.ipaddrs), ...asArray(host?.ip6addrs)]) {
      if (isIp(ip)) found.set(ip, readings);
    }
  }
  return found;
}
