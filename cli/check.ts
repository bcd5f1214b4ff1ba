import process from "node:process";
import { type CommandUnknownOpts, Option } from "@commander-js/extra-typings";
import { meshOf } from "../core/mesh/build.ts";
import { groupBy } from "../core/model/values.ts";
import { toJson } from "../core/text/format.ts";
import { examine, reaches, RULES, selectRules, SEVERITIES } from "../views/check/mod.ts";
import { formatFindings } from "../views/check/text.ts";
import { examples } from "./arguments.ts";
import { type Context, EXIT } from "./context.ts";
import { openDump, TOPOLOGY_FLAG } from "./inputs.ts";
import { note, print } from "./output.ts";
import { checkingCommand } from "./rules.ts";

function ruleList(): string {
  const width = Math.max(...RULES.map(({ name }) => name.length));
  return `\nRules:\n${RULES.map(({ name, summary }) => `  ${name.padEnd(width)}  ${summary}`).join("\n")}`;
}

/** `check DUMP` */
export function checkCommand(context: Context): CommandUnknownOpts {
  return checkingCommand("check")
    .description("find duplicate addresses, bad links, weak spots and stale data in a dump")
    .argument("<DUMP>", "a dump in any format, or - for standard input")
    .option(...TOPOLOGY_FLAG)
    .addOption(new Option("--format <FORMAT>", "what to print").choices(["text", "json"]).default("text"))
    .addOption(
      new Option("--fail-on <SEVERITY>", "exit with 3 when a finding is this severe or worse")
        .choices([...SEVERITIES, "never"]).default("warning" as const),
    )
    .addHelpText("after", ruleList())
    .addHelpText(
      "after",
      examples([
        ["See what is broken, without the small weak spots", "check spider.json --min-cut-off 5"],
        ["Fail a nightly job on errors only", "check spider.json --fail-on error --format json"],
        ["Check a dump of ff-spider", "check spider.dump --topology olsr/txtinfo.txt --skip stale-data"],
      ]),
    )
    .action(async (path, { topology, format, failOn, ...options }) => {
      // A mistyped rule shows before a large dump is read, or a router is asked for its topology.
      selectRules(options);
      const verdict = examine(meshOf(await openDump(path, { context, topology })), options);
      for (const [reason, rules] of groupBy(verdict.notRun, ({ reason }) => reason)) {
        note(`not run, because ${reason}: ${rules.map(({ rule }) => rule).join(", ")}`);
      }
      await print(format === "json" ? `${toJson(verdict, 2)}\n` : formatFindings(verdict.findings));
      if (failOn !== "never" && verdict.findings.some((finding) => reaches(finding, failOn))) {
        process.exitCode = EXIT.findings;
      }
    });
}
