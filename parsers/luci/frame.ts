/** The header and footer that LuCI's theme puts around every page. */
import type { Element, Page } from "../../core/plugin.ts";
import { parseHtml } from "../../core/text/html.ts";
import { capture, words } from "../words.ts";
import { usesLuciFiles } from "./start_page.ts";

/** How the public pages are made: as CBI forms (0.8, 0.9), by Lua templates, or in the browser (from 23.05). */
export type Generation = "forms" | "templates" | "client";

export interface Frame {
  generation: Generation;
  hostname?: string;
  /** The firmware's release, such as `OpenWrt Backfire 10.03.1`. */
  release?: string;
  /** LuCI's own version. */
  luci?: string;
  /** Whether the page is the login form. */
  login: boolean;
  /** Whether this LuCI is known to get olsrd's tables from txtinfo, as it did up to 0.11. */
  txtinfo: boolean;
  /** Whether the page loads `luci.js`, as all do from 19.07. */
  scripted: boolean;
  falter: boolean;
  /** Whether the menu has OpenWifiMap, whose `owm.json` then lists the interfaces. */
  owm: boolean;
}

const CREDIT = /Powered by\s{1,99}(?:<a [^>]{0,300}>\s{0,99})?LuCI/;
const LONGEST_CREDIT = 1000;
const LINE_END = /<(?:br|ul|script|\/p|\/div|\/span|\/footer)\b/i;
const SEPARATOR = /<span\b[^<>]*>\s*[/|]\s*<\/span>/g;

function tidy(text: string | undefined): string | undefined {
  return words(text ?? "").join(" ") || undefined;
}

/** A theme may name itself before or after the release, and LuCI may add a remark on its mode. */
function releaseAmong(parts: string[]): string | undefined {
  const others = parts.map(tidy).filter((part) => part && !/theme|^Lua\b/i.test(part));
  return others.find((part) => /wrt|LEDE|Falter|SNAPSHOT|\br\d{3}|\b\d\d\.\d\d\b/i.test(part ?? "")) ??
    others.at(-1);
}

/** Themes put "Powered by LuCI NAME (VERSION) / RELEASE" in any element, so it is found in the markup. */
function readCredit(html: string): { luci?: string; release?: string } | undefined {
  const start = html.search(CREDIT);
  if (start < 0) return undefined;
  const [line = ""] = html.slice(start, start + LONGEST_CREDIT).replace(SEPARATOR, " / ").split(LINE_END, 1);
  const text = tidy(line.includes("&") ? parseHtml(line).textContent : line.replace(/<[^<>]*>/g, "")) ?? "";
  const [, luci, rest] = /^[^(]*\(([^)]*)\) ?\/?(.*)$/.exec(text) ?? [];
  return { luci: tidy(luci), release: releaseAmong(rest?.split(/(?:^| )[/|] /) ?? []) };
}

/** The release in the themes that show it at the top, before the load and beside the host name. */
function headerRelease(document: Element, hostname: string | undefined): string | undefined {
  const box = document.querySelector(".hostinfo, .header_right, .distversion, #header p");
  const line = box?.childNodes.find(({ textContent }) => textContent.trim() !== "")?.textContent ?? "";
  const fields = line.split("|", 2).map((field) => tidy(field) ?? "");
  const release = fields.findLast((field) => field !== hostname && !/: ?\d+\.\d\d \d/.test(field));
  // The light theme has the distribution's name and a colon before it.
  return tidy(release?.replace(/^[^:]*:(?: |$)/, ""));
}

/** Titles are `HOST - PAGE - LuCI`; after 24.10 `HOST | PAGE`, `PAGE | HOST | LuCI`, or without a page `HOST` alone. */
function hostnameOf(document: Element, generation: Generation): string | undefined {
  const title = tidy(document.querySelector("title")?.textContent) ?? "";
  const parts = title.split(/ [-|] /);
  const name = title.endsWith(" | LuCI") ? parts.at(-2) : parts[0];
  const isName = (parts.length > 1 || generation === "client") && name !== "LuCI" && name !== "?";
  return isName ? tidy(name) : undefined;
}

function generationOf(html: string, luci: string): Generation {
  // Only the dispatcher of 23.05 and later spells out that there is no session.
  if (/"sessionid": ?null/.test(html)) return "client";
  // The status page tells more than the version: the trunk that became 0.10 called itself 0.9 for long.
  if (html.includes('id="dynload"')) return "templates";
  return html.includes('id="cbi-system"') || /^v?0\.[89]\b/.test(luci) ? "forms" : "templates";
}

/**
 * The firmware's release and LuCI's version, as in `OpenWrt Backfire 10.03.1 / Luci 0.10.0`.
 * Some themes show no release, and then the one from `elsewhere` is taken.
 */
export function versionOf(frame: Frame | undefined, elsewhere?: string): string | undefined {
  const parts = [frame?.release ?? tidy(elsewhere), frame?.luci && `Luci ${frame.luci}`];
  return parts.filter(Boolean).join(" / ") || undefined;
}

/** What the page's frame tells, or undefined when the page is not LuCI's. */
export function readFrame(page: Pick<Page, "text" | "document">): Frame | undefined {
  const html = page.text;
  const credit = readCredit(html);
  if (!credit && !usesLuciFiles(html)) return undefined;
  // Some themes have no footer, but from 17.01 the scripts' addresses end in the version.
  const luci = credit?.luci ?? capture(html, /\.js\?v=([\w.+~-]{1,60})/);
  const generation = generationOf(html, luci ?? "");
  const hostname = hostnameOf(page.document, generation);
  return {
    generation,
    hostname,
    release: headerRelease(page.document, hostname) ?? credit?.release,
    luci,
    login: /name=["'](?:luci_)?password["']/.test(html),
    txtinfo: /^v?(?:0\.(?:\d|1[01])\b|trunk\+svn)/.test(luci ?? ""),
    scripted: html.includes("/luci.js"),
    falter: /\bFalter v?\d/.test(html),
    owm: html.includes("/cgi-bin/luci/owm"),
  };
}
