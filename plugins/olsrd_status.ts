/** olsrd-status-plugin, the successor of FunkFeuer's EdgeRouter pages. It runs on any Linux. */
import type { InterfaceFacts, Node, Plugin } from "../core/plugin.ts";
import { hasAddress } from "../parsers/addresses.ts";
import { ipAddr } from "../parsers/ip_addr.ts";
import { liteStatus, localEnds } from "../parsers/olsrd_status.ts";
import { requireAddress } from "./shared/guards.ts";
import { relayedDump } from "./shared/probes.ts";

/** From `ip addr` where the host has that command, else from the links, whose page grows with the mesh. */
async function interfaces(node: Node): Promise<InterfaceFacts[]> {
  const ipv4 = await node.get("/ipv4").then(({ text }) => ipAddr(text), () => []);
  if (hasAddress(ipv4)) return [...ipv4, ...await node.optional("/ipv6", ({ text }) => ipAddr(text)) ?? []];
  const linked = localEnds(await node.require("/olsr/links"));
  await requireAddress(node, { interfaces: linked, paths: ["/olsr/links"] });
  return linked;
}

export default {
  name: "olsrd-status",
  description: "olsrd-status-plugin",

  async claims(node) {
    return (await node.get("/", { follow: false })).headers.get("server") === "olsrd-status-plugin";
  },

  async read(node) {
    const status = liteStatus(await node.require("/status/lite"));
    return {
      firmware: { type: "olsrd-status-plugin" },
      hostname: status.hostname,
      interfaces: [...await interfaces(node), ...status.interfaces],
    };
  },

  topology(node) {
    return relayedDump(node, { txtinfo: "/txtinfo?q=all", jsoninfo: "/jsoninfo?q=all" });
  },
} satisfies Plugin;
