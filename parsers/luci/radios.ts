/** Radios as LuCI's library iwinfo describes them, on whichever page. */
import { asArray, asObject, asText } from "../../core/model/values.ts";
import type { InterfaceFacts } from "../../core/plugin.ts";

/** The radio `name` with iwinfo's `fields`, or nothing when it is switched off. */
export function radio(name: string | undefined, fields: Record<string, unknown>): InterfaceFacts[] {
  const [ssid, mode, channel, bssid, signal, noise, txPower, width] = [
    "ssid",
    "mode",
    "channel",
    "bssid",
    "signal",
    "noise",
    "txpower",
    "htmode",
  ]
    .map((key) => fields[key] === "N/A" ? undefined : asText(fields[key]));
  // A network that has no device goes by its place in the configuration, such as `radio0.network1`.
  if (!name?.trim() || /\.network\d+$/.test(name) || !(ssid || bssid || channel)) return [];
  return [{ name, wireless: true, wlan: { ssid, mode, channel, bssid, signal, noise, txPower, width } }];
}

/** The radios in the JSON that the status page polls. Never throws. */
export function readRadioPoll(reply: unknown): InterfaceFacts[] {
  return asArray(reply).map(asObject).flatMap((entry) => radio(asText(entry.id), entry));
}
