/** The public status page of LuCI 0.8 and 0.9, a form with its values in hidden inputs. */
import type { Element, InterfaceFacts, WlanFacts } from "../../core/plugin.ts";
import { isRadioName } from "../interface_name.ts";

/** The radios' settings, in the page's order. The page does not name their interfaces. */
export function readStatusForm(document: Element): WlanFacts[] {
  const rows = new Map<string, Map<string, string | null>>();
  for (const input of document.querySelector("#cbi-wireless")?.querySelectorAll("input[id]") ?? []) {
    const [, , row = "", field = ""] = input.getAttribute("id")?.split(".", 4) ?? [];
    rows.set(row, (rows.get(row) ?? new Map()).set(field, input.getAttribute("value")));
  }
  return [...rows.values()].filter((row) => row.has("ssid")).map((row) => ({
    ssid: row.get("ssid"),
    mode: row.get("mode"),
    channel: row.get("channel"),
    txPower: row.get("_power"),
    // So spelled in the firmware.
    bssid: row.get("_bsiid"),
  }));
}

/**
 * The settings with their interface, where only one is possible: of the radios that no entry of `interfaces`
 * describes yet, there is one on the page, and one name that suits it.
 */
export function nameOnlyRadio(settings: WlanFacts[], interfaces: InterfaceFacts[]): InterfaceFacts[] {
  const described = interfaces.filter(({ wlan }) => wlan);
  const key = (wlan?: WlanFacts | null) => `${wlan?.channel} ${wlan?.ssid}`;
  const [named, taken] = [
    new Set(described.map(({ name }) => name)),
    new Set(described.map(({ wlan }) => key(wlan))),
  ];
  const [name, otherName] = new Set(
    interfaces.map(({ name }) => name).filter((name) => isRadioName(name) && !named.has(name)),
  );
  const [wlan, otherWlan] = settings.filter((wlan) => !taken.has(key(wlan)));
  return name && wlan && !otherName && !otherWlan ? [{ name, wlan }] : [];
}
