/** `status.json` and `owm.json`. Both also hold contact details and Wi-Fi keys, so fields are picked by name. */
import { asArray, asObject, asText } from "../../core/model/values.ts";
import type { Facts, InterfaceFacts } from "../../core/plugin.ts";
import { splitPosition } from "../../core/text/position.ts";
import { type AboutNeighbour, linkedInterfaces } from "../neighbours.ts";
import { linkInJson, linksInRows, type OlsrLink } from "../olsrd/links.ts";
import { unescapeSsid } from "../ssid.ts";
import { type Network, readNetwork } from "./networks.ts";
import { type Readings, readingsInJson } from "./readings.ts";

export interface Summary {
  hostname?: string;
  /** In 0.8 and 0.9 this is the processor. */
  model?: string;
  location: Facts["location"];
  readings: Readings;
  networks: Network[];
  links?: OlsrLink[];
}

export interface StatusJson extends Summary {
  release?: string;
  /** Only those that have the same name as their network, and only in 0.8 and 0.9 with their readings. */
  radios: InterfaceFacts[];
  /** The interfaces that have a neighbour; up to 0.11, which includes olsrd's tables. */
  linked: InterfaceFacts[];
}

function position(holder: unknown): Facts["location"] {
  const [latitude, longitude] = ["latitude", "longitude"].map((key) => asText(asObject(holder)[key]));
  return latitude && longitude ? { latitude, longitude } : undefined;
}

function modelOf(system: unknown): string | undefined {
  const model = asText(asArray(asObject(system).sysinfo)[1]);
  return model === "?" ? undefined : model;
}

function dbm(level: unknown): string | undefined {
  const text = asText(level);
  return text?.includes("dBm") ? text : undefined;
}

/** What `iwconfig` measured comes before what is configured. */
function radiosOf(wireless: Record<string, unknown>): InterfaceFacts[] {
  return asArray(wireless.interfaces).map(asObject).flatMap((config) => {
    const name = asText(config.ifname)?.trim();
    if (!name) return [];
    const seen = asObject(asObject(wireless.status)[name]);
    const device = asObject(asObject(wireless.devices)[asText(config.device) ?? ""]);
    const measured = {
      ssid: unescapeSsid(asText(seen.ESSID)),
      mode: asText(seen.Mode),
      channel: asText(seen.Channel),
      frequency: asText(seen.Frequency),
      bssid: asText(seen.Cell ?? seen["Access Point"]),
      signal: dbm(seen["Signal level"]),
      noise: dbm(seen["Noise level"]),
      txPower: asText(seen["Tx-Power"]),
    };
    const configured = {
      ssid: asText(config.ssid),
      mode: asText(config.mode),
      channel: asText(device.channel),
      width: asText(device.chanbw ?? device.htmode),
    };
    return [{ name, wireless: true, wlan: measured }, { name, wlan: configured }];
  });
}

/** Two columns of one of txtinfo's tables. Before olsrd 0.5.6 some headings were spelled otherwise. */
function columns(table: unknown, { key, value }: { key: string[]; value: string }): AboutNeighbour[] {
  return asArray(table).map(asObject).map((row) => [
    key.map((heading) => asText(row[heading])).find(Boolean),
    asText(row[value])?.trim(),
  ]);
}

/** txtinfo's table of links, where each row is an object with olsrd's own headings. */
function linksOf(table: unknown): OlsrLink[] | undefined {
  const rows = asArray(table).map(asObject);
  const headings = Object.keys(rows[0] ?? {}).slice(0, 16);
  if (Array.isArray(table) && rows.length === 0) return [];
  return linksInRows([
    headings,
    ...rows.map((row) => headings.map((heading) => asText(row[heading])?.trim() ?? "")),
  ]);
}

/** An entry has the neighbour's name, and olsrd's link to it in each address family. */
function owmLinks(entry: unknown): OlsrLink[] {
  const { id, olsr_ipv4, olsr_ipv6 } = asObject(entry);
  return [olsr_ipv4, olsr_ipv6].flatMap(linkInJson).map((link) => ({ ...link, hostname: asText(id) }));
}

/** What `freifunk/status.json` tells. Never throws. */
export function readStatusJson(reply: unknown): StatusJson {
  const { system, firmware, geo, freifunk, network, wireless, olsrd } = asObject(reply);
  const { Links, Routes } = asObject(olsrd);
  return {
    release: asText(asObject(firmware).distversion),
    hostname: asText(asObject(system).hostname),
    model: modelOf(system),
    location: position(geo) ?? splitPosition(asText(asObject(asObject(freifunk).contact).geo)?.trim() ?? ""),
    readings: readingsInJson(system),
    links: linksOf(Links),
    networks: Object.entries(asObject(network)).map(([name, section]) => readNetwork(name, section)),
    radios: radiosOf(asObject(wireless)),
    linked: linkedInterfaces(
      columns(Links, { key: ["Remote IP", "remote IP"], value: "Local IP" }),
      columns(Routes, { key: ["Gateway IP", "Gateway"], value: "Interface" }),
    ),
  };
}

/** What OpenWifiMap's `owm.json` tells. Never throws. */
export function readOwmJson(reply: unknown): Summary {
  const { hostname, system, interfaces, links } = asObject(reply);
  return {
    hostname: asText(hostname),
    model: modelOf(system),
    location: position(reply),
    readings: readingsInJson(system),
    links: Array.isArray(links) ? links.flatMap(owmLinks) : undefined,
    networks: asArray(interfaces).map((section) =>
      readNetwork(asText(asObject(section).name) ?? "", section)
    ),
  };
}
