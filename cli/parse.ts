import * as fs from "node:fs";
import { basename, join, resolve } from "node:path";
import type { CommandUnknownOpts } from "@commander-js/extra-typings";
import type { Target } from "../core/crawl/visit.ts";
import { readDump } from "../core/dump/read.ts";
import { encodeDump } from "../core/dump/write.ts";
import { type Decision, mergeInto } from "../core/merge/dumps.ts";
import { addressKind, normaliseIp } from "../core/model/address.ts";
import { causeOf, SpiderError, UsageError } from "../core/model/errors.ts";
import { publicOnly } from "../core/model/public_only.ts";
import type { Dump, NodeRecord } from "../core/model/types.ts";
import { savedPagesNetwork } from "../core/recording/replay.ts";
import { inputName, isStandardStream } from "../core/system/files.ts";
import { interfacesCsv, versionsCsv } from "../views/ff_spider/csv.ts";
import { description, summaryLine } from "../views/ff_spider/text.ts";
import * as read from "./arguments.ts";
import type { Context } from "./context.ts";
import { printNodes } from "./listing.ts";
import { assertDeliverable, assertNoInput, deliver, note, printLines, warn } from "./output.ts";
import { summaryLines } from "./progress.ts";
import { assertAnswered, visitAll } from "./visit_all.ts";
import { DEFAULTS, setUpVisits, type VisitFlags, visitingCommand } from "./visiting.ts";

interface Flags extends VisitFlags {
  readPickle?: string[];
  outputPickle?: string;
  output?: string;
  versionStatistics?: string;
  interfaceInfo?: string;
  port?: number;
  ipPort?: Target[];
  processes: number;
  local?: boolean;
  fetch?: string[];
  publicOnly?: boolean;
  verbose?: number | true;
}

function targetOf(word: string, flags: Flags): Target {
  let target: Target;
  try {
    target = read.hostAndPort(word);
  } catch (error) {
    const hint = fs.existsSync(word) ? "To read a dump use -r, and for saved pages -l." : causeOf(error);
    throw new UsageError(`${word} is not an address. ${hint}`);
  }
  const { address } = target;
  const kind = addressKind(address);
  if (kind === "multicast" || kind === "unspecified") {
    throw new UsageError(`${word} is ${kind}, so not a router`);
  }
  if (!kind && fs.existsSync(word) && fs.statSync(word).isFile()) {
    throw new UsageError(`${word} is a file, not an address; to read a dump use -r`);
  }
  const port = target.port ?? flags.ipPort?.findLast((given) => given.address === address)?.port ??
    flags.port;
  return { address, port: port || undefined };
}

/** A folder of saved pages stands for the address that it is named after. */
function savedFolder(folder: string): [address: string, folder: string] {
  if (!fs.existsSync(join(folder, "index.html"))) {
    throw new SpiderError(`${folder} is not a folder of saved pages: it has no index.html`);
  }
  const name = basename(resolve(folder));
  return [normaliseIp(name) ?? name, folder];
}

function explain({ address, earlier, later, taken }: Decision): void {
  const gist = (record: NodeRecord): string =>
    record.status === "ok" ? record.firmware.type : record.error.kind;
  if (!earlier) note(`${address}: new: ${gist(later)}`);
  else note(`${address}: ${taken ? "overwriting" : "not overwriting"} ${gist(earlier)} with ${gist(later)}`);
}

function merge(dump: Dump, { later, name, debug }: { later: Dump; name: string; debug?: boolean }): void {
  if (debug) note(`merging ${name}`);
  mergeInto(dump, later, debug ? explain : undefined);
  if (!debug) return;
  for (const address of dump.nodes.keys()) {
    if (!later.nodes.has(address)) note(`${address}: not in ${name}, kept`);
  }
}

