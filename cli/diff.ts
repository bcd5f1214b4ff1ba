import process from "node:process";
import { Command, type CommandUnknownOpts, InvalidArgumentError, Option } from "@commander-js/extra-typings";
import { meshOf } from "../core/mesh/build.ts";
import { UsageError } from "../core/model/errors.ts";
import { isStandardStream } from "../core/system/files.ts";
import { toJson } from "../core/text/format.ts";
import { isHistory } from "../monitor/history/source.ts";
import { shown } from "../monitor/shown.ts";
import { formatBriefDiff } from "../views/diff/brief.ts";
import { DEFAULT_COST_FACTOR, diff } from "../views/diff/mod.ts";
import { formatDiff } from "../views/diff/text.ts";
import { addAlias, each, examples, NAMES_FLAG } from "./arguments.ts";
import { warnOfBlackout } from "./blackout.ts";
import type { Context } from "./context.ts";
import { AT_FLAG, openDump, openMesh, openRegister, REGISTER_FLAG, timeArgument } from "./inputs.ts";
import { note, print } from "./output.ts";
import { isBrief, screenOf, withLengthFlags } from "./screen.ts";

function factor(text: string): number {
  if (/^\d*\.?\d+$/.test(text) && Number(text) > 1) return Number(text);
  throw new InvalidArgumentError("Give a factor above 1, such as 1.5 for a rise by half.");
}

/** Throws a `UsageError` unless the arguments name two states, the earlier first. */
function assertTwoSides([old, now]: [string, string?], { since, at }: { since?: number; at?: number }): void {
  if (now === undefined && since === undefined) {
    throw new UsageError("give two dumps, or a history and --since TIME");
  }
  if (isStandardStream(old) && isStandardStream(now ?? old)) {
    throw new UsageError("only one of OLD and NEW can be standard input; give the other as a file");
  }
  if (since !== undefined && at !== undefined && at < since) {
    throw new UsageError("--since must be before --at, or --until");
  }
}

/** `diff OLD NEW` and `diff HISTORY --since TIME` */
export function diffCommand(context: Context): CommandUnknownOpts {
  const command = new Command("diff")
    .description("list the routers, settings and links that changed")
    .argument("<OLD>", "the earlier dump, in any format, or - for standard input; or a history")
    .argument("[NEW]", "the later dump; left out for a history")
    .option("--since <TIME>", "compare a history with its state at this date, time or age", timeArgument())
    .option(...AT_FLAG);
  addAlias(command, ["--until <TIME>", "at"]);
  return withLengthFlags(command, "differences")
    .option(
      "--cost-factor <N>",
      "a link's cost counts when it rises or falls N-fold",
      factor,
      DEFAULT_COST_FACTOR,
    )
    .option("--topology <SOURCE>", "use this topology for NEW instead of its own (repeatable)", each(String))
    .option("--old-topology <SOURCE>", "the same for OLD", each(String))
    .option(...NAMES_FLAG)
    .option(...REGISTER_FLAG)
    .addOption(new Option("--format <FORMAT>", "what to print").choices(["text", "json"]).default("text"))
    .addHelpText(
      "after",
      examples([
        ["See what changed overnight", "diff monday.json tuesday.json"],
        [
          "See the last week of a history, with smaller changes in cost",
          "diff mesh.db --since 7d --cost-factor 1.5",
        ],
        [
          "Compare a dump's links with the mesh as it is now",
          "diff spider.json spider.json --topology tcp://localhost:2006",
        ],
      ]),
    )
    .action(async (oldPath, newPath, flags) => {
      const { since, at, names, topology, oldTopology, costFactor } = flags;
      assertTwoSides([oldPath, newPath], flags);
      const register = await openRegister(flags.register);
      const before = await openDump(oldPath, {
        context,
        names,
        topology: oldTopology,
        at: since,
        orFirst: true,
      });
      const after = await openDump(newPath ?? oldPath, { context, names, topology, at });
      if (isHistory(newPath ?? oldPath)) warnOfBlackout(await openMesh(newPath ?? oldPath, { context, at }));
      const differences = diff(before, after, { costFactor, register });
      for (const line of differences.notes) note(line);
      if (flags.format === "json") return await print(`${toJson(differences, 2)}\n`);
      const mesh = shown(meshOf(after), { register });
      if (isBrief(flags)) return await print(formatBriefDiff(differences, { mesh, screen: screenOf() }));
      const text = formatDiff(differences, process.stdout.isTTY ? mesh : undefined);
      if (text === "") note("no differences");
      await print(text);
    });
}
