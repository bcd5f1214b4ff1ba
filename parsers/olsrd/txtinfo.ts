/** What olsrd's txtinfo plugin says about the router itself. */
import type { InterfaceFacts } from "../../core/plugin.ts";
import { txtinfoTables } from "../../core/topology/txtinfo.ts";
import { olsrdInterface } from "./interface.ts";

/** Whether `text` is a reply of txtinfo, and not a page that quotes one. */
export function isTxtinfoReply(text: string): boolean {
  return /^\s*Table: /.test(text);
}

/** The rows of the Interfaces table; undefined when there is none, as before 0.6.1. Never throws. */
export function txtinfoInterfaces(text: string): InterfaceFacts[] | undefined {
  return txtinfoTables(text).find(({ name }) => name === "interfaces")?.rows.flatMap(({ cells }) => {
    const [name, state, mtu, wlan, ip, mask, broadcast] = cells;
    return name && /^(?:up|down)$/i.test(state ?? "")
      ? olsrdInterface(name, { state, mtu, wlan, ip, mask, broadcast })
      : [];
  });
}
