/** olsrd-status-plugin, the successor of FunkFeuer's EdgeRouter pages. It runs on any Linux. */
import type { InterfaceFacts, Node, Plugin } from "../core/plugin.ts";
import { hasAddress } from "../parsers/addresses.ts";
import { ipAddr } from "../parsers/ip_addr.ts";
import { type OlsrLink, placePeers } from "../parsers/olsrd/links.ts";
import { liteStatus, localEnds, statusLinks } from "../parsers/olsrd_status.ts";
import { ifThorough, requireAddress } from "./shared/guards.ts";
import { relayedDump } from "./shared/probes.ts";

const LINKS = "/olsr/links";

/** From `ip addr` where the host has that command, else from the links, whose page grows with the mesh. */
async function readNetwork(node: Node): Promise<{ interfaces: InterfaceFacts[]; links?: OlsrLink[] }> {
  const ipv4 = await node.get("/ipv4").then(({ text }) => ipAddr(text), () => []);
  if (hasAddress(ipv4)) {
    const ipv6 = await node.optional("/ipv6", ({ text }) => ipAddr(text)) ?? [];
    return { interfaces: [...ipv4, ...ipv6], links: await ifThorough(node, LINKS, statusLinks) };
  }
  const page = await node.require(LINKS);
  const interfaces = localEnds(page);
  await requireAddress(node, { interfaces, paths: [LINKS] });
  return { interfaces, links: statusLinks(page) };
}

export default {
  name: "olsrd-status",
  description: "olsrd-status-plugin",

  async claims(node) {
    return (await node.get("/", { follow: false })).headers.get("server") === "olsrd-status-plugin";
  },

  async read(node) {
    const status = liteStatus(await node.require("/status/lite"));
    const { interfaces, links } = await readNetwork(node);
    return {
      firmware: { type: "olsrd-status-plugin" },
      ...status,
      interfaces: [...interfaces, ...status.interfaces],
      peers: placePeers(links, interfaces),
    };
  },

  topology(node) {
    return relayedDump(node, { txtinfo: "/txtinfo?q=all", jsoninfo: "/jsoninfo?q=all" });
  },
} satisfies Plugin;
