/** `opennet-ondataservice-export.json`, which Opennet writes once a day: one JSON object a line, all values text. */
import { NodeError } from "../../core/model/errors.ts";
import { asObject, asText } from "../../core/model/values.ts";
import type { Facts, InterfaceFacts, Page } from "../../core/plugin.ts";
import { addressesIn } from "../addresses.ts";
import { lines, words } from "../words.ts";

function parseLine(line: string): Record<string, unknown> {
  try {
    // The script escapes nothing, and some commands print tabs.
    return asObject(JSON.parse(line.replaceAll("\t", " ")));
  } catch {
    // The quotes in one SSID need not cost the other lines.
    return {};
  }
}

function networkInterface(row: Record<string, unknown>): InterfaceFacts[] {
  const field = (key: string) => asText(row[key])?.trim().replace(/^unknown$/, "") || undefined;
  const name = field("if_name");
  if (!name) return [];
  const wlan = {
    ssid: field("wlan_essid"),
    mode: field("wlan_mode"),
    channel: Number(field("wlan_channel")) || undefined,
    bssid: field("wlan_apmac"),
    signal: field("wlan_signal"),
    noise: field("wlan_noise"),
    txPower: field("wlan_txpower"),
  };
  const wireless = Object.values(wlan).some(Boolean);
  // The broadcast address is the first address's. For a tunnel it is the network of the other end, and so no address.
  const addresses = addressesIn(words(field("ip_addr") ?? ""))
    .map((address, index) => index === 0 ? { ...address, broadcast: field("ip_broadcast") } : address);
  return [{ name, mac: field("if_hwaddr"), wireless, addresses, wlan: wireless ? wlan : undefined }];
}

/** What the file tells that ages well. Throws a `parse` error unless it is there up to its last line. */
export function readOpennetExport(
  { text }: Page,
): Pick<Facts, "memory"> & { version?: string; interfaces: InterfaceFacts[] } {
  const rows = Array.from(lines(text.slice(0, 2 ** 20)), parseLine);
  const node = rows.findLast((row) => row.nodes)?.nodes;
  if (!node) throw new NodeError("parse", "it lacks the line about the router");
  const { on_core_ver, sys_mem, sys_free } = asObject(node);
  return {
    version: asText(on_core_ver),
    memory: { total: `${asText(sys_mem)} kB`, free: `${asText(sys_free)} kB` },
    interfaces: rows.flatMap(({ ifaces }) => networkInterface(asObject(ifaces))),
  };
}
