/** Text from routers as cells of a CSV file. */
import { printable } from "../core/text/format.ts";

const NEGATIVE_NUMBERS = /^-\d+(\.\d+)?( -?\d+)*$/;

/**
 * Returns a function that makes text which neither a spreadsheet nor a terminal acts on. A spreadsheet that expects
 * the `other` separator starts a new cell after each, whatever we quote.
 */
export function inertBeside(other: "," | ";"): (text: string) => string {
  const formula = new RegExp(`(^|${other})(?=[\\s"]*[-+=@－＋＝＠])`, "g");
  return (text) => NEGATIVE_NUMBERS.test(text) ? text : printable(text).replace(formula, "$1'");
}

/** Returns such text for a file with commas between its cells. */
export const inert: (text: string) => string = inertBeside(";");
