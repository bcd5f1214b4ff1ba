import { type CommandUnknownOpts, Option } from "@commander-js/extra-typings";
import type { LoadedTopology } from "../core/crawl/topology_source.ts";
import type { Tables } from "../core/model/types.ts";
import { plural, printable, toJson } from "../core/text/format.ts";
import { examples } from "./arguments.ts";
import type { Context } from "./context.ts";
import { openTopology } from "./inputs.ts";
import { printLines } from "./output.ts";
import { hintingAtProxy, setUpVisits, visitingCommand } from "./visiting.ts";

function summary({ topology, addresses, formats }: LoadedTopology): string[] {
  const head = [`format    ${printable(formats.join(", "))}`, `nodes     ${addresses.size}`];
  if (!topology) return head;
  const { links, aliases, networks, own } = topology;
  const count = (aliases: Tables["aliases"]): number => new Set(Object.values(aliases).flat()).size;
  const further = own && [
    plural(own.links.length, "link"),
    plural(count(own.aliases), "alias", "aliases"),
    plural(own.networks.length, "network"),
  ];
  return [
    ...head,
    `links     ${links.length} (${links.filter(({ cost }) => cost === null).length} infinite)`,
    `aliases   ${count(aliases)}`,
    `networks  ${networks.length}`,
    ...further ? [`own       ${further.join(", ")} that only the asked router shows`] : [],
  ];
}

/** `topology SOURCE...` */
export function topologyCommand(context: Context): CommandUnknownOpts {
  return visitingCommand("topology")
    .description("read a topology in any format, and print a summary or JSON")
    .argument(
      "<SOURCE...>",
      "a file, - for standard input, a URL, tcp://HOST:PORT, or a router's top-level URL",
    )
    .addOption(new Option("--format <FORMAT>", "what to print").choices(["text", "json"]).default("text"))
    .option("-D, --debug", "show each request and each plugin's decision")
    .addHelpText(
      "after",
      examples([
        ["Count what the local olsrd knows", "topology tcp://localhost:2006"],
        [
          "Ask a router's web interface, and keep the result",
          "topology http://192.0.2.1 --format json > mesh.json",
        ],
      ]),
    )
    .action(async (sources, flags) => {
      const loaded = await hintingAtProxy(openTopology(sources, await setUpVisits(context, flags)), flags);
      const data = loaded.topology ?? { addresses: [...loaded.addresses] };
      await printLines(flags.format === "json" ? [toJson(data, 2)] : summary(loaded));
    });
}
