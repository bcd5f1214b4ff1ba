/** The flags that say which routers are visited, which `crawl` and `watch` share. */
import type { Command } from "@commander-js/extra-typings";
import type { CrawlOptions } from "../core/crawl/crawl.ts";
import type { Shard } from "../core/crawl/targets.ts";
import type { Target } from "../core/crawl/visit.ts";
import { SpiderError } from "../core/model/errors.ts";
import { readNames } from "../core/names/mod.ts";
import { statOf } from "../core/system/files.ts";
import * as read from "./arguments.ts";
import type { Context } from "./context.ts";
import { note, warn } from "./output.ts";
import { DEFAULTS, setUpVisits, type VisitFlags, visitingCommand } from "./visiting.ts";

const DEFAULT_SOURCE = "olsr/txtinfo.txt";

const FIRST_STEP =
  `a crawl starts from a topology, the list of a mesh's routers, and there is no ${DEFAULT_SOURCE}. ` +
  "Give a router's URL, as in -o http://192.0.2.1; " +
  "or load the txtinfo plugin in the olsrd of this machine, and give -o tcp://localhost:2006";

export type CrawlFlags = VisitFlags & {
  olsrFile?: string[];
  limitNodes: number;
  processes: number;
  ipPort?: Target[];
  include?: string[];
  exclude?: string[];
  shard?: Shard;
  names?: string[];
  publicOnly?: boolean;
};

/** A new command that has the flags of `CrawlFlags`. */
export function crawlingCommand(name: string): Command<[], CrawlFlags> {
  const command = visitingCommand(name)
    .option(
      "-o, --olsr-file <SOURCE>",
      `the topology: a file, -, a URL, tcp://HOST:PORT or a router's top-level URL (repeatable; default: ${DEFAULT_SOURCE})`,
      read.each(String),
    )
    .option("-p, --processes <N>", "nodes at once", read.wholeNumber(1), DEFAULTS.processes)
    .option(
      "-i, --ip-port <IP:PORT>",
      "a router's web port, if not 80 (repeatable)",
      read.each(read.ipAndPort),
    )
    .option(...read.NAMES_FLAG)
    .option("--public-only", "leave out interfaces without a public IPv4 address, as ff-spider does")
    .option("-D, --debug", "show each request and each plugin's decision")
    .optionsGroup("Choosing targets:")
    .option(
      "-n, --limit-nodes <N>",
      "the first N targets, in address order; 0 is all",
      read.wholeNumber(0),
      0,
    )
    .option("--include <CIDR>", "ask only addresses in this network (repeatable)", read.each(read.network))
    .option(
      "--exclude <CIDR>",
      "no router with an address in this network (repeatable)",
      read.each(read.network),
    )
    .option("--shard <I/N>", "one of N disjoint parts, counted from 1 or from 0", read.shard)
    .optionsGroup("Other spellings:");
  read.addAlias(command, ["--topology <SOURCE>", "olsr-file"]);
  read.addAlias(command, ["--limit-devices <N>", "limit-nodes"]);
  return command.optionsGroup("Options:");
}

function sourcesOf({ olsrFile, replay }: CrawlFlags): string[] {
  if (olsrFile) return olsrFile;
  // Recordings name their own routers, so a replay needs no topology.
  if (replay !== undefined) return [];
  if (!statOf(DEFAULT_SOURCE)) throw new SpiderError(FIRST_STEP);
  return [DEFAULT_SOURCE];
}

/** Returns what the flags ask of a crawl. Rejects with a `SpiderError`. */
export async function crawlOptions(context: Context, flags: CrawlFlags): Promise<CrawlOptions> {
  const { include, exclude, shard, processes, publicOnly, names = [] } = flags;
  return {
    sources: sourcesOf(flags),
    ...await setUpVisits(context, flags),
    names: await readNames(names, warn),
    selection: { include, exclude, shard, limit: flags.limitNodes, ports: flags.ipPort },
    processes,
    publicOnly,
    onNote: note,
    onWarning: warn,
  };
}
