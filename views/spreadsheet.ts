/** Text from routers as cells of a CSV file. */
import { printable } from "../core/text/format.ts";

// A spreadsheet that expects another separator than ours starts a new cell after each, whatever we quote.
const FORMULA = /(^|[,;])(?=[\s"]*[-+=@－＋＝＠])/g;
const NUMBERS = /^-\d+(\.\d+)?( -?\d+)*$/;

/** Returns text that neither a spreadsheet nor a terminal acts on. */
export function inert(text: string): string {
  return NUMBERS.test(text) ? text : printable(text).replace(FORMULA, "$1'");
}
