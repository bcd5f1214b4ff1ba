/** olsrd's httpinfo plugin as a router's web interface. It shows no host name and no MAC. */
import type { Plugin } from "../core/plugin.ts";
import { httpinfoInterfaces, httpinfoVersion, isHttpinfo } from "../parsers/olsrd/httpinfo.ts";
import { linksInPage, placePeers } from "../parsers/olsrd/links.ts";
import { checkEnd, ifThorough, requireAddress } from "./shared/guards.ts";

export default {
  name: "httpinfo",
  description: "olsrd's httpinfo plugin, 0.4.10 to 0.9.8",

  async claims(node) {
    return isHttpinfo(await node.get("/"));
  },

  async read(node) {
    const page = checkEnd(node, await node.require("/"));
    const interfaces = httpinfoInterfaces(page.document) ?? [];
    await requireAddress(node, { interfaces, paths: ["/"] });
    const version = httpinfoVersion(page.text);
    const links = await ifThorough(node, "/nodes", ({ document }) => linksInPage(document));
    return { firmware: { type: "OLSR", version }, interfaces, peers: placePeers(links, interfaces) };
  },

  async topology(node) {
    return (await node.require("/nodes")).text;
  },
} satisfies Plugin;
