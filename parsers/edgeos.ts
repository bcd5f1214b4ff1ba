/** FunkFeuer's status pages for EdgeRouters (0xFF-BMK-webstatus). */
import { isIp } from "../core/model/address.ts";
import { asObject, asText } from "../core/model/values.ts";
import type { Element, InterfaceFacts, Page } from "../core/plugin.ts";
import { unplaced } from "./addresses.ts";
import { jsonWith } from "./json.ts";
import { cells } from "./markup.ts";
import { capture, words } from "./words.ts";

const INTERFACE_NAME = /^[a-z][\w.-]*$/i;

/** Whether `page` comes from the web server that the status pages bring along. */
export function isWebstatus({ headers }: Page): boolean {
  return headers.get("server") === "Server-Status-LE" || /^cpo\/bmk/.test(headers.get("x-powered-by") ?? "");
}

/** Whether `text` is what a client outside FunkFeuer's address ranges gets, with status 200. */
export function isRefusal(text: string): boolean {
  return /^\s*(?:\{"return":")?not-authorized/.test(text);
}

/** The first and last line of `?get=olsrd`. Either is empty where the command behind it failed. */
export function systemNames(text: string): { hostname?: string; version?: string } {
  return {
    hostname: capture(text, /^([\w.-]+)\r?\n/),
    version: capture(text.trimEnd(), /\n(v?\d{1,4}\.\d\S*)$/),
  };
}

/**
 * The router's uptime in `?get=olsrd`. Lines before it may be missing, so it is found as the number that follows
 * the time of day and the time of the start, and is their difference. olsrd's own uptime stands before those.
 */
export function routerUptime(text: string): number | undefined {
  const numbers = words(text.slice(0, 1000)).map(Number);
  return numbers.findLast((seconds, at) =>
    Math.abs((numbers[at - 2] ?? NaN) - (numbers[at - 1] ?? NaN) - seconds) <= 2
  );
}

/** eth0 with its MAC, which these pages give as a serial number; nothing when `serial` is none. */
export function serialInterface(serial: unknown): InterfaceFacts[] {
  const digits = capture(asText(serial) ?? "", /^([0-9a-f]{12})$/i);
  return digits ? [{ name: "eth0", mac: digits.match(/../g)?.join(":") }] : [];
}

function status(page: Page): Record<string, unknown> {
  return jsonWith(page, ["local_ips", "linklocals", "wizards"]);
}

/** The link-local addresses and the one MAC in `?get=status`. Throws a `parse` error for any other page. */
export function linkLocals(page: Page): InterfaceFacts[] {
  const { serial, ...byName } = asObject(status(page).linklocals);
  const interfaces = Object.entries(byName).filter(([name]) => INTERFACE_NAME.test(name)).map((
    [name, list],
  ) => ({
    name,
    addresses: (asText(list) ?? "").split(",").filter((ip) => isIp(ip.split("/", 1)[0])).map((ip) => ({
      ip,
    })),
  }));
  return [...interfaces, ...serialInterface(serial)];
}

/**
 * The mesh addresses in `?get=status`, which is all that the PHP page has. It does not say where they are, so they make one
 * interface called `unknown`. Throws a `parse` error for any other page.
 */
export function unplacedAddresses(page: Page): InterfaceFacts[] {
  return unplaced(words(asText(asObject(status(page).local_ips).ipv4) ?? ""));
}

/** The near end of each link in the HTML page's table. The antennas' table has a "Local IP" too, but no "Intf". */
export function linkEnds(document: Element): InterfaceFacts[] {
  const found: InterfaceFacts[] = [];
  let columns: { name: number; ip: number } | undefined;
  for (const row of document.querySelectorAll("tr").map(cells)) {
    const [name = "", ip] = columns ? [row[columns.name], row[columns.ip]] : [];
    if (!isIp(ip)) {
      columns = row.includes("Intf") ? { name: row.indexOf("Intf"), ip: row.indexOf("Local IP") } : undefined;
    } else if (INTERFACE_NAME.test(name)) found.push({ name, addresses: [{ ip }] });
  }
  return found;
}
