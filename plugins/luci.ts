/** LuCI from 23.05, whose OLSR views fetch their data from ubus; and any LuCI that shows nothing without a login. */
import type { Facts, Node, Plugin } from "../core/plugin.ts";
import { readFrame } from "../parsers/luci/frame.ts";
import { repliesInUbus } from "../parsers/luci/jsoninfo.ts";
import { readStatusPage } from "../parsers/luci/status_page.ts";
import { buildMesh } from "../parsers/luci/topology.ts";
import { readBoard, readNetworkDevices, readWirelessDevices, type UbusCall } from "../parsers/luci/ubus.ts";
import * as site from "./luci_site.ts";
import { optionalUbus, ubus } from "./luci_ubus.ts";

const DEVICES: UbusCall = ["luci-rpc", "getNetworkDevices"];
const JSONINFO_PORT = 9090;

function olsrTable(otable: string): UbusCall {
  return ["olsrinfo", "getjsondata", { otable, v4_port: JSONINFO_PORT, v6_port: JSONINFO_PORT }];
}

/** Ends the visit unless the router has public pages, or grants `call` although its start page is a login. */
async function requireAccess(node: Node, call: UbusCall): Promise<void> {
  const { open, frame } = await site.survey(node) ?? {};
  if (open) return;
  if (frame?.generation === "client" && await ubus(node, call).catch(() => undefined)) return;
  if (!frame?.login) await node.require(site.HOME);
  node.fail(
    "login-required",
    "LuCI shows nothing without a login; its Freifunk or OLSR pages are not installed",
  );
}

/** What the Freifunk module's pages tell, which Falter still renders on the server. */
async function fromPages(node: Node): Promise<Partial<Facts> | undefined> {
  const status = await site.ifPresent(node, site.STATUS, readStatusPage);
  return status && {
    model: status.model,
    location: await site.contactLocation(node),
    interfaces: status.broken ? await site.polledRadios(node) : status.radios,
  };
}

async function fromUbus(node: Node): Promise<Partial<Facts>> {
  return {
    model: await optionalUbus(node, { call: ["luci-rpc", "getBoardJSON"], read: readBoard }),
    interfaces: await optionalUbus(node, {
      call: ["luci-rpc", "getWirelessDevices"],
      read: readWirelessDevices,
    }),
  };
}

export default {
  name: "luci",
  description: "OpenWrt with client-rendered LuCI, from 23.05 (Falter 1.4); any LuCI behind a login",

  async claims(node) {
    const found = await site.survey(node);
    return found !== undefined && (!found.open || found.frame?.generation === "client");
  },

  async read(node) {
    await requireAccess(node, DEVICES);
    // The login form has no footer, but the empty shell of the OLSR view has.
    const frame = await site.publicFrame(node) ?? await node.optional(`${site.HOME}/olsr`, readFrame);
    // The first releases of 23.05 still had the OLSR pages of 22.03, and no grant.
    const devices = await optionalUbus(node, { call: DEVICES, read: readNetworkDevices }) ??
      (await site.olsrInterfaces(node))?.interfaces;
    const { model, location, interfaces: radios } = await fromPages(node) ?? await fromUbus(node);
    return {
      firmware: { type: "LuCI", version: frame?.version },
      hostname: frame?.hostname,
      model,
      location,
      interfaces: [...devices ?? [], ...radios ?? []],
    };
  },

  async topology(node) {
    await requireAccess(node, olsrTable("topology"));
    const links = await optionalUbus(node, { call: olsrTable("topology"), read: repliesInUbus });
    if (!links) return site.topologyFromPages(node);
    const mid = await optionalUbus(node, { call: olsrTable("mid"), read: repliesInUbus });
    const hna = await optionalUbus(node, { call: olsrTable("hna"), read: repliesInUbus });
    return site.withWarnings(node, buildMesh({ replies: links.concat(mid ?? [], hna ?? []) }));
  },
} satisfies Plugin;
