import { ReplyPage } from "../../../core/net/page.ts";
import type { Page } from "../../../core/plugin.ts";

/** `text` as a router's page. */
export function page(text: string, path = "/"): Page {
  const body = new TextEncoder().encode(text);
  return new ReplyPage(`http://192.0.2.1${path}`, { status: 200, headers: new Map(), body });
}

/** A page with one table, whose first row has the headings. */
export function tablePage(rows: string[][]): Page {
  const row = (cells: string[], index: number) =>
    `<tr>${cells.map((cell) => index === 0 ? `<th>${cell}</th>` : `<td>${cell}</td>`).join("")}</tr>`;
  return page(`<table>${rows.map(row).join("")}</table>`);
}
