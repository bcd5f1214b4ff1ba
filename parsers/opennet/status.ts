/** Opennet's status page from 0.5, and the fragments that it loads. Labels are translated, so this goes by IDs. */
import { NodeError } from "../../core/model/errors.ts";
import type { Element, Facts, InterfaceFacts, Page, WlanFacts } from "../../core/plugin.ts";
import { addressesIn } from "../addresses.ts";
import { isRadioName } from "../interface_name.ts";
import { tableRows } from "../luci/table.ts";
import { textLines } from "../markup.ts";
import { linksInRows, type OlsrLink } from "../olsrd/links.ts";
import { uptimeLine } from "../uptime.ts";
import { capture } from "../words.ts";

export interface OpennetStatus extends Pick<Facts, "hostname" | "model" | "uptime" | "load"> {
  version?: string;
  /** The page does not name their interfaces. */
  radios: WlanFacts[];
}

const MOST_RADIOS = 32;

/** Whether `page` is Opennet's status page. */
export function isOpennetStatus({ text }: Page): boolean {
  return text.includes('id="status_opennet_logo"');
}

/** One radio, as the command `iwinfo` prints it. */
function radio(block: Element): WlanFacts {
  const [first = "", ...rest] = textLines(block);
  const text = rest.join("\n");
  return {
    ssid: capture(first, /^ESSID: "(.*)"$/),
    bssid: capture(text, /\bAccess Point: (\S+)/),
    mode: capture(text, /\bMode: (\S+)/),
    channel: capture(text, /\bChannel: ([1-9]\d*)/),
    txPower: capture(text, /\bTx-Power: (\d+)/),
    width: capture(text, /\bHT Mode: (\S+)/),
    signal: capture(text, /\bSignal: (-\d+)/),
    noise: capture(text, /\bNoise: (-\d+)/),
  };
}

/** Up to 0.5.3 the line is a digest of /proc/cpuinfo, with `|` between its fields. */
function model(line: string): string | undefined {
  return capture(line, /\| machine ?: ([^|]+)/) ?? capture(line, /^[^:]*: ([^|]+)/);
}

/** What the status page tells. Throws a `parse` error for any other page. */
export function readOpennetStatus(page: Page): OpennetStatus {
  if (!isOpennetStatus(page)) throw new NodeError("parse", "not Opennet's status page");
  const lines = (selector: string) => textLines(page.document.querySelector(selector));
  return {
    version: capture(lines("h2").join(" ").split(" -- ", 1)[0] ?? "", /\s(\d\S*)/),
    hostname: capture(lines("#system_section")[0] ?? "", /^Linux (\S+)/),
    model: model(lines("#hardware_section")[0] ?? ""),
    ...uptimeLine(lines("#uptime_section").join(" ")),
    radios: page.document.querySelectorAll("#wireless_section tt").slice(0, MOST_RADIOS).map(radio),
  };
}

/** The interfaces in the fragment `network`, whose rows have a name, IPv4 and IPv6 addresses, and a MAC. */
export function readOpennetNetwork({ document }: Page): InterfaceFacts[] {
  return tableRows(document).filter(({ headed }) => !headed).flatMap(
    ({ element, cells: [name, , , mac] }) => {
      const addresses = addressesIn(element.children.slice(1, 3).flatMap(textLines));
      return name && mac !== undefined ? [{ name, mac, wireless: isRadioName(name), addresses }] : [];
    },
  );
}

/** The links in the fragment `neighbors`; undefined when it has no table. */
export function readOpennetNeighbours({ document }: Page): OlsrLink[] | undefined {
  return linksInRows(tableRows(document).map(({ cells }) => cells));
}

/** The radios with their interfaces: by the BSSID that `interfaces` have or are, or as the only one left. */
export function nameRadios(radios: WlanFacts[], interfaces: InterfaceFacts[]): InterfaceFacts[] {
  const unnamed = new Set(interfaces.filter(({ wireless }) => wireless));
  const named: InterfaceFacts[] = [];
  const left = radios.filter((wlan) => {
    const bssid = wlan.bssid?.toLowerCase();
    const [match, other] = [...unnamed]
      .filter((facts) => bssid && [facts.mac, facts.wlan?.bssid].some((mac) => mac?.toLowerCase() === bssid));
    if (!match || other) return true;
    unnamed.delete(match);
    named.push({ name: match.name, wlan });
    return false;
  });
  const [last] = unnamed;
  return last && unnamed.size === 1 && left.length === 1
    ? [...named, { name: last.name, wlan: left[0] }]
    : named;
}
