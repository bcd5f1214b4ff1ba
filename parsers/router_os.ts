/** The pages of FunkFeuer's 0xffolsr add-on for Ubiquiti's AirOS, and AirOS's way to its login. */
import { inNetwork, isIp, normaliseNetwork } from "../core/address.ts";
import type { InterfaceFacts, Page } from "../core/plugin.ts";
import { txtinfoTables } from "../core/topology/txtinfo.ts";
import { groupBy } from "../core/values.ts";
import { redirectTarget, resolve } from "./forward.ts";
import { ownText } from "./markup.ts";
import { isRadioName } from "./radio_name.ts";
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

/**
 * The router's own addresses in the output of `ip route`. An address without a network (a /32) makes no route,
 * so `complete` is false unless `address` was found, and some address for each device that has a route.
 */
export function routeInterfaces(
  text: string,
  address: string,
): { interfaces: InterfaceFacts[]; complete: boolean } {
  const interfaces: InterfaceFacts[] = [];
  const unplaced = new Set<string | undefined>();
  for (const line of lines(text)) {
    const route = words(line);
    interfaces.push(...ownAddress(route));
    unplaced.add(after(route, "dev"));
  }
  for (const name of [undefined, "lo", ...interfaces.map(({ name }) => name)]) unplaced.delete(name);
  return { interfaces, complete: unplaced.size === 0 && ownIps(interfaces).has(address) };
}

function ownIps(interfaces: InterfaceFacts[]): Set<string> {
  return new Set(interfaces.flatMap(({ addresses }) => addresses ?? []).map(({ ip }) => ip));
}

/**
 * The local addresses in a txtinfo dump that are not on `known` interfaces. Each is on the device of the routes
 * through its neighbours.
 */
export function linkInterfaces(dump: string, known: InterfaceFacts[]): InterfaceFacts[] {
  const tables = txtinfoTables(dump);
  const rows = (table: string) =>
    tables.filter(({ name }) => name === table).flatMap(({ rows }) => rows).map(({ cells }) => cells);
  const devices = new Map(rows("routes").map(([, gateway, , , device]) => [gateway, device]));
  const placed = ownIps(known);
  return [...groupBy(rows("links"), ([, remote]) => remote)].flatMap(([remote, [link, second]]) => {
    const ip = link?.[0];
    const name = devices.get(remote);
    // A neighbour that is heard on two interfaces does not tell which of them its route uses.
    return name && !second && isIp(ip) && !placed.has(ip) ? holding(name, { ip }) : [];
  });
}
