/** OpenWrt Kamikaze and early Backfire with the Freifunk module, whose LuCI has no table of interfaces yet. */
import type { InterfaceFacts, Node, Plugin } from "../core/plugin.ts";
import { versionOf } from "../parsers/luci/frame.ts";
import { activeInterfaces } from "../parsers/luci/networks.ts";
import { readLinksPage, readRoutesPage, readStatusTables } from "../parsers/luci/olsr_tables.ts";
import { readingsInPage } from "../parsers/luci/readings.ts";
import { nameOnlyRadio, readStatusForm } from "../parsers/luci/status_form.ts";
import { buildMesh } from "../parsers/luci/topology.ts";
import { linkedInterfaces } from "../parsers/neighbours.ts";
import { placePeers } from "../parsers/olsrd/links.ts";
import { requireAddress } from "./shared/guards.ts";
import * as site from "./shared/luci_site.ts";

async function interfacesFromPages(node: Node): Promise<InterfaceFacts[]> {
  const locals = await node.optional(`${site.PUBLIC}/olsr`, ({ document }) => readLinksPage(document));
  const devices = locals &&
    await node.optional(`${site.PUBLIC}/olsr/routes`, ({ document }) => readRoutesPage(document));
  return locals && devices ? linkedInterfaces(locals, devices) : [];
}

export default {
  name: "openwrt",
  description: "OpenWrt with LuCI 0.8 or 0.9 (Kamikaze, early Backfire)",

  async claims(node) {
    return (await site.publicFrame(node))?.generation === "forms";
  },

  async read(node) {
    const frame = await site.publicFrame(node);
    const { settings, readings } = await node.optional(site.STATUS, ({ document }) => ({
      settings: readStatusForm(document),
      readings: readingsInPage(document),
    })) ?? {};
    // It grows with the mesh, but so do the routes, the only other place that names an interface.
    const json = await site.statusJson(node);
    const known = json?.linked ?? await interfacesFromPages(node);
    const active = activeInterfaces(json?.networks ?? [], { known, answered: node.address });
    const interfaces = active.concat(known, json?.radios ?? []);
    if (!json) await requireAddress(node, { interfaces, paths: [site.STATUS_JSON] });

    return {
      firmware: { type: "OpenWRT", version: versionOf(frame, json?.release) },
      hostname: frame?.hostname ?? json?.hostname,
      location: json ? json.location : await site.contactLocation(node, `${site.PUBLIC}/index/contact`),
      ...readings,
      ...json?.readings,
      interfaces: interfaces.concat(nameOnlyRadio(settings ?? [], interfaces)),
      peers: placePeers(json?.links, interfaces),
    };
  },

  // Only the JSON has olsrd's own headings, which tell in which direction it measures.
  topology: (node) =>
    site.topologyFromJson(node, {
      path: site.STATUS_JSON,
      read: (reply) => buildMesh({ tables: readStatusTables(reply) }),
    }),
} satisfies Plugin;
