import { type CommandUnknownOpts, Option } from "@commander-js/extra-typings";
import { findRouter } from "../core/mesh/find.ts";
import { toJson } from "../core/text/format.ts";
import { portraitOf } from "../views/show/mod.ts";
import { formatPortrait } from "../views/show/text.ts";
import { examples } from "./arguments.ts";
import { warnOfBlackout } from "./blackout.ts";
import type { Context } from "./context.ts";
import { openMesh, withSourceFlags } from "./inputs.ts";
import { print } from "./output.ts";
import { checkingCommand, checkOptions } from "./rules.ts";
import { screenOf } from "./screen.ts";

/** `show SOURCE ROUTER` */
export function showCommand(context: Context): CommandUnknownOpts {
  const command = checkingCommand("show")
    .description("print what is known of one router: facts, neighbours, route and findings")
    .argument("<SOURCE>", "a dump in any format, a history, or - for standard input")
    .argument("<ROUTER>", "its name, or any of its addresses")
    .addOption(new Option("--format <FORMAT>", "what to print").choices(["text", "json"]).default("text"));
  return withSourceFlags(command)
    .addHelpText(
      "after",
      examples([
        ["See how a router is reached, or since when it is down", "show mesh.db water-tower"],
        ["See it as it was a week ago", "show mesh.db 192.0.2.12 --at 7d"],
      ]),
    )
    .action(async (path, word, flags) => {
      const now = new Date(flags.at ?? Date.now());
      const options = { ...checkOptions(flags), now };
      const mesh = await openMesh(path, { context, ...flags });
      warnOfBlackout(mesh);
      const portrait = portraitOf(mesh, findRouter(mesh, word), options);
      await print(
        flags.format === "json"
          ? `${toJson(portrait, 2)}\n`
          : formatPortrait(portrait, { mesh, screen: screenOf(), now }),
      );
    });
}
