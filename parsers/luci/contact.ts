/** The contact page. Only the coordinates are read; the rest is personal data. */
import type { Element, Facts } from "../../core/plugin.ts";
import { type Row, tableRows } from "./table.ts";

const DEGREES = "(-?\\d{1,3}(?:[.,]\\d{1,20})?)";
// A comma alone parts the two only after a decimal point: `48,2` is one number.
const POSITION = new RegExp(`^${DEGREES}(?:[,;]? +|;|(?<=\\.\\d+),)${DEGREES}$`);

/** The position in a text that is two numbers, such as `48.2 16.37`; undefined for any other. */
export function readCoordinates(text: string): Facts["location"] {
  const [, latitude, longitude] = POSITION.exec(text.trim()) ?? [];
  return latitude === undefined ? undefined : { latitude, longitude };
}

/** From 0.10 the row links to the map, in any language. Before, there is only its label. */
function holdsCoordinates({ element, cells }: Row): boolean {
  return /[ck]oord/i.test(cells[0] ?? "") || element.querySelector('a[href*="freifunk/map"]') !== null;
}

/** The router's position, or undefined when the operator gave none. */
export function readContactPage(document: Element): Facts["location"] {
  const cell = tableRows(document).find((row) => row.headed && holdsCoordinates(row))?.cells[1];
  return readCoordinates(cell?.split("(", 1)[0] ?? "");
}
