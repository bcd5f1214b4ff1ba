/** A router's `/`, which on OpenWrt is a static page that leads to LuCI. */
import type { Page } from "../../core/plugin.ts";

const SCRIPT = /\bcgi-bin\/luci\b/;

/** Whether the page loads LuCI's style sheets or scripts, as every theme does. */
export function usesLuciFiles(text: string): boolean {
  return /(?:href|src)=["']?\/luci-static\//.test(text);
}

/** Whether the page is LuCI's own, was redirected to it, or refreshes to it. */
export function leadsToLuci(page: Page): boolean {
  if (SCRIPT.test(page.url) || usesLuciFiles(page.text)) return true;
  // Every router is asked about, so the page is parsed only when it names the script.
  return SCRIPT.test(page.text) &&
    page.document.querySelectorAll('meta[http-equiv="refresh" i]')
      .some((meta) => SCRIPT.test(meta.getAttribute("content") ?? ""));
}