/** Prepares the visits to the addresses given, and returns what makes them. All that can be wrong shows before. */
async function prepareVisits(
  words: string[],
  { context, flags }: { context: Context; flags: Flags },
): Promise<() => Promise<Dump>> {
  const folders = flags.local ? new Map(words.map(savedFolder)) : undefined;
  const given = folders
    ? Array.from(folders.keys(), (address) => ({ address }))
    : words.map((word) => targetOf(word, flags));
  // A dump has one record for each address, and a router gets one connection at a time.
  const targets = [...new Map(given.map((target) => [target.address, target])).values()];
  const visits = await setUpVisits(context, flags);
  const network = folders ? savedPagesNetwork(folders) : visits.network;
  return async () => {
    const records = new Map<string, NodeRecord>();
    const { processes, fetch } = flags;
    await visitAll(targets, { ...visits, network, processes, fetch, onRecord: records.set.bind(records) });
    const order = new Map(targets.map(({ address }, index) => [address, index]));
    return { nodes: new Map([...records].sort(([a], [b]) => (order.get(a) ?? 0) - (order.get(b) ?? 0))) };
  };
}

async function run(words: string[], { context, flags }: { context: Context; flags: Flags }): Promise<void> {
  const { readPickle: inputs = [], outputPickle, output, versionStatistics, interfaceInfo, debug } = flags;
  if (words.length === 0 && inputs.length === 0) {
    throw new UsageError("give addresses to visit, or dumps to read with -r");
  }
  if (flags.fetch && flags.record === undefined) {
    throw new UsageError("--fetch adds pages to a recording: give --record too");
  }
  const outputs = [outputPickle, output, versionStatistics, interfaceInfo];
  const printed = outputs.filter((path) => path && isStandardStream(path));
  const printsDump = [outputPickle, output].some((path) => path && isStandardStream(path));
  if (printsDump && (printed.length > 1 || flags.verbose)) {
    throw new UsageError("a dump on standard output cannot share it with -v, -V or -I");
  }
  assertDeliverable(outputs);
  for (const csv of [versionStatistics, interfaceInfo]) assertNoInput(csv, inputs);
  const visit = await prepareVisits(words, { context, flags });

  const dump: Dump = { nodes: new Map() };
  for (const path of inputs) merge(dump, { later: await readDump(path, warn), name: inputName(path), debug });
  const fresh = await visit();
  if (words.length > 0) merge(dump, { later: fresh, name: "the addresses given", debug });
  for (const { nodes } of flags.publicOnly ? [dump, fresh] : []) {
    for (const [address, record] of nodes) nodes.set(address, publicOnly(record));
  }

  const described = [...fresh.nodes].flatMap(([address, record]) =>
    record.status === "ok" ? description(record).split("\n") : summaryLine(address, record)
  );
  // Standard output belongs to the file that was asked for there.
  if (printed.length > 0) described.forEach((line) => note(line));
  else await printLines(described);
  if (outputPickle !== undefined) {
    await deliver(
      outputPickle,
      encodeDump(dump, outputPickle, { preferPickle: !isStandardStream(outputPickle) }),
    );
  }
  if (output !== undefined) await deliver(output, encodeDump(dump, output));
  if (versionStatistics !== undefined) await deliver(versionStatistics, versionsCsv(dump));
  if (interfaceInfo !== undefined) await deliver(interfaceInfo, interfacesCsv(dump));
  await printNodes(dump, Number(flags.verbose ?? 0));
  // ff_spider_parser is silent when it has written a file, and cron jobs count on that.
  if (words.length === 0 && !flags.verbose && outputs.every((path) => path === undefined)) {
    for (const line of summaryLines(dump.nodes.values())) note(line);
  }
  assertAnswered([...fresh.nodes.values()]);
}

/** `parse`, the successor of ff_spider_parser. */
export function parseCommand(context: Context): CommandUnknownOpts {
  const command = visitingCommand("parse")
    .description("merge and print dumps, and visit single routers")
    .argument("[ADDRESS...]", "IP or IP:PORT of routers to visit; they are printed, and merged last")
    .option(
      "-r, --read-pickle <FILE>",
      "read any dump or journal; - is standard input (repeatable, merged in order)",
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
        ["List the firmware versions in a dump of ff-spider", "parse -r old.dump.gz -V -"],
        ["Record a router that no plugin knows", "parse 192.0.2.1 --record recordings --fetch /status.json"],
      ]),
    );
  read.addAlias(command, ["--read <FILE>", "read-pickle"]);
  read.addAlias(command, ["-D", "debug"]);
  return command.action((words, flags) => run(words, { context, flags }));
}
