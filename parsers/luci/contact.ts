/** The contact page. Only the coordinates are read; the rest is personal data. */
import type { Element, Facts } from "../../core/plugin.ts";
import { splitPosition } from "../../core/text/position.ts";
import { type Row, tableRows } from "./table.ts";

/** From 0.10 the row links to the map, in any language. Before, there is only its label. */
function holdsCoordinates({ element, cells }: Row): boolean {
  return /[ck]oord/i.test(cells[0] ?? "") || element.querySelector('a[href*="freifunk/map"]') !== null;
}

/** The router's position, which is blank when the operator gave none; undefined when the page has no such row. */
export function readContactPage(document: Element): Facts["location"] {
  const cell = tableRows(document).find((row) => row.headed && holdsCoordinates(row))?.cells[1];
  return cell === undefined ? undefined : splitPosition(cell.split("(", 1)[0]?.trim() ?? "");
}
