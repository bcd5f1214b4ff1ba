/** The flags that tune the rules, for `check` and for the findings of `show`, `report` and `watch`. */
import { readFileSync } from "node:fs";
import { Command, type OptionValues } from "@commander-js/extra-typings";
import { withContext } from "../core/model/errors.ts";
import { decodeFile } from "../core/text/decode.ts";
import { type Acceptance, parseAcceptances } from "../views/check/accept.ts";
import { type CheckOptions, DEFAULTS, RULES, selectRules } from "../views/check/mod.ts";
import { positiveNumber, wholeNumber } from "./arguments.ts";

export type RuleFlags = {
  skip?: string[];
  only?: string[];
  accept?: Acceptance[];
  staleDays: number;
  poorEtx: number;
  minCutOff: number;
};

function ruleNames(text: string, earlier: string[] = []): string[] {
  return [...earlier, ...text.split(",").map((name) => name.trim())];
}

/** Returns the text and the lines of a file of accepted findings. Throws a `SpiderError` that names the file. */
export function readAcceptances(path: string): { text: string; lines: Acceptance[] } {
  return withContext(`cannot read the accepted findings in ${path}`, () => {
    const text = decodeFile(readFileSync(path));
    return { text, lines: parseAcceptances(text, RULES.map(({ name }) => name)) };
  });
}

/** Returns what the flags ask of `examine`. Throws a `UsageError` for a name that no rule has. */
export function checkOptions(flags: Partial<RuleFlags>): CheckOptions {
  const { skip, only, accept, staleDays, poorEtx, minCutOff } = flags;
  selectRules({ skip, only });
  return { skip, only, accept, staleDays, poorEtx, minCutOff };
}

/** A new command that has the flags of `RuleFlags`. */
export function checkingCommand(name: string): Command<[], RuleFlags> {
  return withRuleFlags(new Command(name));
}

/** Adds the flags of `RuleFlags` to a command. */
export function withRuleFlags<Flags extends OptionValues>(
  command: Command<[], Flags>,
): Command<[], Flags & RuleFlags> {
  command
    .optionsGroup("Findings:")
    .option("--skip <RULES>", "switch these rules off (separated by commas; repeatable)", ruleNames)
    .option("--only <RULES>", "run only these rules", ruleNames)
    .option(
      "--accept <FILE>",
      "leave out the findings that this file lists (repeatable)",
      (path, earlier: Acceptance[] = []) => [...earlier, ...readAcceptances(path).lines],
    )
    .option("--stale-days <N>", "data older than this is stale", positiveNumber, DEFAULTS.staleDays)
    .option("--poor-etx <N>", "a link with this ETX or more is poor", positiveNumber, DEFAULTS.poorEtx)
    .option(
      "--min-cut-off <N>",
      "list a critical router or link only when this many routers hang on it",
      wholeNumber(1),
      DEFAULTS.minCutOff,
    )
    .optionsGroup("Options:");
  return command as unknown as Command<[], Flags & RuleFlags>;
}
