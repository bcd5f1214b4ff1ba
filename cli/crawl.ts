import { resolve } from "node:path";
import type { CommandUnknownOpts } from "@commander-js/extra-typings";
import { crawl, type CrawlOptions, planCrawl, type Sink } from "../core/crawl/crawl.ts";
import { Destination } from "../core/dump/destination.ts";
import { kindOf } from "../core/dump/kinds.ts";
import { encodeDump } from "../core/dump/write.ts";
import { urlHost } from "../core/model/address.ts";
import { SpiderError, UsageError } from "../core/model/errors.ts";
import type { Dump } from "../core/model/types.ts";
import { tally } from "../core/model/values.ts";
import { isSameFile, isStandardStream } from "../core/system/files.ts";
import { plural } from "../core/text/format.ts";
import { intoHistory } from "../monitor/history/sink.ts";
import type { MeshEvent } from "../monitor/past.ts";
import type { Context } from "./context.ts";
import { type CrawlFlags, crawlingCommand, crawlOptions } from "./crawling.ts";
import { FORCE_FLAG, noteWaiting } from "./history_file.ts";
import { printNodes } from "./listing.ts";
import { assertNoInput, deliver, isFileOutput, note, printLines, warn } from "./output.ts";
import { formatDuration, Interrupted, summaryLines, withProgress } from "./progress.ts";
import { assertAnswered, hintingAtProxy } from "./visiting.ts";
import * as read from "./arguments.ts";

const DEFAULT_DUMP = "spider.json";

interface Flags extends CrawlFlags {
  dump?: string;
  history?: string;
  force?: boolean;
  dryRun?: boolean;
  resume?: boolean;
  verbose?: number | true;
}

/** Crawls by way of a destination's journal. A failure says what that holds. */
async function crawlWithJournal(destination: Destination, options: CrawlOptions): Promise<Dump> {
  let unfinished: Dump | undefined;
  const witness: Sink = { start: (dump) => void (unfinished = dump) };
  try {
    return await crawl({ ...options, sinks: [witness, ...options.sinks ?? [], destination] });
  } catch (error) {
    // A mistyped proxy, say, leaves nothing to resume. The next crawl would put this journal in the place of a full one.
    if (unfinished?.nodes.size === 0 && !(error instanceof Interrupted)) destination.discard();
    if (error instanceof SpiderError && unfinished && destination.journalPath) {
      const kept = plural(unfinished.nodes.size, "finished node");
      error.message += `; ${destination.journalPath} holds ${kept}, and --resume goes on from there`;
    }
    throw error;
  } finally {
    destination.close();
  }
}

/** Where the journal lies: beside the dump's file, or else beside the history. Shards have one each, and run at once. */
async function destinationOf(
  file: string | undefined,
  { history, shard, olsrFile }: Flags,
): Promise<Destination | undefined> {
  if (file !== undefined) {
    const destination = await Destination.claim(file, { inputs: olsrFile, warn });
    if (destination.isMerging) note(`${file} is this crawl's topology too, so the crawl is merged into it`);
    return destination;
  }
  if (history === undefined) return undefined;
  const name = shard ? `${history}.${shard.index}of${shard.count}` : history;
  return await Destination.journalOnly(name, () => note(`waiting for another crawl into ${history}`));
}

function checkOutputs(path: string | undefined, { history, resume, verbose }: Flags): void {
  if (path === undefined) return;
  if (history !== undefined && resolve(path) === resolve(history)) {
    throw new UsageError(`the dump and the history would both be ${path}; give each a name of its own`);
  }
  if (resume && history === undefined && !isFileOutput(path)) {
    throw new UsageError("--resume needs a file as -d, beside which the journal lies");
  }
  if (verbose && isStandardStream(path)) {
    throw new UsageError("-v and -d - would both write to standard output");
  }
}

async function run(context: Context, flags: Flags): Promise<void> {
  const start = performance.now();
  const { history, resume, dump: path = history === undefined ? DEFAULT_DUMP : undefined } = flags;
  const options: CrawlOptions = { ...await crawlOptions(context, flags), resume };
  assertNoInput(path, flags.names ?? []);
  // Only a dump may be both source and result, and is then merged into.
  if (
    path !== undefined && options.sources.some((source) => isSameFile(source, path)) &&
    kindOf(path) !== "dump"
  ) {
    assertNoInput(path, options.sources);
  }
  if (flags.dryRun) {
    const { targets } = await planCrawl(options);
    return printLines(targets.map(({ address, port }) => port ? `${urlHost(address)}:${port}` : address));
  }
  checkOutputs(path, flags);
  const file = isFileOutput(path) ? path : undefined;
  const destination = await destinationOf(file, { ...flags, olsrFile: options.sources });
  let events: MeshEvent[] = [];
  const dump = await withProgress(flags, async (progress) => {
    const { sink, ...hooks } = history === undefined ? { sink: undefined } : await intoHistory(history, {
      ...progress,
      sources: options.sources,
      force: flags.force,
      onAdded: (told) => events = told,
      onWait: () => noteWaiting(history),
    });
    const all = { ...options, ...progress, ...hooks, sinks: sink ? [sink] : [] };
    return destination ? crawlWithJournal(destination, all) : crawl(all);
  });
  if (path !== undefined && file === undefined) await deliver(path, encodeDump(dump, path));

  await printNodes(dump, Number(flags.verbose ?? 0));
  for (const line of summaryLines(dump.nodes.values())) note(line);
  if (events.length > 0) {
    note(`  events: ${tally(events.map(({ event }) => event)).map((pair) => pair.join(" ")).join(", ")}`);
  }
  const written = [file, history].filter((name) => name !== undefined).join(" and ");
  if (written) note(`wrote ${written} after ${formatDuration((performance.now() - start) / 1000)}`);
  assertAnswered([...dump.nodes.values()], flags);
}

/** `crawl`, the successor of ff_spiderpool. */
export function crawlCommand(context: Context): CommandUnknownOpts {
  return crawlingCommand("crawl")
    .description("visit every router of a topology, and add the crawl to a history or write a dump")
    .option("--history <FILE>", "add the crawl to this history, which is made if there is none")
    .option(
      "-d, --dump <FILE>",
      `JSON, or a pickle if it ends in .dump, .pickle or .pkl; .gz compresses (default: ${DEFAULT_DUMP}, or none with --history)`,
    )
    .option(...FORCE_FLAG)
    .option("--resume", "go on from the journal of an interrupted crawl")
    .option("--dry-run", "list the targets, and ask none of them")
    .option("-v, --verbose", "print a line for each node; twice for all details", read.count)
    .addHelpText(
      "after",
      read.examples([
        ["See who would be asked", "crawl -o txtinfo.txt --dry-run"],
        [
          "Crawl the mesh that the local olsrd knows, as every night",
          "crawl -o tcp://localhost:2006 --history mesh.db",
        ],
        [
          "Take the topology from a router, and go gently",
          "crawl -o http://192.0.2.1 -p 5 --rate 10 -d today.json",
        ],
      ]),
    )
    .action((flags) => hintingAtProxy(run(context, flags), flags));
}
