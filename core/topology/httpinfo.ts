/** The `/nodes` and `/all` pages of olsrd's httpinfo plugin. */
import type { Element } from "../plugin.ts";
import { parseHtml } from "../text/html.ts";
import type { Table } from "./tables.ts";

/** With the option `resolve`, a cell with the name in brackets follows each address. */
const RESOLVED_NAME = /^\([^/]*\)$/;

/** Whether the text is a page of httpinfo that shows the topology. */
export function isHttpinfo(text: string): boolean {
  return /<h2>\s*topology entries/i.test(text);
}

/** Aliases are the options of a list, after a dummy. */
function cellText(cell: Element): string {
  const list = cell.children.find((child) => child.tagName === "SELECT");
  return list ? list.children.slice(1).map((option) => option.textContent).join(" ") : cell.textContent;
}

/** Each table of the page, named by the first word of the heading above it. The settings, on top, have no name. */
export function httpinfoTables(text: string): Table[] {
  const tables: Table[] = [{ name: "", heading: "", rows: [] }];
  for (const element of parseHtml(text).querySelectorAll("h2, tr")) {
    const table = tables.at(-1);
    if (element.tagName === "H2") {
      const [name = ""] = element.textContent.trim().toLowerCase().split(/\s/, 1);
      tables.push({ name, heading: "", rows: [] });
    } else if (table) {
      const { children } = element;
      const cells = children.filter((cell) => cell.tagName === "TD").map(cellText)
        .filter((text) => !RESOLVED_NAME.test(text));
      if (cells.length > 0) {
        table.rows.push({ place: `row ${table.rows.length + 1} of ${table.name}`, cells });
      } else table.heading ||= children.map((cell) => cell.textContent).join(" ");
    }
  }
  return tables;
}
