/** The status page's "OLSR-Info" view, which is a txtinfo dump turned into HTML tables. */
import type { Element } from "../../core/plugin.ts";
import { cells, ownText } from "../markup.ts";

/** The dump as txtinfo sent it, with `-` in empty cells. Never throws. */
export function olsrDump(document: Element): string {
  return document.querySelectorAll("h2, h2 + table tr").map((element) =>
    element.tagName === "H2" ? `\nTable: ${ownText(element)}\n` : `${cells(element).join("\t")}\n`
  ).join("");
}
