import { Command, type CommandUnknownOpts, Option } from "@commander-js/extra-typings";
import { UsageError } from "../core/model/errors.ts";
import { type Format, type FormatName, FORMATS } from "../views/export/mod.ts";
import { examples } from "./arguments.ts";
import type { Context } from "./context.ts";
import { HIDE_GONE_FLAG, inputsOf, openMesh, withSourceFlags } from "./inputs.ts";
import { assertDeliverable, assertNoInput, deliver, note } from "./output.ts";

const NAMES = Object.keys(FORMATS) as FormatName[];

/** `export SOURCE --format F` */
export function exportCommand(context: Context): CommandUnknownOpts {
  return withSourceFlags(new Command("export"))
    .description("write a dump in the format of a map, a monitor or another tool")
    .argument("<SOURCE>", "a history, a dump in any format, or - for standard input")
    .addOption(new Option("-f, --format <FORMAT>", "what to write; required").choices(NAMES))
    .option("-o, --output <FILE>", "write this file, in one step; - is standard output", "-")
    .option(...HIDE_GONE_FLAG)
    .addHelpText(
      "after",
      examples([
        ["Feed node_exporter's text-file collector", "export spider.json --format prometheus -o olsr.prom"],
        ["Draw the mesh", "export spider.json --format dot | dot -Tsvg > mesh.svg"],
        ["List the routers' names", "export spider.json --format jsonl | jq -r '.hostname // .id'"],
      ]),
    )
    .action(async (path, { format: name, output, ...flags }) => {
      // Commander's message for a missing flag would not list the choices.
      if (!name) throw new UsageError(`--format is missing; choose from ${NAMES.join(", ")}`);
      assertNoInput(output, [path, ...inputsOf(flags)]);
      assertDeliverable([output]);
      const format: Format = FORMATS[name];
      const mesh = await openMesh(path, { context, ...flags });
      const caveat = format.caveat?.(mesh);
      if (caveat) note(caveat);
      await deliver(output, format.write(mesh, new Date()));
    });
}
