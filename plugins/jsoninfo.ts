/** A bare olsrd with its jsoninfo plugin. */
import type { Plugin } from "../core/plugin.ts";
import { hasAddress } from "../parsers/addresses.ts";
import {
  jsoninfoInterfaces,
  jsoninfoLinks,
  jsoninfoReply,
  jsoninfoVersion,
} from "../parsers/olsrd/jsoninfo.ts";
import { placePeers } from "../parsers/olsrd/links.ts";
import { ifThorough } from "./shared/guards.ts";
import { JSONINFO, mayAskOlsrd } from "./shared/probes.ts";

export default {
  name: "jsoninfo",
  description: "olsrd's jsoninfo plugin on port 9090 (with --olsr-ports)",
  turn: "guess",

  async claims(node) {
    return await mayAskOlsrd(node, JSONINFO) &&
      jsoninfoReply((await node.get("/interfaces", JSONINFO)).text, "interfaces") !== undefined;
  },

  async read(node) {
    const reply = jsoninfoReply((await node.require("/interfaces", JSONINFO)).text, "interfaces");
    const interfaces = jsoninfoInterfaces(reply);
    if (!hasAddress(interfaces)) node.fail("parse", "jsoninfo's list of interfaces has no address");
    const versionAt = (path: string) => node.optional(path, ({ text }) => jsoninfoVersion(text), JSONINFO);
    // Versions that do not know /version answer it with every table. Those that send a `pid` all know it.
    const version = (reply?.pid === undefined ? await versionAt("/config") : undefined) ??
      await versionAt("/version");
    const links = await ifThorough(
      node,
      "/links",
      ({ text }) => jsoninfoLinks(jsoninfoReply(text, "links")),
      JSONINFO,
    );
    return { firmware: { type: "OLSR", version }, interfaces, peers: placePeers(links, interfaces) };
  },

  async topology(node) {
    return (await node.require("/all", JSONINFO)).text;
  },
} satisfies Plugin;
