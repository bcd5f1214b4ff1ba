/** The frame of a browser test, and what it reads off the page. */
import type { Browser, Page } from "playwright-core";
import type { Dump } from "../../core/model/types.ts";
import type { PageOptions } from "../../web/options.ts";
import { reportOf } from "../web/meshes.ts";
import { drawn, launch, visit, type VisitOptions } from "./chromium.ts";

let shared: Promise<Browser> | undefined;
Deno.test.afterAll(async () => await (await shared)?.close());

export interface ReportTestOptions extends Omit<VisitOptions, "html"> {
  dump: Dump;
  report?: PageOptions;
}

/** Registers a test that is given a way to open pages. The tests of one file share a browser. */
export function browserTest(
  name: string,
  run: (open: (options: VisitOptions, use: (page: Page) => Promise<void>) => Promise<void>) => Promise<void>,
): void {
  Deno.test(
    name,
    { sanitizeOps: false, sanitizeResources: false },
    () => run(async (options, use) => visit(await (shared ??= launch()), { ...options, use })),
  );
}

/** Registers a test that uses the report of a dump. */
export function reportTest(
  name: string,
  options: ReportTestOptions,
  use: (page: Page) => Promise<void>,
): void {
  const { dump, report, ...rest } = options;
  browserTest(name, async (open) => open({ html: await reportOf(dump, report), ...rest }, use));
}

/** The text that each of these elements shows, on one line. */
export async function textsOf(page: Page, selector: string): Promise<string[]> {
  return (await page.locator(selector).allInnerTexts()).map((text) => text.trim().replace(/\s+/g, " "));
}

/** The name of the node whose details show, once the page has followed its URL. */
export async function chosen(page: Page): Promise<string | undefined> {
  await drawn(page);
  return (await textsOf(page, ".chosen h2"))[0];
}

/** Makes a served page ask its server now, as it does when its tab comes to the front. */
export async function refresh(page: Page): Promise<void> {
  await page.evaluate('document.dispatchEvent(new Event("visibilitychange"))');
}
