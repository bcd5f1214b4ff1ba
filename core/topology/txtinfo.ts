/** The tables of olsrd's txtinfo plugin, in every dialect. */
import { isIp } from "../model/address.ts";
import { NodeError } from "../model/errors.ts";
import { numberedLines } from "../text/decode.ts";
import type { Table } from "./tables.ts";

/** A line of two bytes takes hundreds in memory, so a flood of them is refused. */
const MOST_STRAY_LINES = 50_000;
const TITLE = /^table ?:(.*)/i;
/** The heading of the Topology table, which also starts it where the title was cut off. */
const LINK_HEADING = /^dest(?:\.|ination)\s+ip\s+last\s+hop/i;

/** Whether the text holds a table of txtinfo. */
export function isTxtinfo(text: string): boolean {
  return /^[ \t"]*(?:table ?:|dest(?:\.|ination)[ \t]+ip[ \t"]+last)/im.test(text);
}

/** Cells are split at tabs, empty ones kept; a line that has lost its tabs is split at blanks. */
function cellsOf(line: string): string[] {
  return line.split(line.includes("\t") ? "\t" : /\s+/).map((cell) => cell.trim());
}

/** Every table in the text, in order, without the banners and prompts around them. Throws a `parse` error for junk. */
export function txtinfoTables(text: string): Table[] {
  const tables: Table[] = [];
  let table: Table | undefined;
  let strayLines = 0;
  // An empty line ends a table, unless the file was saved with one after every line. So what follows one is
  // held back until a row with an address shows that the table goes on.
  let held: Table["rows"] | undefined;
  for (const [number, raw] of numberedLines(text)) {
    const line = raw.replaceAll('"', "").trim();
    const title = TITLE.exec(line)?.[1]?.trim().toLowerCase();
    if (title !== undefined || (LINK_HEADING.test(line) && !(table?.name === "topology" && isFresh(table)))) {
      tables.push(table = { name: title ?? "topology", heading: title === undefined ? line : "", rows: [] });
      held = undefined;
    } else if (line === "") {
      held ??= [];
    } else if (table && !line.startsWith("#")) {
      const row = { place: `line ${number}`, cells: cellsOf(line) };
      const hasAddress = line.split(/[\s/]+/, 7).some(isIp) || /^\S+\s+down$/i.test(line);
      if (!hasAddress && ++strayLines > MOST_STRAY_LINES) {
        throw new NodeError(
          "parse",
          `its tables have more than ${MOST_STRAY_LINES} lines without an address`,
        );
      }
      if (!hasAddress && isFresh(table)) {
        table.heading = line;
      } else if (held && !hasAddress) {
        held.push(row);
        continue;
      } else {
        for (const earlier of held ?? []) table.rows.push(earlier);
        table.rows.push(row);
      }
      held = undefined;
    }
  }
  return tables;
}

function isFresh(table: Table): boolean {
  return table.heading === "" && table.rows.length === 0;
}
