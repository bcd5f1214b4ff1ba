/** AREDN's start page, and its `sysinfo.json` from API 1.0 to 2.0. */
import { isIp } from "../../core/model/address.ts";
import { NodeError } from "../../core/model/errors.ts";
import { asArray, asObject, asText } from "../../core/model/values.ts";
import type { Facts, InterfaceFacts, Page, TopologyFacts } from "../../core/plugin.ts";
import { redirectTarget, refreshPath } from "../forward.ts";
import { isRadioName } from "../interface_name.ts";
import { jsonWith } from "../json.ts";
import { title } from "../markup.ts";
import { arednPeers } from "./peers.ts";

/** The serving ends of AREDN's point-to-point and point-to-multipoint links are access points. */
const MODES = new Map([["ptp", "AP"], ["ptmp", "AP"]]);

/** Whether `page`, a reply to `/` that was not followed, is AREDN's. */
export function isArednRoot(page: Page): boolean {
  const path = redirectTarget(page)?.pathname ?? refreshPath(page);
  // Other devices have a /cgi-bin/status too.
  return path === "/a/status" || path === "/cgi-bin/status" && /mesh|aredn/i.test(title(page.document));
}

/** Whether `page`, as for `isArednRoot`, may be that of a tunnel server in a container, which imitates `sysinfo.json`. */
export function mayBeContainerRoot(page: Page): boolean {
  return /^\/a\/*$/.test(redirectTarget(page)?.pathname ?? "") || page.text.includes("Node Console</title>");
}

/** A setting, which is `"1"` or `"0"` up to API 1.x; undefined from a release that does not show it. */
function flag(value: unknown): boolean | undefined {
  return typeof value === "boolean" ? value : asText(value) ? asText(value) === "1" : undefined;
}

function listedInterfaces(list: unknown): InterfaceFacts[] {
  return asArray(list).map(asObject).flatMap(({ name: given, mac, ip }) => {
    const name = asText(given)?.trim();
    if (!name) return [];
    return { name, mac: asText(mac), wireless: isRadioName(name), addresses: isIp(ip) ? [{ ip }] : [] };
  });
}

/** Mesh addresses are in 10/8. A radio with another one is the client of somebody's access point. */
function meshRadio(interfaces: InterfaceFacts[], address: string): string | undefined {
  const radios = interfaces.filter(({ wireless, addresses }) => wireless && addresses?.length);
  const holding = (test: (ip: string) => boolean) =>
    radios.find(({ addresses }) => addresses?.some(({ ip }) => test(ip)));
  return (holding((ip) => ip === address) ?? holding((ip) => ip.startsWith("10.")) ?? radios[0])?.name;
}

function radio(settings: Record<string, unknown>, usualName: string | undefined): InterfaceFacts[] {
  const name = asText(settings.iface)?.trim() || usualName;
  if (!name || settings.status === "off") return [];
  const mode = asText(settings.mode);
  // Before API 2.0, a 3 GHz radio gives its frequency as the channel. Its `freq` is that of the 5 GHz chip inside.
  const inMhz = Number(settings.channel) >= 3000;
  return [{
    name,
    wlan: {
      ssid: asText(settings.ssid),
      mode: MODES.get(mode ?? "") ?? mode,
      channel: inMhz ? undefined : asText(settings.channel),
      frequency: asText(inMhz ? settings.channel : settings.freq),
      width: asText(settings.chanbw),
    },
  }];
}

/** API 2.0 came with the releases that have no OLSR. */
function routesWithBabel(info: Record<string, unknown>): boolean {
  return parseInt(asText(info.api_version) ?? "", 10) >= 2;
}

/** The facts in `sysinfo.json` of the node at `address`. Throws a `parse` error for any other page. */
export function arednFacts(page: Page, address: string): Facts {
  const info = jsonWith(page, ["api_version", "node_details", "interfaces"]);
  // API 1.0 has at the top what later ones keep in `node_details` and `meshrf`.
  const details = asObject(info.node_details ?? info);
  // Some builds of 2018 keep the name in `node_details`, and the position in `location`.
  const { lat, lon } = { ...asObject(info.location), ...info };
  const { uptime, loads, freememory } = asObject(info.sysinfo);
  const interfaces = listedInterfaces(info.interfaces);
  return {
    firmware: { type: "AREDN", version: asText(details.firmware_version) },
    hostname: asText(info.node ?? details.node),
    model: asText(details.model),
    location: { latitude: asText(lat) ?? "", longitude: asText(lon) ?? "" },
    gateway: flag(details.mesh_gateway),
    // While a mesh moves from OLSR to Babel, no topology has all of it. A supernode's peers lead to other meshes.
    followPeers: !flag(details.mesh_supernode),
    uptime: asText(uptime),
    load: asText(asArray(loads)[0]),
    memory: { free: `${asText(freememory)} kB` },
    peers: arednPeers(info, { babel: routesWithBabel(info) }),
    interfaces: [
      ...interfaces,
      ...radio(asObject(info.meshrf ?? info), meshRadio(interfaces, address)),
      ...radio(asObject(info.meshrf1), undefined),
    ],
  };
}

/** The links in `sysinfo.json?topology=1`, as jsoninfo sends them; undefined from a release that has none. */
export function arednTopology(page: Page): string | undefined {
  const topology = asArray(asObject(page.json()).topology);
  return topology.length > 0 ? JSON.stringify({ topology }) : undefined;
}

/** How the node routes, and whether it joins meshes. Throws when `sysinfo.json` is not JSON. */
export function arednMesh(page: Page): { babel: boolean; supernode: boolean } {
  const info = asObject(page.json());
  return { babel: routesWithBabel(info), supernode: asObject(info.node_details).mesh_supernode === true };
}

/** The routers in `sysinfo.json?nodes=1` of API 2.0. Throws a `parse` error when it lists none. */
export function arednRouters(page: Page): TopologyFacts {
  const listed = asArray(asObject(page.json()).nodes).map(asObject)
    .flatMap(({ ip, name }) => isIp(ip) ? [[ip, asText(name) ?? ""] as const] : []);
  if (listed.length === 0) throw new NodeError("parse", "it routes with Babel, but lists no routers");
  return { routers: listed.map(([ip]) => ip), names: Object.fromEntries(listed.filter(([, name]) => name)) };
}
