/** Today's Weimarnetz without LuCI. Builds with LuCI have the usual Freifunk pages. */
import type { Node, Plugin } from "../core/plugin.ts";
import { unplaced } from "../parsers/addresses.ts";
import { placePeers } from "../parsers/olsrd/links.ts";
import { isWeimarnetzStart, weimarnetzLinks, weimarnetzMetrics } from "../parsers/weimarnetz.ts";
import { requireAddress } from "./shared/guards.ts";

const STATUS = "/cgi-bin/status.sh";
const EXPORTER = { port: 9101 };

/** Images for 4 MB of flash have none. */
function hasExporter(node: Node): Promise<boolean> {
  return node.get("/metrics", EXPORTER).then(() => true, (error) => error?.connecting !== "refused");
}

export default {
  name: "weimarnetz",
  description: "Weimarnetz without LuCI, with its metrics on port 9101",

  async claims(node) {
    return isWeimarnetzStart(await node.get("/"));
  },

  async read(node) {
    const links = await node.optional(STATUS, weimarnetzLinks);
    const own = unplaced(links?.length ? links.map(({ local }) => local) : [node.address]);
    await requireAddress(node, { interfaces: own, paths: [STATUS] });
    const metrics = await hasExporter(node)
      ? await node.optional("/metrics", weimarnetzMetrics, EXPORTER)
      : undefined;
    return {
      firmware: { type: "Weimarnetz" },
      ...metrics,
      interfaces: [...own, ...metrics?.interfaces ?? []],
      peers: placePeers(links, []),
    };
  },
} satisfies Plugin;
