/** Calls to ubus without a login, which luci-app-olsr grants for its public views. */
import type { Node } from "../../core/plugin.ts";
import { isRefusal, type UbusCall, ubusRequest, ubusResult } from "../../parsers/luci/ubus.ts";
import { HOME } from "./luci_site.ts";

async function reply(node: Node, call: UbusCall): Promise<unknown> {
  const request = ubusRequest(call);
  const direct = await node.post("/ubus/", request);
  // Without uhttpd's module for ubus, LuCI passes calls on itself.
  const page = direct.status === 404 ? await node.post(`${HOME}/admin/ubus`, request) : direct;
  if (page.status >= 300) node.fail("http", `ubus answered with status ${page.status}`);
  return page.json();
}

/** The data that the call returns. Throws when there is no reply, or the call is refused. */
export async function ubus(node: Node, call: UbusCall): Promise<Record<string, unknown>> {
  return ubusResult(await reply(node, call));
}

/** For a call that gave nothing: ends the visit, unless that is because this build does not grant it. */
export async function requireRefusal(node: Node, call: UbusCall): Promise<void> {
  if (!isRefusal(await reply(node, call))) node.fail("parse", `ubus ${call[0]} ${call[1]} gave nothing`);
}

/** What `read` makes of the call's data. If either fails, the node gets a warning and the result is undefined. */
export async function optionalUbus<T>(
  node: Node,
  { call, read }: { call: UbusCall; read: (data: Record<string, unknown>) => T },
): Promise<T | undefined> {
  try {
    return read(await ubus(node, call));
  } catch (error) {
    node.incomplete(`ubus ${call[0]} ${call[1]}: ${error instanceof Error ? error.message : error}`);
    return undefined;
  }
}
