/** The output of `iwconfig`, with any driver. */
import type { InterfaceFacts, WlanFacts } from "../core/plugin.ts";
import { compact } from "../core/values.ts";
import { blocks, capture } from "./words.ts";

const WIRED = /^\S+\s+no wireless extensions/;
/** A name, then the driver's word for its protocol, or at once the first field. */
const RADIO = /^[\w.-]+\s+(?:IEEE ?802|802\.11|unassociated|radio off|(?:\S+ +){0,3}ESSID:|Mode:)/;

function radio(text: string): WlanFacts {
  return compact({
    // The nickname that may follow is quoted too, and an SSID may hold quotes.
    ssid: capture(text, /ESSID:"(.{0,128}?)"(?=\s\s|\s?$|\s\[|\sNickname)/m),
    mode: capture(text, /\bMode[:=](\S+)/),
    channel: capture(text, /\bChannel[:= ](\d+)/),
    frequency: capture(text, /\bFrequency[:=] ?([\d.]+)/),
    bssid: capture(text, /\b(?:Access Point|Cell): ?([0-9A-Fa-f:]{17})/),
    // Without a unit, a level is on the driver's own scale.
    signal: capture(text, /\bSignal level[:=](-\d+) ?dBm/),
    noise: capture(text, /\bNoise level[:=](-\d+) ?dBm/),
  });
}

/** The interfaces in `text`, in order; those with "no wireless extensions" are not `wireless`. Never throws. */
export function iwconfig(text: string): InterfaceFacts[] {
  return blocks(text, (line) => WIRED.test(line) || RADIO.test(line)).map((block) => {
    const [heading = ""] = block;
    const name = capture(heading, /^(\S+)/) ?? "";
    return WIRED.test(heading)
      ? { name, wireless: false }
      : { name, wireless: true, wlan: radio(block.join("\n")) };
  });
}
