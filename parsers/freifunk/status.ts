/**
 * The interfaces on the classic Freifunk status page. Its labels are translated, so this goes by IDs and by
 * the output of commands. That output is not escaped, and an HTML parser would take `<BROADCAST,UP>` for a
 * tag, so it is cut from the raw text.
 */
import type { Facts, InterfaceFacts } from "../../core/plugin.ts";
import { ifconfig } from "../ifconfig.ts";
import { isRadioName } from "../interface_name.ts";
import { ipAddr } from "../ip_addr.ts";
import { iwconfig } from "../iwconfig.ts";
import { uptimeLine } from "../uptime.ts";
import { capture } from "../words.ts";
import { wlStatus } from "./wlan.ts";

const INTERFACE_BLOCK = /<pre\b[^<>]{0,200}\bid=["']?ifconfig\b[^<>]{0,200}>/i;
/** Logs and tables, which name other routers' addresses and SSIDs, begin with the first block that has an ID. */
const ANY_BLOCK = /<pre\b[^<>]{0,200}\bid=/i;

const MARKUP: [RegExp, string][] = [
  [/<br ?\/?>|<\/?(?:pre|tt|code)>/gi, "\n"],
  [/&nbsp;|\u00a0/g, " "],
  [/&quot;/g, '"'],
  [/&lt;/g, "<"],
  [/&gt;/g, ">"],
];

function plain(html: string): string {
  return MARKUP.reduce((text, [pattern, replacement]) => text.replace(pattern, replacement), html);
}

/** Whether `text` is a status page with the block of interfaces. */
export function isStatusPage(text: string): boolean {
  return INTERFACE_BLOCK.test(text);
}

function interfaceBlock(text: string): { block: string; whole: boolean } {
  const start = INTERFACE_BLOCK.exec(text);
  const rest = start ? text.slice(start.index + start[0].length) : "";
  const end = rest.search(/<\/pre\b/i);
  // Half a line could give half an address.
  return { block: plain(rest.slice(0, end < 0 ? rest.lastIndexOf("\n") + 1 : end)), whole: end >= 0 };
}

function overviewOf(text: string): string {
  return text.split(ANY_BLOCK, 1)[0] ?? "";
}

/** The uptime and load at the top of the page. */
export function statusReadings(text: string): Pick<Facts, "uptime" | "load"> {
  return uptimeLine(plain(overviewOf(text)));
}

function wlanCell(overview: string): string {
  const cell = overview.split(/<\/?td\b[^<>]{0,200}>/i).find((text) => /\bE?SSID:|\sIEEE 802/.test(text));
  return plain(cell ?? "");
}

/** The radios that the settings name, the mesh's first. */
function namedRadios(block: string): string[] {
  const named = Array.from(block.matchAll(/^wl\d{1,2}_ifname=(\S+)/gm), (match) => match[1] ?? "");
  return [capture(block, /^wifi_ifname=(\S+)/m) ?? "", ...named];
}

/** The page's interfaces with their radios, and whether the page goes on past them. Never throws. */
export function statusInterfaces(text: string): { interfaces: InterfaceFacts[]; whole: boolean } {
  const { block, whole } = interfaceBlock(text);
  const listed = block.includes("Link encap:") ? ifconfig(block) : ipAddr(block);
  const names = new Set(listed.map(({ name }) => name));
  const named = new Set(namedRadios(block).filter((name) => names.has(name)));

  const overview = overviewOf(text);
  const cell = wlanCell(overview);
  const radios = iwconfig(cell);
  if (cell && radios.length === 0) {
    // `wl` names no interface. The address at the top of the page is the radio's.
    const ip = capture(overview, /\bIP:(?:\s|&nbsp;){0,8}([\d.]+)/);
    const [name = listed.find(({ addresses }) => addresses?.some((own) => own.ip === ip))?.name] = named;
    if (name) radios.push({ name, wlan: wlStatus(cell) });
  }
  for (const { name, wireless } of radios) if (wireless !== false) named.add(name);

  return {
    interfaces: [
      ...listed.map((facts) => ({
        ...facts,
        wireless: facts.wireless ?? (named.has(facts.name) || isRadioName(facts.name)),
      })),
      ...radios.filter(({ name }) => names.has(name)),
    ],
    whole,
  };
}
