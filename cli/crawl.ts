import type { CommandUnknownOpts } from "@commander-js/extra-typings";
import { linkEnds, selectTargets, type Shard } from "../core/crawl/targets.ts";
import type { Target } from "../core/crawl/visit.ts";
import { Destination } from "../core/dump/destination.ts";
import { encodeDump } from "../core/dump/write.ts";
import { urlHost } from "../core/model/address.ts";
import { SpiderError, UsageError } from "../core/model/errors.ts";
import { publicOnly } from "../core/model/public_only.ts";
import type { Dump, NodeRecord, Topology } from "../core/model/types.ts";
import { isStandardStream, isStream } from "../core/system/files.ts";
import { plural } from "../core/text/format.ts";
import * as read from "./arguments.ts";
import type { Context } from "./context.ts";
import { openTopology } from "./inputs.ts";
import { printNodes } from "./listing.ts";
import { assertNoInput, deliver, note, printLines, warn } from "./output.ts";
import { formatDuration, summaryLines } from "./progress.ts";
import { assertAnswered, visitAll } from "./visit_all.ts";
import { DEFAULTS, setUpVisits, type VisitFlags, visitingCommand } from "./visiting.ts";

const DEFAULT_SOURCE = "olsr/txtinfo.txt";
const SKIPPED_SHOWN = 5;

interface Flags extends VisitFlags {
  olsrFile?: string[];
  dump: string;
  limitNodes: number;
  processes: number;
  ipPort?: Target[];
  include?: string[];
  exclude?: string[];
  shard?: Shard;
  dryRun?: boolean;
  resume?: boolean;
  publicOnly?: boolean;
  verbose?: number | true;
}

type Visits = Awaited<ReturnType<typeof setUpVisits>>;

/** The topology, and the targets that the flags choose from it. */
async function plan(flags: Flags, visits: Visits): Promise<{ topology?: Topology; targets: Target[] }> {
  const { include, exclude, shard, limitNodes: limit } = flags;
  // Recordings name their own routers, so a replay needs no topology.
  const recorded = flags.olsrFile ? undefined : visits.recordings?.map(({ address }) => address);
  const loaded = recorded ? undefined : await openTopology(flags.olsrFile ?? [DEFAULT_SOURCE], visits);
  if (loaded && !loaded.formats.includes("dump")) {
    assertNoInput(flags.dump, flags.olsrFile ?? [DEFAULT_SOURCE]);
  }
  const { addresses, total, skipped } = selectTargets(loaded ? linkEnds(loaded.topology) : recorded ?? [], {
    include,
    exclude,
    shard,
    limit,
    aliases: loaded?.topology.aliases,
    hearsay: loaded?.hearsay,
  });
  for (const [reason, ids] of skipped) {
    const more = ids.length > SKIPPED_SHOWN ? ", …" : "";
    warn(
      `skipped ${plural(ids.length, "node")} (${reason}): ${ids.slice(0, SKIPPED_SHOWN).join(", ")}${more}`,
    );
  }
  if (total === 0 && !flags.dryRun) {
    throw new SpiderError(
      `no address is left to crawl${include || exclude ? "; check --include and --exclude" : ""}`,
    );
  }
  const ports = new Map(flags.ipPort?.map(({ address, port }) => [address, port]));
  return {
    topology: loaded?.topology,
    targets: addresses.map((address) => ({ address, port: ports.get(address) })),
  };
}

async function crawl(
  flags: Flags,
  { visits, destination }: { visits: Visits; destination?: Destination },
): Promise<Dump> {
  const { topology, targets } = await plan(flags, visits);
  const dump: Dump = { topology, nodes: new Map() };
  await destination?.start(dump, { resume: flags.resume ?? false, warn });
  const unfinished = targets.filter(({ address }) => !dump.nodes.has(address));
  if (dump.nodes.size > 0) note(`resuming: ${dump.nodes.size} done already, ${unfinished.length} to go`);
  const strays = dump.nodes.size - (targets.length - unfinished.length);
  if (strays > 0) {
    warn(`the journal has ${plural(strays, "node")} that this crawl would not ask; the dump keeps them`);
  }
  const view = flags.publicOnly ? publicOnly : (record: NodeRecord): NodeRecord => record;
  for (const [address, record] of dump.nodes) dump.nodes.set(address, view(record));
  try {
    await visitAll(unfinished, {
      ...visits,
      processes: flags.processes,
      onRecord(address, whole) {
        const record = view(whole);
        destination?.add(address, record);
        dump.nodes.set(address, record);
      },
    });
    if (destination) destination.finish(dump);
    else await deliver(flags.dump, encodeDump(dump, flags.dump));
    return dump;
  } catch (error) {
    if (error instanceof SpiderError && destination?.journalPath) {
      const kept = plural(dump.nodes.size, "finished node");
      error.message += `; ${destination.journalPath} holds ${kept}, and --resume goes on from there`;
    }
    throw error;
  }
}

async function run(context: Context, flags: Flags): Promise<void> {
  const start = performance.now();
  const visits = await setUpVisits(context, flags);
  if (flags.dryRun) {
    const { targets } = await plan(flags, visits);
    return printLines(targets.map(({ address, port }) => port ? `${urlHost(address)}:${port}` : address));
  }
  const isFile = !isStandardStream(flags.dump) && !isStream(flags.dump);
  if (flags.resume && !isFile) {
    throw new UsageError("--resume needs a file as -d, beside which the journal lies");
  }
  if (flags.verbose && isStandardStream(flags.dump)) {
    throw new UsageError("-v and -d - would both write to standard output");
  }
  const destination = isFile ? await Destination.claim(flags.dump) : undefined;
  const dump = await crawl(flags, { visits, destination }).finally(() => destination?.close());
  await printNodes(dump, Number(flags.verbose ?? 0));
  for (const line of summaryLines(dump.nodes.values())) note(line);
  if (isFile) note(`wrote ${flags.dump} after ${formatDuration((performance.now() - start) / 1000)}`);
  assertAnswered([...dump.nodes.values()]);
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
    .option("--include <CIDR>", "only addresses in this network (repeatable)", read.each(read.network))
    .option("--exclude <CIDR>", "no addresses in this network (repeatable)", read.each(read.network))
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
  return command.action((flags) => run(context, flags));
}
