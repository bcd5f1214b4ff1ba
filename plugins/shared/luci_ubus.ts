/** Calls to ubus without a login, which luci-app-olsr grants for its public views. */
import type { Node, Page } from "../../core/plugin.ts";
import { isDeclined, isRefusal, type UbusCall, ubusRequest, ubusResult } from "../../parsers/luci/ubus.ts";
import { HOME } from "./luci_site.ts";

const JSONINFO_PORT = 9090;

/** The call for one of olsrd's tables, such as `links`. */
export function olsrTable(otable: string): UbusCall {
  return ["olsrinfo", "getjsondata", { otable, v4_port: JSONINFO_PORT, v6_port: JSONINFO_PORT }];
}

async function post(node: Node, call: UbusCall): Promise<Page> {
  const request = ubusRequest(call);
  const direct = await node.post("/ubus/", request);
  // Without uhttpd's module for ubus, LuCI passes calls on itself.
  return direct.status === 404 ? await node.post(`${HOME}/admin/ubus`, request) : direct;
}

async function reply(node: Node, call: UbusCall): Promise<unknown> {
  const page = await post(node, call);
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

/** As `optionalUbus`, for a call that only some builds grant and only some recordings have: that is no warning. */
export async function ifGranted<T>(
  node: Node,
  options: { call: UbusCall; read: (data: Record<string, unknown>) => T },
): Promise<T | undefined> {
  const withheld = await post(node, options.call)
    .then((page) => page.status === 404 || page.status === 403 || isDeclined(page.json())).catch(() => false);
  return withheld ? undefined : optionalUbus(node, options);
}
