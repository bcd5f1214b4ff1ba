import type { CommandUnknownOpts } from "@commander-js/extra-typings";
import { crawl, type CrawlOptions, planCrawl, type Sink } from "../core/crawl/crawl.ts";
import type { Shard } from "../core/crawl/targets.ts";
import type { Target } from "../core/crawl/visit.ts";
import { Destination } from "../core/dump/destination.ts";
import { encodeDump } from "../core/dump/write.ts";
import { urlHost } from "../core/model/address.ts";
import { SpiderError, UsageError } from "../core/model/errors.ts";
import type { Dump } from "../core/model/types.ts";
import { readNames } from "../core/names/mod.ts";
import { isStandardStream, isStream, statOf } from "../core/system/files.ts";
import { plural } from "../core/text/format.ts";
import * as read from "./arguments.ts";
import type { Context } from "./context.ts";
import { printNodes } from "./listing.ts";
import { assertNoInput, deliver, note, printLines, warn } from "./output.ts";
import { formatDuration, summaryLines, withProgress } from "./progress.ts";
import {
  assertAnswered,
  DEFAULTS,
  hintingAtProxy,
  setUpVisits,
  type VisitFlags,
  visitingCommand,
} from "./visiting.ts";

const DEFAULT_SOURCE = "olsr/txtinfo.txt";
const FIRST_STEP =
  `a crawl starts from a topology, the list of a mesh's routers, and there is no ${DEFAULT_SOURCE}. ` +
  "Give a router's URL, as in -o http://192.0.2.1; " +
  "or load the txtinfo plugin in the olsrd of this machine, and give -o tcp://localhost:2006";

interface Flags extends VisitFlags {
  olsrFile?: string[];
  dump: string;
  limitNodes: number;
  processes: number;
  ipPort?: Target[];
  include?: string[];
  exclude?: string[];
  shard?: Shard;
  names?: string[];
  dryRun?: boolean;
  resume?: boolean;
  publicOnly?: boolean;
  verbose?: number | true;
}

function sourcesOf({ olsrFile, replay }: Flags): string[] {
  if (olsrFile) return olsrFile;
  // Recordings name their own routers, so a replay needs no topology.
  if (replay !== undefined) return [];
  if (!statOf(DEFAULT_SOURCE)) throw new SpiderError(FIRST_STEP);
  return [DEFAULT_SOURCE];
}

async function optionsOf(context: Context, flags: Flags): Promise<CrawlOptions> {
  const { include, exclude, shard, processes, resume, publicOnly, names = [] } = flags;
  const sources = sourcesOf(flags);
  assertNoInput(flags.dump, names);
  return {
    ...await setUpVisits(context, flags),
    sources,
    names: await readNames(names, warn),
    selection: { include, exclude, shard, limit: flags.limitNodes, ports: flags.ipPort },
    processes,
    resume,
    publicOnly,
    onNote: note,
    onWarning: warn,
    onTopology({ formats }) {
      if (!formats.includes("dump")) assertNoInput(flags.dump, sources);
    },
  };
}

/** Crawls into a file, by way of its journal. A failure says what that holds. */
async function crawlToFile(path: string, options: CrawlOptions): Promise<Dump> {
  const destination = await Destination.claim(path, { inputs: options.sources, warn });
  let unfinished: Dump | undefined;
  const witness: Sink = { start: (dump) => void (unfinished = dump) };
  try {
    if (destination.isMerging) note(`${path} is this crawl's topology too, so the crawl is merged into it`);
    return await crawl({ ...options, sinks: [witness, ...options.sinks ?? [], destination] });
  } catch (error) {
    if (error instanceof SpiderError && unfinished && destination.journalPath) {
      const kept = plural(unfinished.nodes.size, "finished node");
      error.message += `; ${destination.journalPath} holds ${kept}, and --resume goes on from there`;
    }
    throw error;
  } finally {
    destination.close();
  }
}

async function run(context: Context, flags: Flags): Promise<void> {
  const start = performance.now();
  const options = await optionsOf(context, flags);
  if (flags.dryRun) {
    const { targets } = await planCrawl(options);
    return printLines(targets.map(({ address, port }) => port ? `${urlHost(address)}:${port}` : address));
  }
  const isFile = !isStandardStream(flags.dump) && !isStream(flags.dump);
  if (flags.resume && !isFile) {
    throw new UsageError("--resume needs a file as -d, beside which the journal lies");
  }
  if (flags.verbose && isStandardStream(flags.dump)) {
    throw new UsageError("-v and -d - would both write to standard output");
  }
  const dump = await withProgress(flags, (watch) => {
    return isFile ? crawlToFile(flags.dump, { ...options, ...watch }) : crawl({ ...options, ...watch });
  });
  if (!isFile) await deliver(flags.dump, encodeDump(dump, flags.dump));
  await printNodes(dump, Number(flags.verbose ?? 0));
  for (const line of summaryLines(dump.nodes.values())) note(line);
  if (isFile) note(`wrote ${flags.dump} after ${formatDuration((performance.now() - start) / 1000)}`);
  assertAnswered([...dump.nodes.values()], flags);
}

/** `crawl`, the successor of ff_spiderpool. */
export function crawlCommand(context: Context): CommandUnknownOpts {
  const command = visitingCommand("crawl")
    .description("visit every router of a topology, and write a dump")
    .option(
      "-o, --olsr-file <SOURCE>",
      `the topology: a file, -, a URL, tcp://HOST:PORT or a router's top-level URL (repeatable; default: ${DEFAULT_SOURCE})`,
      read.each(String),
    )
    .option(
      "-d, --dump <FILE>",
      "JSON, or a pickle if it ends in .dump, .pickle or .pkl; .gz compresses",
      "spider.json",
    )
    .option("-p, --processes <N>", "nodes at once", read.wholeNumber(1), DEFAULTS.processes)
    .option(
      "-i, --ip-port <IP:PORT>",
      "a router's web port, if not 80 (repeatable)",
      read.each(read.ipAndPort),
    )
    .option(...read.NAMES_FLAG)
    .option("--resume", "go on from the journal of an interrupted crawl")
    .option("--public-only", "leave out interfaces without a public IPv4 address, as ff-spider does")
    .option("-v, --verbose", "print a line for each node; twice for all details", read.count)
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
    .option("--dry-run", "list the targets, and ask none of them")
    .optionsGroup("Other spellings:")
    .addHelpText(
      "after",
      read.examples([
        ["See who would be asked", "crawl -o txtinfo.txt --dry-run"],
        ["Crawl the mesh that the local olsrd knows", "crawl -o tcp://localhost:2006 -d today.json"],
        ["Take the topology from a router, and go gently", "crawl -o http://192.0.2.1 -p 5 --rate 10 -v"],
      ]),
    );
  read.addAlias(command, ["--topology <SOURCE>", "olsr-file"]);
  read.addAlias(command, ["--limit-devices <N>", "limit-nodes"]);
  return command.action((flags) => hintingAtProxy(run(context, flags), flags));
}
