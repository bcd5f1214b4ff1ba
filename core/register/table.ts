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
  return cell.replace(/[\u200b\ufeff]/g, "").trim().replace(/^'|^="(.*)"$/s, "$1").trim();
}

function split(line: string, delimiter: string): string[] {
  return line.split(delimiter).map((cell) => tidy(cell.replaceAll('"', "")));
}

/** Reads the rows of `lines` from an index on. Returns the index of the line at which it had to stop, if any. */
function readRows(
  lines: string[],
  from: number,
  { delimiter, rows }: Pick<Table, "rows"> & { delimiter: string },
): number | undefined {
  let next = from;
  try {
    parse(lines.slice(from).join("\n"), {
      delimiter,
      record_delimiter: "\n",
      ltrim: true,
      relax_quotes: true,
      relax_column_count: true,
      on_record(cells: string[], { lines: count }) {
        if (cells.some(tidy)) rows.push({ line: next + 1, cells: cells.map(tidy) });
        next = from + count;
        return null;
      },
    });
  } catch {
    return next;
  }
}

/** Returns the table whose header has most of the `columns`, and the first of them. Throws a `SpiderError` when there is none. */
export function readTable(text: string, columns: readonly [string, ...string[]]): Table {
  const lines = text.split(/\r*\n|\r/);
  const known = (header: string[]): number => columns.filter((column) => header.includes(column)).length;
  const [best] = lines.slice(0, TITLE_LINES)
    .flatMap((line, index) =>
      DELIMITERS.map((delimiter) => ({ index, delimiter, header: split(line.toLowerCase(), delimiter) }))
    )
    .filter(({ header }) => header.includes(columns[0])).sort((a, b) => known(b.header) - known(a.header));
  if (text.startsWith("PK\x03\x04")) throw new SpiderError("it is a spreadsheet's own file; save it as CSV");
  if (!best) {
    throw new SpiderError(
      text.trim()
        ? `it has no header with a column "${columns[0]}"; the others are ${columns.slice(1).join(", ")}`
        : "it is empty",
    );
  }
  const { index, delimiter } = best;
  const rows: Table["rows"] = [];
  for (
    let from = index, strays = 0, stop;
    (stop = readRows(lines, from, { delimiter, rows })) !== undefined;
    from = stop + 1
  ) {
    if (++strays > MOST_STRAY_QUOTES) {
      throw new SpiderError(`its quotes do not match, as on line ${stop + 1}`);
    }
    rows.push({ line: stop + 1, cells: split(lines[stop]!, delimiter), isTorn: true });
  }
  return { header: rows.shift()!.cells.map((cell) => cell.toLowerCase()), rows };
}
