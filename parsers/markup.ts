/** Steps that the readers of HTML pages share. */
import type { Element } from "../core/plugin.ts";
import { lines, words } from "./words.ts";

/** The text of an element on one line, as a browser shows it; empty when there is no element. */
function shownText(element: Element | null | undefined): string {
  return words(element?.textContent ?? "").join(" ");
}

/** As `shownText`, without the text of the elements inside. It stays cheap where layout nests deeply. */
export function ownText(element: Element): string {
  return words(element.childNodes.map((child) => child.nodeType === 3 ? child.textContent : " ").join(""))
    .join(" ");
}

/** The lines that `<br>` makes of an element's text, trimmed, without the blank ones. */
export function textLines(element: Element | null | undefined): string[] {
  const parts = element?.childNodes.map((child) =>
    child.nodeType === 1 && child.tagName === "BR" ? "\n" : child.textContent.replaceAll("\n", " ")
  );
  return [...lines(parts?.join("") ?? "")];
}

/** The text of each cell of a table row; none when the row is only a frame for another table. */
export function cells(row: Element): string[] {
  return row.querySelector("tr") ? [] : row.children.map(shownText);
}

/** The page's title; empty when it has none. */
export function title(document: Element): string {
  return shownText(document.querySelector("title"));
}

/** Whether the page ends before its last tag, as when a script fails or the connection breaks. */
export function isCutShort(html: string): boolean {
  return !/<\/html>/i.test(html);
}
