/** When a plugin may spend a request on another port, and how it gets at olsrd. */
import type { Node } from "../../core/plugin.ts";
import { redirectTarget } from "../../parsers/forward.ts";
import { jsoninfoReply } from "../../parsers/olsrd/jsoninfo.ts";
import { isTxtinfoReply } from "../../parsers/olsrd/txtinfo.ts";

export const TXTINFO = { port: 2006 };
export const JSONINFO = { port: 9090 };

/** Whether the user allows a request to olsrd's `port`, and `/` does not redirect for ever or to another host. */
export async function mayAskOlsrd(node: Node, { port }: { port: number }): Promise<boolean> {
  if (node.port === port) return true;
  if (!node.olsrPorts) return false;
  const redirects = await node.get("/", { follow: false }).then(redirectTarget, () => undefined);
  return !redirects || await node.get("/").then(() => true, (error) => error?.kind !== "http");
}

/** olsrd's tables from a web page that passes on txtinfo or jsoninfo. Throws a `parse` error when neither runs. */
export async function relayedDump(node: Node, paths: { txtinfo: string; jsoninfo: string }): Promise<string> {
  const tables = (await node.get(paths.txtinfo)).text;
  if (isTxtinfoReply(tables)) return tables;
  const json = (await node.get(paths.jsoninfo)).text;
  if (jsoninfoReply(json, "topology")) return json;
  return node.fail("parse", `neither ${paths.txtinfo} nor ${paths.jsoninfo} shows olsrd's tables`);
}
