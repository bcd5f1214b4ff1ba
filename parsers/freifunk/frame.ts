/** What surrounds each page of the classic Freifunk firmware: title, version and menu. */
import type { Page } from "../../core/plugin.ts";
import { refreshPath, resolve } from "../forward.ts";
import { ownText, title } from "../markup.ts";
import { capture } from "../words.ts";

/** The sentence on the start page of Opennet, and of the first Freifunk versions. */
const GREETING = /(?:Opennet|Freifunk)-(?:OpenVPN )?Firmware[^<>]{0,40}?\sVersion\s{1,8}(\d[^\s<]*)/i;

/** Whether `page` is the firmware's start page, or the refresh to it that Fonera and Opennet have on `/`. */
export function isStartPage(page: Page): boolean {
  // Freifunk Dresden, which runs no OLSR, kept the menu's heading but not these names of pages.
  if (!page.text.includes("cgi-bin-")) return false;
  return /<big\b[^<>]{0,200}\bclass=["']?plugin\b/i.test(page.text) || GREETING.test(page.text) ||
    refreshPath(page) === "/cgi-bin-index.html";
}

/** The path of the menu's link to the classic status page. Builds with a newer one call it "Status klassisch". */
export function statusLink(page: Page): string | undefined {
  if (!page.text.includes("plugin")) return undefined;
  const links = page.document.querySelectorAll("a.plugin");
  const link = links.find((link) => ownText(link) === "Status klassisch") ??
    links.find((link) => ownText(link) === "Status");
  const url = resolve(page, link?.getAttribute("href"));
  return url?.protocol.startsWith("http") ? url.pathname + url.search : undefined;
}

/** The host name in the title. Opennet has its own name in that place. */
export function hostname(page: Page): string | undefined {
  const name = capture(title(page.document), /^(?!- )(.+?) -(?: |$)/);
  return /^(?:opennet(?:\.firmware| rostock)?|freifunk\.net)$/i.test(name ?? "") ? undefined : name;
}

/** Where versions stand, the most exact first. */
const VERSIONS: ((page: Page) => string | undefined)[] = [
  ({ document }) => {
    const band = document.querySelector("td.magenta");
    return capture(band ? ownText(band) : "", /^([\w-]{0,32}\d\.\d.*)/);
  },
  ({ document }) =>
    document.querySelectorAll("small, td").map((element) =>
      capture(ownText(element), element.tagName === "SMALL" ? /^(v?1\.\d.*)/ : /^((?:v|Fonera-)1\.\d.*)/)
    ).find(Boolean),
  ({ text }) => capture(text, />\s{0,8}Firmware:(?:\s|&nbsp;){1,8}([^\s<]+)/),
  ({ text }) => capture(text, GREETING),
];

/** The firmware's version, wherever the page shows it. */
export function version(page: Page): string | undefined {
  for (const read of VERSIONS) {
    const found = read(page);
    if (found) return found;
  }
  return undefined;
}
