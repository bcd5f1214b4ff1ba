/** The output of `ip addr`, from iproute2 or busybox. */
import { isIp } from "../core/model/address.ts";
import { compact } from "../core/model/values.ts";
import type { AddressFacts, InterfaceFacts } from "../core/plugin.ts";
import { after, lines, words } from "./words.ts";

/** `3: eth0.2@eth0: <BROADCAST,UP> mtu 1500`. The flags are missing where an HTML parser took them for a tag. */
const HEADING = /^(\d+): ([^\s@]+?)(?:@\S+)?:(?:\s|$)/;
/** `ip -o addr` puts the interface before each address. */
const ONE_LINE = /^(\d+): ([^\s@]+)\s+inet6? /;

function heading(match: RegExpExecArray, fields: string[]): InterfaceFacts {
  const flags = fields[2]?.startsWith("<") ? fields[2].slice(1, -1).split(",") : undefined;
  return {
    name: match[2] ?? "",
    index: match[1],
    up: flags?.includes("UP"),
    mtu: after(fields, "mtu"),
    qdisc: after(fields, "qdisc"),
    qlen: after(fields, "qlen"),
  };
}

function link(fields: string[]): Partial<InterfaceFacts> {
  const linkType = fields[0]?.slice("link/".length);
  return {
    linkType,
    mac: fields[1],
    linkBroadcast: after(fields, "brd"),
    wireless: linkType?.startsWith("ieee802.11") || undefined,
  };
}

function address(fields: string[]): AddressFacts[] {
  const [ip, prefix] = fields[1]?.split("/", 2) ?? [];
  if (!isIp(ip)) return [];
  return [compact({
    ip,
    // On a point-to-point link the length follows the peer's address.
    prefix: prefix ?? after(fields, "peer")?.split("/", 2)[1],
    broadcast: after(fields, "brd"),
    scope: after(fields, "scope"),
  })];
}

/**
 * The interfaces in `text`, in order. Labelled addresses (`eth1:0`) stay with their interface.
 * Other lines, such as the output of other commands before and after, are passed over. Never throws.
 */
export function ipAddr(text: string): InterfaceFacts[] {
  const found: { facts: InterfaceFacts; addresses: AddressFacts[] }[] = [];
  // `ip -o` writes a backslash for each line break within an entry.
  for (const line of lines(text.replaceAll("\\ ", "\n"))) {
    const fields = words(line);
    const match = HEADING.exec(line);
    const [, index, name] = ONE_LINE.exec(line) ?? [];
    const current = found.at(-1);
    if (match && fields.includes("mtu")) found.push({ facts: heading(match, fields), addresses: [] });
    else if (name) found.push({ facts: { name, index }, addresses: address(fields.slice(2)) });
    else if (current && fields[0]?.startsWith("link/")) Object.assign(current.facts, link(fields));
    else if (fields[0] === "inet" || fields[0] === "inet6") current?.addresses.push(...address(fields));
  }
  return found.map(({ facts, addresses }) => compact({ ...facts, addresses }));
}
