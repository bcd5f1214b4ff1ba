/** The status page's "OLSR-Info" view, which is a txtinfo dump turned into HTML tables. */
import type { Element } from "../../core/plugin.ts";
import { cells, ownText } from "../markup.ts";

/** The dump as txtinfo sent it, with `-` in empty cells. Never throws. */
export function olsrDump(document: Element): string {
  // The selector `h2 + table tr` would search the table's siblings again for each row.
  return document.querySelectorAll("h2").map((heading) => {
    const table = heading.nextElementSibling;
    const rows = table?.tagName === "TABLE" && !table.querySelector("h2") ? table.querySelectorAll("tr") : [];
    return `\nTable: ${ownText(heading)}\n${rows.map((row) => `${cells(row).join("\t")}\n`).join("")}`;
  }).join("");
}
