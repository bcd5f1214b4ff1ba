import type { CommandUnknownOpts } from "@commander-js/extra-typings";
import { dumpOfResults } from "../core/crawl/results.ts";
import type { Result } from "../core/crawl/visit_targets.ts";
import { mergeFiles, mergeNamed } from "../core/dump/merge_files.ts";
import { expandDumps } from "../core/dump/paths.ts";
import { type Claim, claimDump, encodeDump } from "../core/dump/write.ts";
import { mergeInto } from "../core/merge/dumps.ts";
import { meshOf } from "../core/mesh/build.ts";
import { UsageError } from "../core/model/errors.ts";
import { publicOnly } from "../core/model/public_only.ts";
import type { Dump, NodeRecord } from "../core/model/types.ts";
import { readNames } from "../core/names/mod.ts";
import { savedPagesNetwork } from "../core/recording/replay.ts";
import { isStandardStream } from "../core/system/files.ts";
import { isHistory, readSource } from "../monitor/history/source.ts";
import { interfacesCsv, versionsCsv } from "../views/ff_spider/csv.ts";
import { description, summaryLine } from "../views/ff_spider/text.ts";
import type { Context } from "./context.ts";
import { AT_FLAG } from "./inputs.ts";
import { printNodes } from "./listing.ts";
import { assertDeliverable, assertNoInput, deliver, isFileOutput, note, printLines, warn } from "./output.ts";
import { savedFolder, sortWords, targetsOf, type WordFlags } from "./parse_words.ts";
import { summaryLines, visitWithProgress } from "./progress.ts";
import { assertAnswered, DEFAULTS, setUpVisits, type VisitFlags, visitingCommand } from "./visiting.ts";
import * as read from "./arguments.ts";

interface Flags extends VisitFlags, WordFlags {
  names?: string[];
  at?: number;
  outputPickle?: string;
  output?: string;
  versionStatistics?: string;
  interfaceInfo?: string;
  processes: number;
  fetch?: string[];
  publicOnly?: boolean;
  verbose?: number | true;
}

/** Prepares the visits to the addresses given, and returns what makes them. All that can be wrong shows before. */
async function prepareVisits(
  words: string[],
  { context, flags }: { context: Context; flags: Flags },
): Promise<() => Promise<Result[]>> {
  const folders = flags.local ? new Map(words.map(savedFolder)) : undefined;
  const targets = folders ? Array.from(folders.keys(), (address) => ({ address })) : targetsOf(words, flags);
  const visits = await setUpVisits(context, flags);
  const network = folders ? savedPagesNetwork(folders) : visits.network;
  const { processes, fetch } = flags;
  return async () =>
    targets.length > 0 ? await visitWithProgress(targets, { ...visits, network, processes, fetch }) : [];
}

function outputsOf(flags: Flags): Record<"dumps" | "tables" | "all", string[]> {
  const dumps = [flags.outputPickle, flags.output].filter((path) => path !== undefined);
  const tables = [flags.versionStatistics, flags.interfaceInfo].filter((path) => path !== undefined);
  return { dumps, tables, all: [...dumps, ...tables] };
}

function assertOutputs(flags: Flags, inputs: string[]): void {
  const { dumps, tables, all } = outputsOf(flags);
  if (dumps.some(isStandardStream) && (all.filter(isStandardStream).length > 1 || flags.verbose)) {
    throw new UsageError("a dump on standard output cannot share it with -v, -V or -I");
  }
  for (const path of tables) assertNoInput(path, inputs);
  for (const path of all) assertNoInput(path, flags.names ?? []);
  assertDeliverable(tables, dumps);
}

async function writeAll(
  dump: Dump,
  { flags, claims }: { flags: Flags; claims: Map<string, Claim> },
): Promise<void> {
  for (const path of outputsOf(flags).dumps) {
    const options = { preferPickle: path === flags.outputPickle && !isStandardStream(path) };
    const claim = claims.get(path);
    if (claim) claim.write(dump, options);
    else await deliver(path, encodeDump(dump, path, options));
  }
  if (flags.versionStatistics !== undefined) await deliver(flags.versionStatistics, versionsCsv(dump));
  if (flags.interfaceInfo !== undefined) await deliver(flags.interfaceInfo, interfacesCsv(dump));
}

function summarise(dump: Dump): void {
  for (const line of summaryLines(dump.nodes.values())) note(line);
  const gone = [...meshOf(dump).routers.values()].filter(({ state }) => state === "gone").length;
  if (gone > 0) note(`  gone:   ${gone}, to which the latest topology has no path`);
}

