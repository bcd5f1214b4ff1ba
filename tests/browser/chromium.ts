/** Opens reports in the machine's own Chromium. */
import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { pathToFileURL } from "node:url";
import { type Browser, type BrowserContextOptions, chromium, type Page } from "playwright-core";

export const PHONE = { viewport: { width: 360, height: 740 }, hasTouch: true, isMobile: true };

const NAMES = ["chromium", "chromium-browser", "google-chrome"];
// Without these, Chromium itself calls home.
const FLAGS = [
  "--disable-gpu",
  "--disable-quic",
  "--no-first-run",
  "--disable-background-networking",
  "--disable-component-update",
  "--disable-sync",
];

/** Starts the Chromium that CHROMIUM names, or else the one on the PATH. Throws when there is none. */
export function launch(): Promise<Browser> {
  const folders = (Deno.env.get("PATH") ?? "").split(delimiter);
  const executablePath = Deno.env.get("CHROMIUM") ||
    NAMES.flatMap((name) => folders.map((folder) => join(folder, name))).find((path) => existsSync(path));
  if (!executablePath) throw new Error("no Chromium on the PATH: install it, or set CHROMIUM to its path");
  return chromium.launch({ executablePath, args: FLAGS });
}

export interface VisitOptions extends BrowserContextOptions {
  /** The page, to be opened from a file; or else its `url`. */
  html?: string;
  url?: string;
  hash?: string;
  /** The origins that the page may ask. */
  origins?: string[];
}

/** Waits until what was asked of the canvas has been drawn. */
export async function drawn(page: Page): Promise<void> {
  await page.evaluate("new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done)))");
}

/** Opens a report and runs `use`. Fails on any console message, error, dialog or request to another origin. */
export async function visit(
  browser: Browser,
  { html = "", url: served, hash = "", origins = [], use, ...options }: VisitOptions & {
    use: (page: Page) => Promise<void>;
  },
): Promise<void> {
  const path = await Deno.makeTempFile({ suffix: ".html" });
  const context = await browser.newContext({
    viewport: { width: 1400, height: 900 },
    timezoneId: "UTC",
    locale: "en-US",
    offline: origins.length === 0,
    ...options,
  });
  try {
    await Deno.writeTextFile(path, html);
    const url = served ?? pathToFileURL(path).href;
    const page = await context.newPage();
    page.setDefaultTimeout(15_000);
    const trouble: string[] = [];
    page.on("console", (message) => trouble.push(`console: ${message.text()}`));
    page.on("pageerror", (error) => trouble.push(`error: ${error.stack}`));
    page.on("dialog", (dialog) => (trouble.push(`dialog: ${dialog.message()}`), dialog.dismiss()));
    const isAllowed = (asked: string) => asked === url || origins.includes(new URL(asked).origin);
    page.on("request", (request) => isAllowed(request.url()) || trouble.push(`request: ${request.url()}`));
    await page.goto(url + hash);
    await drawn(page);
    assert.deepEqual(trouble, []);
    await use(page);
    assert.deepEqual(trouble, []);
  } finally {
    await context.close();
    await Deno.remove(path);
  }
}
