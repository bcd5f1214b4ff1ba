/** The output of `ifconfig`: from busybox and net-tools 1 (`inet addr:…`), also in German and French, or net-tools 2 and BSD (`flags=…`). */
import { isIp } from "../core/model/address.ts";
import { compact } from "../core/model/values.ts";
import type { AddressFacts, InterfaceFacts } from "../core/plugin.ts";
import { isRadioName, isTunnelName } from "./interface_name.ts";
import { blocks, capture, words } from "./words.ts";

// A name of ten characters or more has only one blank after it, and some versions print none.
const HEADING = /^([^\s:]{1,32}?)(?::\S{0,32}\s+flags=-?\d|(?::\S{1,32}?)?\s*(?:Link|Lien) encap:)/;

/** The names that `ip addr` has for the kinds of link. */
const LINK_TYPES = new Map([
  ["Ethernet", "ether"],
  ["Local Loopback", "loopback"],
  ["Point-to-Point Protocol", "ppp"],
  ["Point-Point Protocol", "ppp"],
  ["IPIP Tunnel", "ipip"],
  ["IPv6-in-IPv4", "sit"],
]);

/** BSD writes a mask as one hexadecimal number. */
function dotted(mask: string | undefined): string | undefined {
  return capture(mask ?? "", /^0x([0-9a-f]{8})$/)?.match(/../g)?.map((byte) => parseInt(byte, 16)).join(
    ".",
  ) ?? mask;
}

function address(line: string): AddressFacts[] {
  const [ip, length] =
    capture(line, /^(?:adr )?inet6?(?:[ -](?:add?r|Adresse): ?|:? )(\S+)/)?.split("/", 2) ?? [];
  if (!isIp(ip)) return [];
  return [compact({
    ip,
    prefix: length ?? dotted(capture(line, /\b(?:Maske?:|Masque:|netmask |prefixlen )(\S+)/)),
    broadcast: capture(line, /\b(?:Bcast:|broadcast )(\S+)/),
    scope: capture(line, /\b(?:Scope: ?|scopeid 0x[0-9a-f]{1,8}<)(global|site|link|host|compat)\b/i)
      ?.toLowerCase(),
  })];
}

/** A link of unknown kind shows 16 bytes: a radio's MAC and then any bytes, or a tunnel's IP address. */
function macOf(name: string, text: string): string | undefined {
  const given = capture(text, /\b(?:HWaddr|Hardware Adresse|ether|unspec) (\S+)/);
  if (isTunnelName(name) && given?.includes("-")) return undefined;
  return isRadioName(name) || /^mon/.test(name) ? given?.slice(0, 17) : given;
}

function networkInterface(block: string[]): InterfaceFacts {
  const text = block.join("\n");
  const flags = capture(text, /\bflags=-?\d{1,12}<([\w,]*)>/)?.split(",") ??
    block.filter((line) => line.includes("MTU:")).map(words)[0];
  const kind = capture(text, /(?: encap:|txqueuelen \d{1,12} {1,8}\()([\w-]+(?: [\w-]+)?)/);
  const name = capture(block[0] ?? "", HEADING) ?? "";
  return compact({
    name,
    up: flags?.includes("UP"),
    mac: macOf(name, text),
    mtu: capture(text, /\b(?:MTU:|mtu )(\d+)/),
    linkType: LINK_TYPES.get(kind?.replace(/ HWaddr$/, "") ?? ""),
    qlen: capture(text, /\btxqueuelen[: ](\d+)/),
    addresses: block.flatMap(address),
  });
}

/**
 * The interfaces in `text`, in order. An alias (`eth1:0`) is one more entry under its interface's name.
 * Lines before the first interface are passed over. Never throws.
 */
export function ifconfig(text: string): InterfaceFacts[] {
  return blocks(text, (line) => HEADING.test(line)).map(networkInterface);
}
