/** LuCI from 23.05, whose OLSR views fetch their data from ubus; and any LuCI that shows nothing without a login. */
import type { InterfaceFacts, Node, Plugin } from "../core/plugin.ts";
import { type Frame, readFrame, versionOf } from "../parsers/luci/frame.ts";
import { repliesInUbus } from "../parsers/luci/jsoninfo.ts";
import { readStatusPage, showsAllRadios, type StatusPage } from "../parsers/luci/status_page.ts";
import { buildMesh } from "../parsers/luci/topology.ts";
import { readBoard, readNetworkDevices, readWirelessDevices, type UbusCall } from "../parsers/luci/ubus.ts";
import { ifPresent, isMissing } from "./shared/guards.ts";
import { ubusPeers } from "./shared/luci_peers.ts";
import * as site from "./shared/luci_site.ts";
import { ifGranted, olsrTable, optionalUbus, requireRefusal, ubus } from "./shared/luci_ubus.ts";

const DEVICES: UbusCall = ["luci-rpc", "getNetworkDevices"];
const RADIOS: UbusCall = ["luci-rpc", "getWirelessDevices"];
const BOARD: UbusCall = ["luci-rpc", "getBoardJSON"];

/** The `type` that each generation has when it can be read. */
const TYPES = { forms: "OpenWRT", templates: "Backfire", client: "LuCI" };

/** Ends the visit unless the router has public pages, or grants `call` although its start page is a login. */
async function requireAccess(node: Node, call: UbusCall): Promise<void> {
  const { open, frame } = await site.survey(node) ?? {};
  if (open) return;
  if (frame?.generation === "client" && await ubus(node, call).catch(() => undefined)) return;
  if (!frame?.login) await node.require(site.HOME);
  const shown = await site.lockedFrame(node);
  node.fail(
    "login-required",
    "LuCI shows nothing without a login; its Freifunk or OLSR pages are not installed",
    {
      firmware: shown?.release ? { type: TYPES[shown.generation], version: versionOf(shown) } : undefined,
      hostname: shown?.hostname,
    },
  );
}

/** Where no page that was seen has the release, the empty shell of the OLSR view may; from 25.12 that is locked. */
async function bestFrame(node: Node): Promise<Frame | undefined> {
  const open = await site.publicFrame(node);
  const frame = open ?? await site.lockedFrame(node);
  return open || frame?.release ? frame : await node.optional(`${site.HOME}/olsr`, readFrame) ?? frame;
}

/** The interfaces; none when the router shows them to nobody. Throws when a failure leaves none. */
async function readDevices(node: Node): Promise<InterfaceFacts[]> {
  // A build with the older luci-app-olsr, which is in Lua, has no grant but has the table.
  const devices = await optionalUbus(node, { call: DEVICES, read: readNetworkDevices }) ??
    (await site.olsrInterfaces(node))?.interfaces ?? [];
  if (devices.length === 0) await requireRefusal(node, DEVICES);
  return devices;
}

/** The channel width of each of the `radios`, which the status page lacks. */
async function widths(node: Node, radios: InterfaceFacts[]): Promise<InterfaceFacts[]> {
  const names = new Set(radios.map(({ name }) => name));
  const all = names.size > 0 ? await ifGranted(node, { call: RADIOS, read: readWirelessDevices }) ?? [] : [];
  return all.filter(({ name }) => names.has(name)).map(({ name, wlan }) => ({
    name,
    wlan: { width: wlan?.width },
  }));
}

/** Falter still renders its status page on the server. Without that page, ubus is asked. */
async function modelAndRadios(
  node: Node,
  { status, devices }: { status?: StatusPage; devices: InterfaceFacts[] },
): Promise<Pick<StatusPage, "model" | "radios">> {
  if (status && (status.broken || !status.empty)) {
    const polled = showsAllRadios(status, devices) ? [] : await site.polledRadios(node);
    const radios = status.radios.concat(polled);
    return {
      model: status.model,
      radios: node.thorough ? radios.concat(await widths(node, radios)) : radios,
    };
  }
  // A router without radios declines the call.
  const ask = devices.length > 0 && !devices.some(({ wireless }) => wireless) ? ifGranted : optionalUbus;
  return {
    model: await optionalUbus(node, { call: BOARD, read: readBoard }),
    radios: await ask(node, { call: RADIOS, read: readWirelessDevices }) ?? [],
  };
}

/** It comes with the status page, also when that one fails, and like it may be left to the browser. */
async function hasContactPage(node: Node, status?: StatusPage): Promise<boolean> {
  return status ? !status.empty : !await isMissing(node, site.STATUS);
}

export default {
  name: "luci",
  description: "OpenWrt with client-rendered LuCI, from 23.05 (Falter 1.4); any LuCI behind a login",

  async claims(node) {
    const found = await site.survey(node);
    // A refusal from here gives olsrd's own ports their turn, and is the node's error if they are closed.
    if (found?.frame?.login && node.olsrPorts) await requireAccess(node, DEVICES);
    return found !== undefined && (!found.open || found.frame?.generation === "client");
  },

  async read(node) {
    await requireAccess(node, DEVICES);
    const frame = await bestFrame(node);
    const devices = await readDevices(node);
    const status = await ifPresent(node, site.STATUS, readStatusPage);
    const { model, radios } = await modelAndRadios(node, { status, devices });
    const interfaces = devices.concat(radios);
    return {
      firmware: { type: "LuCI", version: versionOf(frame) },
      hostname: frame?.hostname,
      model,
      location: await hasContactPage(node, status) ? await site.contactLocation(node) : undefined,
      ...status?.readings,
      interfaces,
      peers: node.thorough ? await ubusPeers(node, interfaces) : undefined,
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
