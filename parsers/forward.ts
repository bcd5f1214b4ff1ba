/** Where a page sends its visitor, which is often all that a router's `/` does. */
import type { Page } from "../core/plugin.ts";
import { capture } from "./words.ts";

/** The URL that `reference` means on `page`; undefined when it is missing or is none. */
export function resolve(page: Page, reference: string | null | undefined): URL | undefined {
  return reference && URL.canParse(reference, page.url) ? new URL(reference, page.url) : undefined;
}

/** Where the page redirects to, if it is a redirect that was not followed. */
export function redirectTarget(page: Page): URL | undefined {
  return page.status >= 300 && page.status < 400 ? resolve(page, page.headers.get("location")) : undefined;
}

/** The path that the page's `<meta http-equiv="refresh">` leads to, if it has one. */
export function refreshPath(page: Page): string | undefined {
  // Most pages have none, and need not be parsed to see that.
  if (!/refresh/i.test(page.text)) return undefined;
  const content = page.document.querySelector('meta[http-equiv="refresh" i]')?.getAttribute("content");
  return resolve(page, capture(content ?? "", /[;,] {0,8}(?:url {0,8}= {0,8})?['"]?([^\s'"]+)/i))?.pathname;
}

/** The port of the HTTPS site that `page` redirects to, if that is the same page of the same host. */
export function httpsPort(page: Page): number | undefined {
  const target = redirectTarget(page);
  if (target?.protocol !== "https:") return undefined;
  const here = new URL(page.url);
  return target.hostname === here.hostname && target.pathname === here.pathname
    ? Number(target.port || 443)
    : undefined;
}
