import { Command, type CommandUnknownOpts, Option } from "@commander-js/extra-typings";
import { UsageError } from "../core/model/errors.ts";
import { toJson } from "../core/text/format.ts";
import { diff } from "../views/diff/mod.ts";
import { formatDiff } from "../views/diff/text.ts";
import { each, examples } from "./arguments.ts";
import type { Context } from "./context.ts";
import { openDump } from "./inputs.ts";
import { note, print } from "./output.ts";

/** `diff OLD NEW` */
export function diffCommand(context: Context): CommandUnknownOpts {
  return new Command("diff")
    .description("list the routers, settings and links that changed between two dumps")
    .argument("<OLD>", "the earlier dump, in any format, or - for standard input")
    .argument("<NEW>", "the later dump")
    .option("--topology <SOURCE>", "use this topology for NEW instead of its own (repeatable)", each(String))
    .option("--old-topology <SOURCE>", "the same for OLD", each(String))
    .addOption(new Option("--format <FORMAT>", "what to print").choices(["text", "json"]).default("text"))
    .addHelpText(
      "after",
      examples([
        ["See what changed overnight", "diff monday.json tuesday.json"],
        [
          "Compare a dump's links with the mesh as it is now",
          "diff spider.json spider.json --topology tcp://localhost:2006",
        ],
      ]),
    )
    .action(async (oldPath, newPath, { topology, oldTopology, format }) => {
      if (oldPath === "-" && newPath === "-") {
        throw new UsageError("only one of OLD and NEW can be standard input; give the other as a file");
      }
      const differences = diff(
        await openDump(oldPath, { context, topology: oldTopology }),
        await openDump(newPath, { context, topology }),
      );
      for (const line of differences.notes) note(line);
      await print(format === "json" ? `${toJson(differences, 2)}\n` : formatDiff(differences));
    });
}
