/** What standard output can show, and whether it gets the answer for people or that for scripts. */
import process from "node:process";
import { type Command, Option, type OptionValues } from "@commander-js/extra-typings";
import type { Screen } from "../views/terminal.ts";
import { takesColour } from "./colour.ts";

const USUAL_COLUMNS = 80;
/** Below this nothing can be laid out, so the terminal may as well wrap the lines itself. */
const LEAST_COLUMNS = 40;
const LEAST_LINES = 15;

/** Returns the terminal's size, with room for the command, a message and the next prompt; and its colour. A pipe is as wide as `COLUMNS` says, or else `piped`. */
export function screenOf({ piped = USUAL_COLUMNS } = {}): Screen {
  const { isTTY, columns, rows } = process.stdout;
  const width = (isTTY && columns) || Number(process.env.COLUMNS) || (isTTY ? USUAL_COLUMNS : piped);
  return {
    columns: Math.max(LEAST_COLUMNS, width),
    lines: isTTY && rows ? Math.max(LEAST_LINES, rows - 3) : undefined,
    colour: takesColour(),
  };
}

export type LengthFlags = { brief?: true; all?: true };

/** Adds `--brief` and `--all` to a command that prints a list of `things`. */
export function withLengthFlags<Args extends unknown[], Flags extends OptionValues>(
  command: Command<Args, Flags>,
  things: string,
): Command<Args, Flags & LengthFlags> {
  command.addOption(
    new Option("--brief", "one screen, grouped by cause (the default on a terminal)").conflicts("all"),
  )
    .option("--all", `all ${things} (the default in a pipe)`);
  return command as Command<Args, Flags & LengthFlags>;
}

/** Returns whether text is to fit one screen. */
export function isBrief({ brief, all }: LengthFlags): boolean {
  return brief ?? (!all && process.stdout.isTTY === true);
}
