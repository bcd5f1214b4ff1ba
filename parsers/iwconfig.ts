/** The output of `iwconfig`, with any driver. */
import { compact } from "../core/model/values.ts";
import type { InterfaceFacts, WlanFacts } from "../core/plugin.ts";
import { unescapeSsid } from "./ssid.ts";
import { blocks, capture } from "./words.ts";

const WIRED = /^\S+\s+no wireless extensions/;
/** A name, then the driver's word for its protocol, or at once the first field. */
const RADIO = /^[\w.-]+\s+(?:IEEE ?802|802\.11|unassociated|radio off|(?:\S+ +){0,3}ESSID:|Mode:)/;

/** An SSID may hold quotes, so it ends at the quote before the next field or the end of the line. */
const ESSID = /ESSID:"(.{0,128}?)"(?=\s\s|\s?$|\s\[|\s(?:Nickname|Mode):)/m;

function radio(block: string): WlanFacts {
  const text = block.replace(ESSID, "");
  return compact({
    ssid: unescapeSsid(capture(block, ESSID)),
    mode: capture(text, /\bMode[:=](\S+)/),
    channel: capture(text, /\bChannel[:= ](\d+)/),
    frequency: capture(text, /\bFrequency[:=] ?([\d.]+)/),
    bssid: capture(text, /\b(?:Access Point|Cell): ?([0-9A-Fa-f:]{17})/),
    // Without a unit, a level is on the driver's own scale.
    signal: capture(text, /\bSignal level[:=](-\d+) ?dBm/),
    noise: capture(text, /\bNoise level[:=](-\d+) ?dBm/),
    txPower: capture(text, /\bTx-Power[:=] ?(-?\d+ ?(?:dBm|mW))/),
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
