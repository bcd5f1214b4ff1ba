/** AREDN's start page, and its `sysinfo.json` from API 1.0 to 2.0. */
import { isIp } from "../core/model/address.ts";
import { asArray, asObject, asText } from "../core/model/values.ts";
import type { Facts, InterfaceFacts, Page } from "../core/plugin.ts";
import { redirectTarget, refreshPath } from "./forward.ts";
import { jsonWith } from "./json.ts";
import { title } from "./markup.ts";
import { isRadioName } from "./radio_name.ts";

/** The serving ends of AREDN's point-to-point and point-to-multipoint links are access points. */
const MODES = new Map([["ptp", "AP"], ["ptmp", "AP"]]);

/** Whether `page`, a reply to `/` that was not followed, is AREDN's. */
export function isArednRoot(page: Page): boolean {
  const path = redirectTarget(page)?.pathname ?? refreshPath(page);
  // Other devices have a /cgi-bin/status too.
  return path === "/a/status" || path === "/cgi-bin/status" && /mesh|aredn/i.test(title(page.document));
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
  return [{
    name,
    wlan: {
      ssid: asText(settings.ssid),
      mode: MODES.get(mode ?? "") ?? mode,
      channel: asText(settings.channel),
      frequency: asText(settings.freq),
    },
  }];
}

/** The facts in `sysinfo.json` of the node at `address`. Throws a `parse` error for any other page. */
export function arednFacts(page: Page, address: string): Facts {
  const info = jsonWith(page, ["api_version", "node_details", "interfaces"]);
  // API 1.0 has at the top what later ones keep in `node_details` and `meshrf`.
  const details = asObject(info.node_details ?? info);
  const interfaces = listedInterfaces(info.interfaces);
  return {
    firmware: { type: "AREDN", version: asText(details.firmware_version) },
    hostname: asText(info.node),
    model: asText(details.model),
    location: { latitude: asText(info.lat), longitude: asText(info.lon) },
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

/** Whether `sysinfo.json` is of a release without OLSR: API 2.0 came with Babel. Throws when it is not JSON. */
export function routesWithBabel(page: Page): boolean {
  return parseInt(asText(asObject(page.json()).api_version) ?? "", 10) >= 2;
}
