/** olsrd's version, which all its plugins take from one string. */
import { capture } from "../words.ts";

/**
 * What follows the first `olsr.org - ` in `text` on its line, or undefined. 0.6.1 to 0.6.3 end the version with
 * a further dash, where it is cut; other versions keep their `(built on …)`.
 */
export function olsrdVersion(text: string): string | undefined {
  return capture(text, /olsr\.org - {1,8}([^\s<][^\n<]{0,200})/)?.split(/\s-(?:\s|$)/, 1)[0]?.trim();
}
