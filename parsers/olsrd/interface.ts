/** An interface as olsrd's httpinfo and txtinfo plugins word it. */
import { isIp, isIpv6 } from "../../core/model/address.ts";
import { linkMtu } from "../../core/model/olsrd_mtu.ts";
import { compact } from "../../core/model/values.ts";
import type { InterfaceFacts } from "../../core/plugin.ts";

/** The cells that describe one interface. One that is down has only a `state`. */
export type InterfaceCells = Partial<Record<"state" | "mtu" | "wlan" | "ip" | "mask" | "broadcast", string>>;

const FLAGS = new Map([["up", true], ["down", false], ["yes", true], ["no", false]]);

/** The facts in the cells, with the link's MTU. Never throws. */
export function olsrdInterface(name: string, cells: InterfaceCells): InterfaceFacts {
  const { ip, mask, broadcast } = cells;
  return compact({
    name,
    up: FLAGS.get(cells.state?.toLowerCase() ?? ""),
    mtu: linkMtu(cells.mtu, ip),
    wireless: FLAGS.get(cells.wlan?.toLowerCase() ?? ""),
    // For IPv6 olsrd shows no mask, and its multicast group in the broadcast's place.
    addresses: isIp(ip) ? [isIpv6(ip) ? { ip } : compact({ ip, prefix: mask, broadcast })] : [],
  });
}
