/** The radio as Broadcom's `wl status` shows it, or as Opennet words that in German. */
import { compact } from "../../core/model/values.ts";
import type { WlanFacts } from "../../core/plugin.ts";
import { unescapeSsid } from "../ssid.ts";
import { capture } from "../words.ts";

/** An SSID may hold quotes, so it ends at the quote before the next field or the end of the line. */
const SSID = /\bSSID: ?"(.{0,128}?)"(?=,?[ \t\r]{0,8}(?:$|Mod(?:e|us):))/m;

/** The radio's settings, whether the fields stand on one line or on several. Never throws. */
export function wlStatus(cell: string): WlanFacts {
  const text = cell.replace(SSID, "");
  return compact({
    ssid: unescapeSsid(capture(cell, SSID)),
    // Opennet joins two words to get `AdHoc`, which makes the others `ManagedRSSI:`.
    mode: capture(text, /\bMod(?:e|us): ?(Ad[ -]?Hoc|\w+)/i)?.replace(/RSSI$/, ""),
    // Newer builds add the side band, as in `8l`.
    channel: capture(text, /\b(?:Channel|Kanal): ?(\d+)/),
    bssid: capture(text, /\bBSSID: ?([0-9A-Fa-f:]{17})/),
    signal: capture(text, /\b(?:RSSI|Signal): ?(-\d+)/i),
    noise: capture(text, /\b(?:noise|Rauschen): ?(-\d+)/i),
    txPower: capture(text, /\bSendeleistung: ?(\d+ ?(?:dBm|mW))/),
  });
}
