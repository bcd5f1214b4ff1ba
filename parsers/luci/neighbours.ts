/** LuCI 0.8 and 0.9 have no table of interfaces, but links have a local address and routes have a device. */
import { isIp } from "../../core/address.ts";
import type { Element, InterfaceFacts } from "../../core/plugin.ts";
import { isRadioName } from "../radio_name.ts";
import { tableRows } from "./table.ts";

/** From a neighbour's address to one thing that a table says about it. */
export type ByNeighbour = Map<string | undefined, string | undefined>;

/** The local address of each link on the page `olsr`. */
export function readLinksPage(document: Element): ByNeighbour {
  return new Map(tableRows(document).map(({ cells: [neighbour, local] }) => [neighbour, local]));
}

/** The device of each next hop on the page `olsr/routes`. */
export function readRoutesPage(document: Element): ByNeighbour {
  return new Map(tableRows(document).map(({ cells: [, gateway, device] }) => [gateway, device]));
}

/** The interfaces through which a neighbour is reached, each with its address. */
export function linkedInterfaces(locals: ByNeighbour, devices: ByNeighbour): InterfaceFacts[] {
  const names = new Map<string, string>();
  for (const [neighbour, ip] of locals) {
    const name = devices.get(neighbour);
    if (name && isIp(ip)) names.set(ip, name);
  }
  return Array.from(names, ([ip, name]) => ({ name, wireless: isRadioName(name), addresses: [{ ip }] }));
}
