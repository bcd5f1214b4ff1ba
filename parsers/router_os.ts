/** The pages of FunkFeuer's 0xffolsr add-on for Ubiquiti's AirOS, and AirOS's way to its login. */
import { inNetwork, isIp, normaliseNetwork } from "../core/model/address.ts";
import { releaseOf } from "../core/model/releases.ts";
import { groupBy } from "../core/model/values.ts";
import type { Facts, InterfaceFacts, Page } from "../core/plugin.ts";
import { txtinfoTables } from "../core/topology/txtinfo.ts";
import { redirectTarget, resolve } from "./forward.ts";
import { isRadioName } from "./interface_name.ts";
import { cells, ownText } from "./markup.ts";
import { linkedInterfaces } from "./neighbours.ts";
import { linksInRows, type OlsrLink } from "./olsrd/links.ts";
import { after, lines, words } from "./words.ts";

/** Whether `page`, a reply that was not followed, is AirOS's login form or the first step to it. */
export function isAirosLogin(page: Page): boolean {
  const target = redirectTarget(page);
  if (target) {
    return ["/cookiechecker", "/login.cgi"].includes(target.pathname) && target.searchParams.has("uri");
  }
  // Switches and printers have a /login.cgi too.
  return page.text.includes("/login.cgi") && /airos|ubiquiti|ubnt/i.test(page.text) &&
    page.document.querySelector('form[action="/login.cgi"]') !== null;
}

/** Whether `page` is the add-on's overview. */
export function isOverview(page: Page): boolean {
  return page.text.includes("UBNT-Version:") && page.document.querySelectorAll("td, td > *")
    .some((cell) => ownText(cell) === "UBNT-Version:");
}

/** What the overview tells: AirOS's own release, the uptime, the load and the links. */
export function readOverview(
  { document }: Page,
): Pick<Facts, "uptime" | "load"> & { release?: ReturnType<typeof releaseOf>; links?: OlsrLink[] } {
  const rows = document.querySelectorAll("tr").map(cells);
  const value = (label: string) => rows.map((row) => after(row, label)).find(Boolean);
  return {
    release: releaseOf({ type: "Router_OS", version: value("UBNT-Version:") }),
    uptime: value("Uptime:"),
    load: value("Loadavg:"),
    links: linksInRows(rows),
  };
}

/** The path of the add-on's script, from the page's link to the routes. */
export function scriptPath(page: Page): string | undefined {
  const link = page.document.querySelectorAll("a").find((a) =>
    /^OLSR-Routen(?: \(IPv4\))?$/.test(ownText(a))
  );
  return resolve(page, link?.getAttribute("href"))?.pathname;
}

/** The add-on's version, from the foot of any of its pages. */
export function addOnVersion({ document }: Page): string | undefined {
  return document.querySelectorAll("small").map(ownText).find((text) => text.startsWith("0xffolsr"));
}

/** The output of the command that the page shows, without the links around its addresses. */
export function commandOutput({ document }: Page): string {
  return document.querySelectorAll("pre:not(pre pre)").map((block) => block.textContent).join("\n");
}

function holding(name: string, address: { ip: string; prefix?: string }): InterfaceFacts {
  return { name, wireless: isRadioName(name), addresses: [address] };
}

function ownAddress(route: string[]): InterfaceFacts[] {
  const [name, ip] = [after(route, "dev"), after(route, "src")];
  if (!name || !isIp(ip) || route.includes("via")) return [];
  const network = normaliseNetwork(route[0] ?? "");
  if (network && inNetwork(network)(ip)) return [holding(name, { ip, prefix: network.split("/")[1] })];
  // The kernel's route to a tunnel's peer has no metric. olsrd's routes have one, and their `src` may be elsewhere.
  return route.includes("metric") ? [] : [holding(name, { ip })];
}

/** More networks on one device are not looked at, which keeps the time linear. */
const MOST_NETWORKS = 8;

/** The neighbour that one of olsrd's routes leads to: its next hop, or else its one destination. */
function neighbourOf(route: string[]): string | undefined {
  return after(route, "via") ?? (route.includes("src") ? undefined : route[0]);
}

/**
 * The router's own addresses in the output of `ip route`. An address without a network (a /32) makes no route,
 * so `complete` is false unless `address` was found, and a network for each neighbour on its device.
 */
export function routeInterfaces(
  text: string,
  address: string,
): { interfaces: InterfaceFacts[]; complete: boolean } {
  const interfaces: InterfaceFacts[] = [];
  const neighbours = new Map<string, Set<string | undefined>>();
  for (const line of lines(text)) {
    const route = words(line);
    const device = after(route, "dev");
    interfaces.push(...ownAddress(route));
    if (device && device !== "lo") {
      neighbours.set(device, (neighbours.get(device) ?? new Set()).add(neighbourOf(route)));
    }
  }
  const byDevice = groupBy(interfaces, ({ name }) => name);
  const complete = ownIps(interfaces).has(address) &&
    [...neighbours].every(([device, ips]) => reachesAll(byDevice.get(device) ?? [], [...ips].filter(isIp)));
  return { interfaces, complete };
}

/** An address without a prefix is a tunnel's, and reaches whatever is at its other end. */
function reachesAll(own: InterfaceFacts[], neighbours: string[]): boolean {
  const tests = own.slice(0, MOST_NETWORKS).flatMap(({ addresses }) => addresses ?? [])
    .map(({ ip, prefix }) => prefix ? inNetwork(`${ip}/${prefix}`) : () => true);
  return tests.length > 0 && neighbours.every((ip) => tests.some((reaches) => reaches(ip)));
}

function ownIps(interfaces: InterfaceFacts[]): Set<string> {
  return new Set(interfaces.flatMap(({ addresses }) => addresses ?? []).map(({ ip }) => ip));
}

/** The local addresses in a txtinfo dump that are not on `known` interfaces. */
export function linkInterfaces(dump: string, known: InterfaceFacts[]): InterfaceFacts[] {
  const tables = txtinfoTables(dump);
  const rows = (table: string) =>
    tables.filter(({ name }) => name === table).flatMap(({ rows }) => rows).map(({ cells }) => cells);
  const placed = ownIps(known);
  return linkedInterfaces(
    rows("links").map(([local, remote]) => [remote, local]),
    rows("routes").map(([, gateway, , , device]) => [gateway, device]),
  ).filter(({ addresses }) => !addresses?.some(({ ip }) => placed.has(ip)));
}
