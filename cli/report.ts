import { statSync } from "node:fs";
import { Command, type CommandUnknownOpts, Option } from "@commander-js/extra-typings";
import { UsageError } from "../core/errors.ts";
import { DEFAULTS, selectRules } from "../core/report/check/mod.ts";
import { DEFAULT_TITLE, htmlReport, PLACEMENTS } from "../core/report/html/mod.ts";
import { each, examples, positiveNumber, wholeNumber } from "./arguments.ts";
import type { Context } from "./context.ts";
import { openDump, TOPOLOGY_FLAG } from "./inputs.ts";
import { assertDeliverable, deliver, note, warn } from "./output.ts";

/** What tells a file from all others, under whichever name; undefined when `path` names none. */
function identity(path: string): string | undefined {
  try {
    const stat = path === "-" ? undefined : statSync(path, { bigint: true });
    return stat?.isFile() && stat.ino ? `${stat.dev} ${stat.ino}` : undefined;
  } catch {
    return undefined;
  }
}

/** Throws a `UsageError` when writing the page would destroy one of the inputs. */
function assertNoInput(output: string, inputs: string[]): void {
  const target = identity(output);
  if (target !== undefined && inputs.some((input) => identity(input) === target)) {
    throw new UsageError(`the report would replace its own input ${output}; give -o another name`);
  }
}

/** `report DUMP -o FILE` */
export function reportCommand(context: Context): CommandUnknownOpts {
  return new Command("report")
    .description("draw a dump as one web page, with a graph, charts, findings and a table")
    .argument("<DUMP>", "a dump in any format, or - for standard input")
    .option("-o, --output <FILE>", "the page to write; - is standard output", "mesh.html")
    .option(...TOPOLOGY_FLAG)
    .option("--title <TEXT>", "the page's heading", DEFAULT_TITLE)
    .addOption(
      new Option("--place <BY>", "how the nodes lie when the page opens").choices(PLACEMENTS)
        .default("links" as const),
    )
    .option("--skip <RULES>", "leave out the findings of these rules of check", each(String))
    .option("--stale-days <N>", "as for check", positiveNumber, DEFAULTS.staleDays)
    .option("--poor-etx <N>", "as for check", positiveNumber, DEFAULTS.poorEtx)
    .option("--min-cut-off <N>", "as for check", wholeNumber(1), DEFAULTS.minCutOff)
    .addHelpText(
      "after",
      examples([
        ["Make a page to open in a browser", "report spider.json -o mesh.html"],
        [
          "Open as a map, under the mesh's name",
          'report spider.json --place coordinates --title "Hill mesh"',
        ],
        ["Draw a dump of ff-spider", "report spider.dump --topology olsr/txtinfo.txt -o mesh.html"],
      ]),
    )
    .action(async (path, { output, topology, title, place, skip, ...limits }) => {
      const check = {
        ...limits,
        skip: skip?.flatMap((names) => names.split(",").map((name) => name.trim())),
      };
      selectRules(check);
      assertNoInput(output, [path, ...topology ?? []]);
      assertDeliverable([output]);
      const dump = await openDump(path, { context, topology });
      if (!dump.topology) {
        warn("the dump has no topology, so the graph has no links; --topology SOURCE adds one");
      }
      const located = [...dump.nodes.values()].some((record) => record.status === "ok" && record.location);
      if (place === "coordinates" && !located) {
        warn("no node gives its coordinates, so they are placed by links");
      }
      await deliver(output, htmlReport(dump, { title, placement: place, check }));
      if (output !== "-") note(`wrote ${output}`);
    });
}
