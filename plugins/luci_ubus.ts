/** Calls to ubus without a login, which luci-app-olsr grants for its public views. */
import type { Node } from "../core/plugin.ts";
import { type UbusCall, ubusRequest, ubusResult } from "../parsers/luci/ubus.ts";
import { HOME } from "./luci_site.ts";

/** The data that the call returns. Throws when there is no reply, or the call is refused. */
export async function ubus(node: Node, call: UbusCall): Promise<Record<string, unknown>> {
  const request = ubusRequest(call);
  const direct = await node.post("/ubus/", request);
  // Without uhttpd's module for ubus, LuCI passes calls on itself.
  const page = direct.status === 404 ? await node.post(`${HOME}/admin/ubus`, request) : direct;
  if (page.status >= 300) node.fail("http", `HTTP status ${page.status}`);
  return ubusResult(page.json());
}

/** What `read` makes of the call's data. If either fails, the node gets a warning and the result is undefined. */
export async function optionalUbus<T>(
  node: Node,
  { call, read }: { call: UbusCall; read: (data: Record<string, unknown>) => T },
): Promise<T | undefined> {
  try {
    return read(await ubus(node, call));
  } catch (error) {
    node.warn(`ubus ${call[0]} ${call[1]}: ${error instanceof Error ? error.message : error}`);
    return undefined;
  }
}