async function run(
  { dumps, addresses }: ReturnType<typeof sortWords>,
  { context, flags }: { context: Context; flags: Flags },
): Promise<void> {
  if (addresses.length === 0 && dumps.length === 0) {
    throw new UsageError("give addresses to visit, or dumps to read with -r");
  }
  if (flags.fetch && flags.record === undefined) {
    throw new UsageError("--fetch adds pages to a recording: give --record too");
  }
  const inputs = expandDumps(dumps, warn);
  assertOutputs(flags, inputs);
  if (flags.at !== undefined && !inputs.some(isHistory)) {
    throw new UsageError("--at needs a history after -r");
  }
  const debug = flags.debug ? note : undefined;
  const visit = await prepareVisits(addresses, { context, flags });
  const names = flags.names && await readNames(flags.names, warn);
  const outputs = outputsOf(flags);
  const view = flags.publicOnly ? publicOnly : (record: NodeRecord): NodeRecord => record;

  const claims = new Map<string, Claim>();
  let dump: Dump;
  let results: Result[];
  try {
    // An output may be an input too, and nobody else may write it between our reading and our writing.
    for (const path of outputs.dumps.filter(isFileOutput)) claims.set(path, await claimDump(path));
    const load = (path: string): Promise<Dump> =>
      readSource(path, { at: isHistory(path) ? flags.at : undefined, warn });
    dump = await mergeFiles(inputs, { read: load, warn, debug });
    results = await visit();
    const later = dumpOfResults(results, outputs.all.length > 0 ? warn : () => {});
    if (later.nodes.size > 0) mergeNamed(dump, { later, name: "the addresses given", debug });
    if (names) mergeInto(dump, { names, nodes: new Map() });
    for (const [address, record] of dump.nodes) dump.nodes.set(address, view(record));

    const described = results.flatMap(({ target, record }) => {
      const shown = view(record);
      return shown.status === "ok" ? description(shown).split("\n") : summaryLine(target.address, shown);
    });
    // Standard output belongs to the file that was asked for there.
    if (outputs.all.some(isStandardStream)) described.forEach((line) => note(line));
    else await printLines(described);
    await writeAll(dump, { flags, claims });
  } finally {
    for (const claim of claims.values()) claim.release();
  }
  await printNodes(dump, Number(flags.verbose ?? 0));
  // ff_spider_parser is silent when it has written a file, and cron jobs count on that.
  if (addresses.length === 0 && !flags.verbose && outputs.all.length === 0) summarise(dump);
  assertAnswered(results.map(({ record }) => record), flags);
}

/** `parse`, the successor of ff_spider_parser. */
export function parseCommand(context: Context): CommandUnknownOpts {
  const command = visitingCommand("parse")
    .description("merge and print dumps, and visit single routers")
    .argument("[ADDRESS...]", "IP, IP:PORT or URL of routers to visit; they are printed, and merged last")
    .option(
      "-r, --read-pickle <FILE>",
      "read dumps: a file, a history, a pattern or a folder; - is standard input (repeatable, merged in order)",
      read.each(String),
    )
    .option(
      "-o, --output-pickle <FILE>",
      "write the merged dump: JSON if the name ends in .json, else a pickle",
    )
    .option(
      "--output <FILE>",
      "write the merged dump: a pickle if the name ends in .dump, .pickle or .pkl, else JSON",
    )
    .option("-V, --version-statistics <FILE>", "write each node's firmware as CSV; - is standard output")
    .option("-I, --interface-info <FILE>", "write each interface as CSV; - is standard output")
    .option(...AT_FLAG)
    .option(...read.NAMES_FLAG)
    .option("--public-only", "leave out interfaces without a public IPv4 address, as ff-spider does")
    .option("-v, --verbose", "print a line for each node; twice for all details", read.count)
    .option("-d, --debug", "show each merge decision, request and plugin's decision")
    .optionsGroup("Visiting routers:")
    .option(
      "-p, --port <PORT>",
      "the web port of all addresses given",
      (text) => text === "0" ? 0 : read.portNumber(text),
    )
    .option("--ip-port <IP:PORT>", "the web port of one of them (repeatable)", read.each(read.ipAndPort))
    .option("--processes <N>", "nodes at once", read.wholeNumber(1), DEFAULTS.processes)
    .option("-l, --local", "each address is a folder with index.html and the other saved pages")
    .option("--fetch <PATH>", "add this page to the recording (repeatable)", read.each(String))
    .optionsGroup("Other spellings:")
    .addHelpText(
      "after",
      read.examples([
        ["Look at one router", "parse 192.0.2.1"],
        ["Merge today's crawl into the archive", "parse -r all.json -r today.json -o all.json"],
        ["Merge a folder of dumps, in the order of their names", "parse -r nights/ -o all.json"],
        ["List the firmware versions in a dump of ff-spider", "parse -r old.dump.gz -V -"],
        ["Record a router that no plugin knows", "parse 192.0.2.1 --record recordings --fetch /status.json"],
      ]),
    );
  read.addAlias(command, ["--read <FILE>", "read-pickle"]);
  read.addAlias(command, ["-D", "debug"]);
  return command.action((words, flags) =>
    run(sortWords(words, { flags, typed: command.parent?.args ?? [] }), { context, flags })
  );
}
