import type { CommandUnknownOpts } from "@commander-js/extra-typings";
import { meshOf } from "../core/mesh/build.ts";
import { isStandardStream } from "../core/system/files.ts";
import { examples } from "./arguments.ts";
import type { Context } from "./context.ts";
import { openDump, TOPOLOGY_FLAG } from "./inputs.ts";
import { assertDeliverable, assertNoInput, deliver, note, warn } from "./output.ts";
import { pageOptions, withPageFlags } from "./page.ts";
import { checkingCommand } from "./rules.ts";

/** `report DUMP -o FILE` */
export function reportCommand(context: Context): CommandUnknownOpts {
  return withPageFlags(checkingCommand("report"))
    .description("draw a dump as one web page, with a graph, charts, findings and a table")
    .argument("<DUMP>", "a dump in any format, or - for standard input")
    .option("-o, --output <FILE>", "the page to write; - is standard output", "mesh.html")
    .option(...TOPOLOGY_FLAG)
    .addHelpText(
      "after",
      examples([
        ["Make a page to open in a browser", "report spider.json -o mesh.html"],
        [
          "Open as a map, under the mesh's name",
          `report spider.json --title "Hill mesh" --tiles 'https://tile.example.org/{z}/{x}/{y}.png'`,
        ],
        ["Draw a dump of ff-spider", "report spider.dump --topology olsr/txtinfo.txt -o mesh.html"],
      ]),
    )
    .action(async (path, { output, topology, ...flags }) => {
      const page = pageOptions(flags);
      assertNoInput(output, [path, ...topology ?? []]);
      assertDeliverable([output]);
      const mesh = meshOf(await openDump(path, { context, topology }));
      if (!mesh.hasTopology) {
        warn("the dump has no topology, so the graph has no links; --topology SOURCE adds one");
      }
      const wantsMap = page.placement === "coordinates" || page.tiles;
      if (wantsMap && ![...mesh.routers.values()].some(({ location }) => location)) {
        warn("no node gives its coordinates, so they are placed by links");
      }
      const { htmlReport } = await import("../web/mod.ts");
      await deliver(output, await htmlReport(mesh, page));
      if (!isStandardStream(output)) note(`wrote ${output}`);
    });
}
