/** For firmware without a list of interfaces: olsrd's links have a local address, and its routes have a device. */
import { isIp } from "../core/model/address.ts";
import { groupBy } from "../core/model/values.ts";
import type { InterfaceFacts } from "../core/plugin.ts";
import { isRadioName } from "./interface_name.ts";

/** A neighbour's address, and one thing that a table's row says about it. */
export type AboutNeighbour = [neighbour: string | undefined, value: string | undefined];

/** The interfaces through which a neighbour is reached, from each link's local address and each route's device. */
export function linkedInterfaces(locals: AboutNeighbour[], devices: AboutNeighbour[]): InterfaceFacts[] {
  const names = new Map(devices);
  const found = new Map<string, InterfaceFacts>();
  for (const [neighbour, links] of groupBy(locals, ([neighbour]) => neighbour)) {
    const name = names.get(neighbour);
    const [ip, other] = new Set(links.map(([, local]) => local));
    // A neighbour that is heard on two interfaces does not tell which of them its route uses.
    if (!name || other || !isIp(ip)) continue;
    found.set(`${name} ${ip}`, { name, wireless: isRadioName(name), addresses: [{ ip }] });
  }
  return [...found.values()];
}
