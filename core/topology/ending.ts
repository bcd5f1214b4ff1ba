/** Whether a topology's text visibly ends too early. JSON shows that when it is parsed. */
import type { Table } from "./tables.ts";

/** Where a text comes from, which decides how it has to end. */
export type Origin =
  /** A file of the user's. A doubtful end gives a warning only. */
  | "file"
  /** A file on a web server, or text that a plugin has put together: it need not end as olsrd's does. */
  | "written"
  /** olsrd's reply as a script has passed it on, perhaps without the line ends after a last table that we do not need. */
  | "relayed"
  /** olsrd's reply itself, in which an empty line ends every table. */
  | "olsrd";

const NEEDED = ["topology", "hna", "mid"];

/** olsrd prints the qualities and the cost with the same number of decimals. */
function isWholeLink(row: string): boolean {
  const [, , lq, , cost = ""] = row.trim().split(/\s+/);
  const decimals = (word = ""): number => word.split(/[.,]/)[1]?.length ?? 0;
  return lq !== undefined &&
    (/^inf(inite|inity)?$/i.test(cost) || /^\d/.test(cost) && decimals(cost) >= decimals(lq));
}

/** What shows that txtinfo's text, which has these tables, is cut short; undefined when nothing does. */
export function txtinfoCut(
  text: string,
  { tables, origin }: { tables: Table[]; origin: Origin },
): string | undefined {
  const table = tables.at(-1);
  const ending = text.slice(text.trimEnd().length);
  if (!table || /\n[^\n]*\n/.test(ending)) return undefined;
  const lastLine = text.slice(text.lastIndexOf("\n") + 1);
  const row = table.rows.at(-1);
  const isInRow = table.name === "topology" && /LQ/i.test(table.heading) && !/[\r\n]/.test(ending) &&
    row?.cells[0] !== undefined && lastLine.startsWith(row.cells[0]) && /^[\da-f.:]+$/i.test(row.cells[0]);
  if (isInRow && !isWholeLink(lastLine)) return `it ends in the middle of ${row.place}`;
  const hasAll = tables.some(({ name }) => name === "topology") &&
    (!NEEDED.includes(table.name) || /^version:/im.test(text.slice(-200)));
  const isOpen = origin === "olsrd" || origin === "relayed" && !hasAll;
  return isOpen ? `it ends inside the table ${table.name.slice(0, 20)}` : undefined;
}

/** Whether the text starts as a web page does, and does not end as one. */
export function isOpenPage(text: string): boolean {
  return /<(html|body)\b/i.test(text.slice(0, 4096)) && !/<\/(html|body)>/i.test(text.slice(-4096));
}
