/** The page `olsr/interfaces`, of LuCI 0.10 and later. */
import { isIp, isIpv6 } from "../../core/model/address.ts";
import { NodeError } from "../../core/model/errors.ts";
import { linkMtu } from "../../core/model/olsrd_mtu.ts";
import type { Element, InterfaceFacts } from "../../core/plugin.ts";
import { type Row, tableRows } from "./table.ts";

export interface OlsrInterfaces {
  /** An entry for each address; a row without one is an interface that is down. */
  interfaces: InterfaceFacts[];
  /** Whether the rows came from jsoninfo, as from 0.12; undefined when there are none. */
  jsoninfo?: boolean;
}

/** Device, state, MTU, WLAN, address, mask, broadcast. From 18.06 the logical network stands before them. */
const COLUMNS = 7;

// From 0.12 the WLAN cell is translated.
const YES = /^(?:yes|ja|oui|s[iíì]|sim|tak|ano|áno|igen|da|evet|kyllä|có|ya|да|так|ναι|是|はい|예|כן)$/iu;
const NO =
  /^(?:no|nein|non|não|nie|ne|nee|nej|nei|nem|nu|hayır|ei|không|tidak|нет|не|ні|όχι|否|いいえ|아니오|לא)$/iu;

function interfaceOf({ cells }: Row): InterfaceFacts[] {
  const [name, , payload, wlan = "", ip, prefix, broadcast] = cells.slice(-COLUMNS);
  if (!name || !isIp(ip)) return [];
  const wireless = YES.test(wlan) ? true : NO.test(wlan) ? false : undefined;
  // The mask is IPv4's, which from olsrd 0.9.5 is all zeros in a row for IPv6.
  const address = isIpv6(ip) ? { ip } : { ip, prefix, broadcast };
  return [{ name, mtu: linkMtu(payload, ip), wireless, addresses: [address] }];
}

/** The interfaces that olsrd runs on. Throws a `parse` error when the page has no such table. */
export function readOlsrInterfaces(document: Element): OlsrInterfaces {
  const table = tableRows(document).filter(({ cells }) => cells.length >= COLUMNS);
  if (table.length === 0) {
    throw new NodeError("parse", "no table of interfaces; olsrd or its info plugin may be off");
  }
  const rows = table.filter(({ headed }) => !headed);
  return {
    interfaces: rows.flatMap(interfaceOf),
    jsoninfo: rows[0] && /\bproto-/.test(rows[0].element.getAttribute("class") ?? ""),
  };
}
