/** olsrd's links to its neighbours, in the tables that many firmwares make of them. */
import { inNetwork, isIp, normaliseIp, normaliseNetwork } from "../../core/model/address.ts";
import { asObject, asText, groupBy } from "../../core/model/values.ts";
import type { Element, InterfaceFacts, PeerFacts } from "../../core/plugin.ts";
import { txtinfoTables } from "../../core/topology/txtinfo.ts";
import { isRadioName, isTunnelName } from "../interface_name.ts";
import { cells } from "../markup.ts";

export interface OlsrLink extends PeerFacts {
  /** The router's own address on the link. */
  local?: string;
}

const HEADINGS = {
  local: /^local(?: ip)?$/i,
  address: /^remote(?: ip)?$/i,
  hostname: /^(?:remote )?host(?:name)?$/i,
  interface: /^(?:intf|interface|schnittstelle)$/i,
  lq: /^(?:lq|linkquality)$/i,
  nlq: /^nlq$/i,
  /** httpinfo's `(LQ/NLQ) ETX`. */
  both: /^linkcost$/i,
};

/** More are not looked at, which keeps the time linear. */
const MOST_LINKS = 2048;
const MOST_NETWORKS = 32;

/** The table of the whole mesh has qualities too. */
function isHeading(row: string[]): boolean {
  return row.some((cell) => HEADINGS.address.test(cell) || HEADINGS.lq.test(cell)) &&
    !row.some((cell) => /^(?:dest|last hop)/i.test(cell));
}

/** The links below the first row that heads such a table; undefined when there is none that can be read. */
export function linksInRows(rows: string[][]): OlsrLink[] | undefined {
  const start = rows.findIndex(isHeading);
  const headings = rows[start];
  if (!headings) return undefined;
  const links: OlsrLink[] = [];
  for (const row of rows.slice(start + 1, start + 1 + MOST_LINKS)) {
    // OpenWrt's neigh.sh prints a table for each address family.
    if (row.join() === headings.join()) continue;
    if (!row.some(isIp)) break;
    const cell = (field: keyof typeof HEADINGS) =>
      row[headings.findIndex((text) => HEADINGS[field].test(text))];
    const address = cell("address") ?? row.find(isIp);
    if (!isIp(address)) return undefined;
    const [, lq = cell("lq"), nlq = cell("nlq")] = /^\(([\d.]+)\/([\d.]+)\)/.exec(cell("both") ?? "") ?? [];
    links.push({
      local: cell("local"),
      address,
      hostname: cell("hostname"),
      interface: cell("interface"),
      lq,
      nlq,
    });
  }
  return links;
}

/** As `linksInRows`, for the tables of a page. */
export function linksInPage(document: Element): OlsrLink[] | undefined {
  // A row may hold a whole log, which is not worth cutting into words.
  return linksInRows(
    document.querySelectorAll("tr").map((row) => row.querySelector("pre") ? [] : cells(row)),
  );
}

/** As `linksInRows`, for a reply of txtinfo. */
export function linksInTxtinfo(text: string): OlsrLink[] | undefined {
  const table = txtinfoTables(text).find(({ name }) => name === "links");
  return table && linksInRows([table.heading.split("\t"), ...table.rows.map(({ cells }) => cells)]);
}

/** One link under the names that jsoninfo has, or LuCI's page of neighbours, or olsrd-status-plugin. */
export function linkInJson(value: unknown): OlsrLink[] {
  const row = asObject(value);
  const field = (...names: string[]) => names.map((name) => asText(row[name])).find(Boolean);
  const address = field("remoteIP", "rip", "remote");
  if (!isIp(address)) return [];
  return [{
    local: field("localIP", "lip", "local"),
    address,
    hostname: field("hn", "remote_host"),
    interface: field("ifName", "intf"),
    lq: field("linkQuality", "lq"),
    nlq: field("neighborLinkQuality", "nlq"),
    signal: field("signal"),
    noise: field("noise"),
  }];
}

/** The links in a list of such objects; undefined when `list` is no list. */
export function linksInJson(list: unknown): OlsrLink[] | undefined {
  return Array.isArray(list) ? list.flatMap(linkInJson) : undefined;
}

/** A bridge may hold a radio, and some radios are called `eth1`, so neither is taken for a cable by its name. */
function linkType(name: string, entries: InterfaceFacts[]): string | undefined {
  if (isRadioName(name) || entries.some(({ wireless, wlan }) => wireless || wlan)) return "radio";
  if (isTunnelName(name)) return "tunnel";
  return !/^br/.test(name) && entries.some(({ wireless }) => wireless === false) ? "cable" : undefined;
}

/** The links as peers, each with its interface and kind where the router's `interfaces` leave no doubt. */
export function placePeers(
  links: OlsrLink[] | undefined,
  interfaces: InterfaceFacts[],
): PeerFacts[] | undefined {
  const byName = groupBy(interfaces, ({ name }) => name);
  const held = interfaces.flatMap(({ name, addresses }) =>
    (addresses ?? []).map((address) => ({ name, ...address }))
  );
  const byIp = groupBy(held, ({ ip }) => normaliseIp(ip));
  const networks = held.slice(0, MOST_NETWORKS).flatMap(({ name, ip, prefix }) => {
    const network = normaliseNetwork(`${ip}/${prefix}`);
    return network ? [{ name, holds: inNetwork(network) }] : [];
  });
  return links?.slice(0, MOST_LINKS).map(({ local, ...peer }) => {
    const owners = isIp(local)
      ? byIp.get(normaliseIp(local))
      : networks.filter(({ holds }) => holds(peer.address ?? ""));
    const [only, other] = new Set(owners?.map(({ name }) => name));
    const name = peer.interface || (other ? undefined : only);
    return {
      ...peer,
      // The nameservice plugin names a router's further addresses `mid1.NAME`. Pages show the address for no name.
      hostname: normaliseIp(peer.hostname ?? "") ? undefined : peer.hostname?.replace(/^mid\d+\./, ""),
      interface: name,
      type: name ? linkType(name, byName.get(name) ?? []) : undefined,
    };
  });
}
