/** LuCI's tables, which from 18.06 are `div`s with the classes `tr`, `th` and `td`. */
import type { Element } from "../../core/plugin.ts";

const ROW = "tr, .tr";

export interface Row {
  element: Element;
  /** The text of each cell, trimmed. */
  cells: string[];
  /** Whether the first cell is a heading. */
  headed: boolean;
}

function isHeading(cell: Element | undefined): boolean {
  return cell?.tagName === "TH" || /^th\b/.test(cell?.getAttribute("class") ?? "");
}

/** The rows of all tables on the page, except those that hold a table and so only lay it out. */
export function tableRows(document: Element): Row[] {
  return document.querySelectorAll(ROW).filter((row) => !row.querySelector(ROW)).map((element) => {
    const { children } = element;
    return {
      element,
      cells: children.map((cell) => cell.textContent.trim()),
      headed: isHeading(children[0]),
    };
  });
}
