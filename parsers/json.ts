/** JSON from pages that may hold anything. */
import { NodeError } from "../core/model/errors.ts";
import { asObject } from "../core/model/values.ts";
import type { Page } from "../core/plugin.ts";

/** The page's JSON object. Throws a `parse` error when the page is not JSON, or has none of the `keys`. */
export function jsonWith(page: Page, keys: string[]): Record<string, unknown> {
  const object = asObject(page.json());
  if (keys.some((key) => Object.hasOwn(object, key))) return object;
  throw new NodeError("parse", `${page.url} has no ${keys.map((key) => `"${key}"`).join(" or ")}`);
}
