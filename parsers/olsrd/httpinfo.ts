/** The configuration page of olsrd's httpinfo plugin. */
import type { Element, InterfaceFacts, Page } from "../../core/plugin.ts";
import { ownText, title } from "../markup.ts";
import { type InterfaceCells, olsrdInterface } from "./interface.ts";
import { olsrdVersion } from "./version.ts";

const TITLE = "olsr.org httpinfo plugin";

const LABELS = new Map<string, keyof InterfaceCells>([
  ["IP", "ip"],
  ["MASK", "mask"],
  ["BCAST", "broadcast"],
  ["MTU", "mtu"],
  ["WLAN", "wlan"],
  ["STATUS", "state"],
]);

/** Whether `page` is one of httpinfo's. */
export function isHttpinfo(page: Page): boolean {
  return page.text.includes(TITLE) && title(page.document) === TITLE;
}

/** olsrd's version; 0.4.10 shows none. */
export function httpinfoVersion(text: string): string | undefined {
  const start = text.indexOf("Version: olsr.org");
  return start < 0 ? undefined : olsrdVersion(text.slice(start));
}

/** The interfaces that olsrd is set up for; undefined when the page has no such table. */
export function httpinfoInterfaces(document: Element): InterfaceFacts[] | undefined {
  const table = document.querySelectorAll("h2").find((heading) => ownText(heading) === "Interfaces")
    ?.nextElementSibling;
  if (!table) return undefined;
  // The rows are not all closed, so only the order of the cells is to be trusted.
  const found: [string, InterfaceCells][] = [];
  for (const cell of table.querySelectorAll("th, td")) {
    const text = ownText(cell);
    const [label = "", value] = text.split(": ", 2);
    const field = LABELS.get(label.toUpperCase());
    const current = found.at(-1)?.[1];
    if (cell.tagName === "TH") found.push([text, {}]);
    else if (current && field) current[field] = value;
  }
  return found.filter(([name]) => name).map(([name, cells]) => olsrdInterface(name, cells));
}
