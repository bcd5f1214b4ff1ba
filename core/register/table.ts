/** A table as a spreadsheet saves it: with commas, semicolons or tabs, and perhaps a title above its header. */
import { parse } from "csv-parse/sync";
import { SpiderError } from "../model/errors.ts";

const DELIMITERS = [",", ";", "\t", "|"];

/** The header must be among so many lines. */
const TITLE_LINES = 100;

/** After so many quotes that are never closed, the file is taken for something else. */
const MOST_STRAY_QUOTES = 20;

export interface Table {
  /** In lower case. */
  header: string[];
  /** Without the empty ones. A row that has a quote which is never closed is split at every delimiter. */
  rows: { line: number; cells: string[]; isTorn?: true }[];
}

/** Spreadsheets keep a cell from being taken for a number with a `'` before it, or with `="…"`. */
function tidy(cell: string): string {
  return cell.replace(/[\u200b\ufeff]/g, "").trim().replace(/^'(?!\p{L})|^="(.*)"$/su, "$1").trim();
}

function split(line: string, delimiter: string): string[] {
  return line.split(delimiter).map((cell) => tidy(cell.replaceAll('"', "")));
}

interface Layout {
  delimiter: string;
  /** Returns whether a line, taken by itself, is a row. */
  isRow(line: string): boolean;
}

/** Throws when a quote that is not closed has run on to that of a later cell, and taken in what lies between. */
function assertWhole(record: string[], cells: string[], { delimiter, isRow }: Layout): void {
  if (record.slice(1).some(isRow)) throw new RangeError("a cell holds another row");
  if (cells.some((cell) => cell.startsWith('"') && (cell.includes(delimiter) || cell.includes("\n")))) {
    parse(record.join("\n"), { delimiter, trim: true });
  }
}

/** Reads the rows of `lines` from an index on. Returns the index of the line at which it had to stop, if any. */
function readRows(
  lines: string[],
  from: number,
  { rows, ...layout }: Pick<Table, "rows"> & Layout,
): number | undefined {
  let next = from;
  try {
    parse(lines.slice(from).join("\n"), {
      delimiter: layout.delimiter,
      record_delimiter: "\n",
      ltrim: true,
      relax_quotes: true,
      relax_column_count: true,
      on_record(cells: string[], { lines: count }) {
        assertWhole(lines.slice(next, from + count), cells, layout);
        if (cells.some(tidy)) rows.push({ line: next + 1, cells: cells.map(tidy) });
        next = from + count;
        return null;
      },
    });
  } catch {
    return next;
  }
}

/**
 * Returns the table whose header has the first of the `columns`. A title may have that word too, but not the cells below it
 * that `isKey` takes. Throws a `SpiderError` when there is no header.
 */
export function readTable(
  text: string,
  { columns, isKey }: { columns: readonly [string, ...string[]]; isKey(cell: string): boolean },
): Table {
  const lines = text.split(/\r*\n|\r/);
  const [best] = lines.slice(0, TITLE_LINES).flatMap((line, index) =>
    DELIMITERS.flatMap((delimiter) => {
      const header = split(line.toLowerCase(), delimiter);
      const place = header.indexOf(columns[0]);
      if (place < 0) return [];
      const isRow = (line: string): boolean => isKey(split(line, delimiter)[place] ?? "");
      const below = lines.slice(index, TITLE_LINES + 1).findIndex(isRow);
      const known = columns.filter((each) => header.includes(each)).length;
      return { index, delimiter, isRow, known, firstRow: below < 0 ? lines.length : index + below };
    })
  ).sort((a, b) => a.firstRow - b.firstRow || b.known - a.known || b.index - a.index);
  if (text.startsWith("PK\x03\x04")) throw new SpiderError("it is a spreadsheet's own file; save it as CSV");
  if (!best) {
    throw new SpiderError(
      text.trim()
        ? `it has no header with a column "${columns[0]}"; the others are ${columns.slice(1).join(", ")}`
        : "it is empty",
    );
  }
  const { index, delimiter, isRow } = best;
  const rows: Table["rows"] = [];
  for (
    let from = index, strays = 0, stop;
    (stop = readRows(lines, from, { delimiter, isRow, rows })) !== undefined;
    from = stop + 1
  ) {
    if (++strays > MOST_STRAY_QUOTES) {
      throw new SpiderError(`its quotes do not match, as on line ${stop + 1}`);
    }
    rows.push({ line: stop + 1, cells: split(lines[stop]!, delimiter), isTorn: true });
  }
  return { header: rows.shift()!.cells.map((cell) => cell.toLowerCase()), rows };
}
