/** What keeps a visit that went wrong from passing for a good one. */
import type { InterfaceFacts, Node, Page, RequestOptions } from "../../core/plugin.ts";
import { hasAddress } from "../../parsers/addresses.ts";
import { isCutShort } from "../../parsers/markup.ts";

/**
 * Ends the visit unless `interfaces` have an address, since an `ok` record would replace the last good one in
 * a merge. The error is that of the first of `paths` that failed, or else a `parse` error. The paths must have
 * been asked for, so that this costs no request.
 */
export async function requireAddress(
  node: Node,
  { interfaces, paths }: { interfaces: InterfaceFacts[]; paths: string[] },
): Promise<void> {
  if (hasAddress(interfaces)) return;
  for (const path of paths) await node.require(path);
  node.fail("parse", `no address of the router in ${paths.join(" or ")}`);
}

/** The HTML page, with a warning for the node if it ends too early. */
export function checkEnd(node: Node, page: Page): Page {
  if (isCutShort(page.text)) node.incomplete(`${new URL(page.url).pathname} is cut short`);
  return page;
}

/** Whether the router says that it has no such page. */
export function isMissing(node: Node, path: string, options?: RequestOptions): Promise<boolean> {
  return node.get(path, options).then(({ status }) => status === 404, () => false);
}

/** As `node.optional`, for a page that only some builds or recordings have: a 404 is no warning. */
export async function ifPresent<T>(
  node: Node,
  path: string,
  read: (page: Page) => T,
  options?: RequestOptions,
): Promise<T | undefined> {
  return await isMissing(node, path, options) ? undefined : node.optional(path, read, options);
}

/** As `ifPresent`, for a page that adds only readings: without `--thorough` it is not asked for. */
export async function ifThorough<T>(
  node: Node,
  path: string,
  read: (page: Page) => T,
  options?: RequestOptions,
): Promise<T | undefined> {
  return node.thorough ? await ifPresent(node, path, read, options) : undefined;
}
