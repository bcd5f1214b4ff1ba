/** Text that fits a terminal. It must be `printable` already, and is coloured only after it has been measured. */
import { eastAsianWidth } from "get-east-asian-width";

export interface Screen {
  /** `Infinity` cuts and wraps nothing. */
  columns: number;
  /** How many lines an answer for one screen may have, where a terminal tells that. */
  lines?: number;
  colour: boolean;
}

const STYLES = { bold: 1, faint: 2, red: 31, green: 32, yellow: 33, cyan: 36 } as const;

export type Style = keyof typeof STYLES;

/** Returns the text in a style, where the screen takes colour. */
export function paint(text: string, style: Style | undefined, { colour }: Screen): string {
  return colour && style && text ? `\x1b[${STYLES[style]}m${text}\x1b[0m` : text;
}

function widthOfChar(char: string): number {
  if (char < "\u0300") return 1;
  // This mark turns the narrow symbol before it into a wide emoji.
  if (char === "\ufe0f") return 1;
  return /[\p{Mn}\p{Me}\p{Cf}]/u.test(char) ? 0 : eastAsianWidth(char.codePointAt(0)!);
}

/** Returns how many columns the text takes. */
export function widthOf(text: string): number {
  let width = 0;
  for (const char of text) width += widthOfChar(char);
  return width;
}

function head(text: string, width: number): string {
  let kept = "";
  for (const char of text) {
    if ((width -= widthOfChar(char)) < 0) break;
    kept += char;
  }
  return kept;
}

/** Returns the text, cut to `width` columns with an ellipsis. */
export function fit(text: string, width: number): string {
  return widthOf(text) <= width ? text : `${head(text, width - 1).trimEnd()}…`;
}

export interface WrapOptions {
  columns: number;
  /** What the first line starts with. */
  lead?: string;
  /** How many blanks the others start with; by default as many as `lead` is wide. */
  hang?: number;
  /** What does not fit into so many lines is cut off. */
  most?: number;
}

/** Returns the text in lines, broken at blanks where it has any. */
export function wrap(text: string, options: WrapOptions): string[] {
  const { columns, lead = "", hang = widthOf(lead), most = Infinity } = options;
  const lines: string[] = [];
  for (let start = lead;; start = " ".repeat(hang)) {
    const room = Math.max(2, columns - widthOf(start));
    const part = head(text, room);
    if (part === text) return [...lines, start + text];
    // Half of an address would read as another.
    if (lines.length + 1 >= most) return [...lines, start + fit(text, room).replace(/ \S{1,39}…$/, " …")];
    const blank = text.lastIndexOf(" ", part.length);
    const end = blank > 0 ? blank : part.length;
    lines.push(start + text.slice(0, end).trimEnd());
    text = text.slice(end).trimStart();
  }
}

export interface Column<Row> {
  title: string;
  /** Its title in a table that does not fit whole. */
  short?: string;
  cell(row: Row): string | undefined;
  style?(row: Row): Style | undefined;
  alignRight?: boolean;
  /** The width to which it may be cut. By default it never is. */
  least?: number;
  /** Where cutting is not enough, such columns are left out, that with the highest number first. */
  spare?: number;
}

const GAP = "  ";

/** Returns a table's lines, with a line of titles if there are any. A column without values is left out. */
export function table<Row>(rows: Row[], columns: Column<Row>[], screen: Screen): string[] {
  let shown = columns.flatMap((column) => {
    const cells = rows.map((row) => column.cell(row) ?? "");
    const width = cells.reduce((most, cell) => Math.max(most, widthOf(cell)), column.title.length);
    return cells.some(Boolean)
      ? { ...column, cells, width, least: Math.min(width, column.least ?? width) }
      : [];
  });
  const excess = (measure: "width" | "least"): number =>
    shown.reduce((sum, column) => sum + column[measure] + GAP.length, -GAP.length) - screen.columns;
  if (excess("width") > 0 && columns.some(({ short }) => short)) {
    return table(
      rows,
      columns.map(({ short, ...column }) => ({ ...column, title: short ?? column.title })),
      screen,
    );
  }
  for (const spare of shown.filter(({ spare }) => spare).sort((a, b) => b.spare! - a.spare!)) {
    if (excess("least") > 0) shown = shown.filter((column) => column !== spare);
  }
  while (excess("width") > Math.max(0, excess("least"))) {
    shown.filter(({ width, least }) => width > least)
      .reduce((a, b) => b.width / b.least >= a.width / a.least ? b : a).width--;
  }
  const line = (cellOf: (column: typeof shown[number]) => [string, Style | undefined]): string =>
    shown.map((column) => {
      const [whole, style] = cellOf(column);
      const text = fit(whole, column.width);
      const [cell, blanks] = [paint(text, style, screen), " ".repeat(column.width - widthOf(text))];
      return column.alignRight ? blanks + cell : cell + blanks;
    }).join(GAP).trimEnd();
  return [
    ...shown.some(({ title }) => title) ? [line(({ title }) => [title, "bold"])] : [],
    ...rows.map((row, at) => line(({ cells, style }) => [cells[at] ?? "", style?.(row)])),
  ];
}

/** Returns the lines as one text. */
export function linesToText(lines: string[]): string {
  return lines.map((line) => `${line}\n`).join("");
}
