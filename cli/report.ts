import type { CommandUnknownOpts } from "@commander-js/extra-typings";
import { isStandardStream } from "../core/system/files.ts";
import { examples } from "./arguments.ts";
import type { Context } from "./context.ts";
import { HIDE_GONE_FLAG, inputsOf, openMesh, withSourceFlags } from "./inputs.ts";
import { assertDeliverable, assertNoInput, deliver, note, warn } from "./output.ts";
import { pageOptions, withPageFlags } from "./page.ts";
import { checkingCommand } from "./rules.ts";

/** `report SOURCE -o FILE` */
export function reportCommand(context: Context): CommandUnknownOpts {
  return withSourceFlags(withPageFlags(checkingCommand("report")))
    .description("draw a dump or a history as one web page: what is wrong, a map, charts and a table")
    .argument("<SOURCE>", "a history, a dump in any format, or - for standard input")
    .option("-o, --output <FILE>", "the page to write; - is standard output", "mesh.html")
    .option(...HIDE_GONE_FLAG)
    .addHelpText(
      "after",
      examples([
        ["Make a page to open in a browser", "report spider.json -o mesh.html"],
        [
          "Open as a map, under the mesh's name",
          `report spider.json --title "Hill mesh" --tiles 'https://tile.example.org/{z}/{x}/{y}.png'`,
        ],
        ["Show a history as it was a week ago", "report mesh.db --at 7d -o last-week.html"],
        ["Draw a dump of ff-spider", "report spider.dump --topology olsr/txtinfo.txt -o mesh.html"],
      ]),
    )
    .action(async (path, { output, ...flags }) => {
      const page = pageOptions(flags);
      assertNoInput(output, [path, ...inputsOf(flags)]);
      assertDeliverable([output]);
      const mesh = await openMesh(path, { context, ...flags });
      if (!mesh.hasTopology) {
        warn("the dump has no topology, so the graph has no links; --topology SOURCE adds one");
      }
      const wantsMap = page.placement === "coordinates" || page.tiles;
      if (wantsMap && ![...mesh.routers.values()].some(({ location }) => location)) {
        warn("no node gives its coordinates, so they are placed by links");
      }
      const now = new Date(flags.at ?? Date.now());
      const { htmlReport } = await import("../web/mod.ts");
      await deliver(output, await htmlReport(mesh, { ...page, check: { ...page.check, now } }));
      if (!isStandardStream(output)) note(`wrote ${output}`);
    });
}
