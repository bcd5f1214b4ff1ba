import process from "node:process";
import { type CommandUnknownOpts, Option } from "@commander-js/extra-typings";
import type { Mesh } from "../core/mesh/mesh.ts";
import { groupBy } from "../core/model/values.ts";
import { isStandardStream, statOf } from "../core/system/files.ts";
import { plural, toJson } from "../core/text/format.ts";
import { withAcceptances } from "../views/check/accept.ts";
import { formatBrief, summaryOf } from "../views/check/brief.ts";
import { type CheckOptions, examine, reaches, RULES, SEVERITIES, type Verdict } from "../views/check/mod.ts";
import { formatFindings } from "../views/check/text.ts";
import { linesToText } from "../views/terminal.ts";
import { examples } from "./arguments.ts";
import { type Context, EXIT } from "./context.ts";
import { inputsOf, openMesh, withSourceFlags } from "./inputs.ts";
import { assertDeliverable, assertNoInput, deliver, note, print } from "./output.ts";
import { checkingCommand, checkOptions, readAcceptances } from "./rules.ts";
import { isBrief, type LengthFlags, screenOf, withLengthFlags } from "./screen.ts";

function ruleList(): string {
  const width = Math.max(...RULES.map(({ name }) => name.length));
  return `\nRules:\n${RULES.map(({ name, summary }) => `  ${name.padEnd(width)}  ${summary}`).join("\n")}`;
}

function textOf(mesh: Mesh, verdict: Verdict, flags: LengthFlags): string {
  if (isBrief(flags)) return formatBrief(mesh, verdict, screenOf());
  if (!process.stdout.isTTY) return formatFindings(verdict.findings);
  return formatFindings(verdict.findings, screenOf()) + linesToText(summaryOf(mesh, verdict, screenOf()));
}

/** Adds the findings that a file lacks to it. Its lines and comments stay, and a file of another kind is refused. */
async function acceptAll(
  path: string,
  { mesh, options }: { mesh: Mesh; options: CheckOptions },
): Promise<void> {
  const exists = !isStandardStream(path) && statOf(path)?.isFile();
  const { text, lines } = exists ? readAcceptances(path) : { text: "", lines: [] };
  const { findings } = examine(mesh, { ...options, accept: lines });
  if (!exists || findings.length > 0) await deliver(path, withAcceptances(text, findings));
  if (!isStandardStream(path)) note(`added ${plural(findings.length, "finding")} to ${path}`);
}

/** `check SOURCE` */
export function checkCommand(context: Context): CommandUnknownOpts {
  const command = checkingCommand("check")
    .description("find outages, duplicate addresses, bad links and weak spots")
    .argument("<SOURCE>", "a dump in any format, a history, or - for standard input");
  return withSourceFlags(withLengthFlags(command, "findings"))
    .addOption(new Option("--format <FORMAT>", "what to print").choices(["text", "json"]).default("text"))
    .addOption(
      new Option("--fail-on <SEVERITY>", "exit with 3 when a finding is this severe or worse")
        .choices([...SEVERITIES, "never"]).default("warning" as const),
    )
    .option("--accept-all <FILE>", "add today's findings to a file for --accept, and exit with 0")
    .addHelpText("after", ruleList())
    .addHelpText(
      "after",
      examples([
        ["See what to mend today", "check mesh.db"],
        ["Decide to live with today's findings", "check mesh.db --accept-all accepted.txt"],
        ["Fail a nightly job on new ones only", "check mesh.db --accept accepted.txt"],
        ["Check a dump of ff-spider", "check spider.dump --topology txtinfo.txt --skip stale-data"],
      ]),
    )
    .action(async (path, flags) => {
      // A mistyped rule shows before a large dump is read, or a router is asked for its topology.
      const options = { ...checkOptions(flags), now: new Date(flags.at ?? Date.now()) };
      assertNoInput(flags.acceptAll, [path, ...inputsOf(flags)]);
      assertDeliverable([flags.acceptAll]);
      const mesh = await openMesh(path, { context, ...flags });
      if (flags.acceptAll !== undefined) return await acceptAll(flags.acceptAll, { mesh, options });
      const verdict = examine(mesh, { ...options, withOwners: true });
      for (const [reason, rules] of groupBy(verdict.notRun, ({ reason }) => reason)) {
        note(`not run, because ${reason}: ${rules.map(({ rule }) => rule).join(", ")}`);
      }
      await print(flags.format === "json" ? `${toJson(verdict, 2)}\n` : textOf(mesh, verdict, flags));
      const { failOn } = flags;
      if (failOn !== "never" && verdict.findings.some((finding) => reaches(finding, failOn))) {
        process.exitCode = EXIT.findings;
      }
    });
}
