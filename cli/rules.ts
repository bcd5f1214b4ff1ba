/** The flags that tune the rules, for `check` and for the findings of `report`. */
import { Command } from "@commander-js/extra-typings";
import { DEFAULTS } from "../views/check/mod.ts";
import { positiveNumber, wholeNumber } from "./arguments.ts";

export type RuleFlags = {
  skip?: string[];
  only?: string[];
  staleDays: number;
  poorEtx: number;
  minCutOff: number;
};

function ruleNames(text: string, earlier: string[] = []): string[] {
  return [...earlier, ...text.split(",").map((name) => name.trim())];
}

/** A new command that has the flags of `RuleFlags`. */
export function checkingCommand(name: string): Command<[], RuleFlags> {
  return new Command(name)
    .optionsGroup("Findings:")
    .option("--skip <RULES>", "switch these rules off (separated by commas; repeatable)", ruleNames)
    .option("--only <RULES>", "run only these rules", ruleNames)
    .option("--stale-days <N>", "data older than this is stale", positiveNumber, DEFAULTS.staleDays)
    .option("--poor-etx <N>", "a link with this ETX or more is poor", positiveNumber, DEFAULTS.poorEtx)
    .option(
      "--min-cut-off <N>",
      "list a critical router or link only when this many routers hang on it",
      wholeNumber(1),
      DEFAULTS.minCutOff,
    )
    .optionsGroup("Options:");
}
