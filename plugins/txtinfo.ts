/** A bare olsrd with its txtinfo plugin. From 0.6.1 on, every version understands paths of three letters. */
import type { Plugin } from "../core/plugin.ts";
import { hasAddress } from "../parsers/addresses.ts";
import { linksInTxtinfo, placePeers } from "../parsers/olsrd/links.ts";
import { isTxtinfoReply, txtinfoInterfaces } from "../parsers/olsrd/txtinfo.ts";
import { olsrdVersion } from "../parsers/olsrd/version.ts";
import { ifThorough } from "./shared/guards.ts";
import { mayAskOlsrd, TXTINFO } from "./shared/probes.ts";

export default {
  name: "txtinfo",
  description: "olsrd's txtinfo plugin on port 2006 (with --olsr-ports)",
  turn: "guess",

  async claims(node) {
    return await mayAskOlsrd(node, TXTINFO) && isTxtinfoReply((await node.get("/int", TXTINFO)).text);
  },

  async read(node) {
    const { text } = await node.require("/int", TXTINFO);
    const interfaces = txtinfoInterfaces(text);
    // Before 0.6.1, each further request would only bring all the routing tables again.
    if (!interfaces) {
      node.warn("txtinfo before 0.6.1 lists no interfaces");
      return { firmware: { type: "OLSR" }, peers: placePeers(linksInTxtinfo(text), []) };
    }
    if (!hasAddress(interfaces)) node.fail("parse", "txtinfo's table of interfaces has no address");
    const versionAt = (path: string) => node.optional(path, ({ text }) => olsrdVersion(text), TXTINFO);
    // Before 0.6.3, only the head of the configuration names the version.
    return {
      firmware: { type: "OLSR", version: await versionAt("/ver") ?? await versionAt("/con") },
      interfaces,
      peers: placePeers(
        await ifThorough(node, "/lin", ({ text }) => linksInTxtinfo(text), TXTINFO),
        interfaces,
      ),
    };
  },

  async topology(node) {
    return (await node.require("/all", TXTINFO)).text;
  },
} satisfies Plugin;
