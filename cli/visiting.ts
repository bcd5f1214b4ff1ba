/** The flags that say how routers are visited, which several commands share, and what they set up. */
import { delimiter } from "node:path";
import process from "node:process";
import { Command } from "@commander-js/extra-typings";
import type { VisitOptions } from "../core/crawl/visit.ts";
import { type LoadedPlugin, loadPlugins } from "../core/host/load.ts";
import { causeOf } from "../core/model/errors.ts";
import { socketNetwork } from "../core/net/sockets.ts";
import { findRecordings, type Recording } from "../core/recording/format.ts";
import { Recorder } from "../core/recording/record.ts";
import { replayNetwork } from "../core/recording/replay.ts";
import { each, positiveNumber, wholeNumber } from "./arguments.ts";
import type { Context } from "./context.ts";
import { note, warn } from "./output.ts";

export const DEFAULTS = { timeout: 180, connectTimeout: 10, retries: 1, processes: 20 };

export const PLUGIN_FLAG = [
  "--plugin <FILE_OR_DIR>",
  "load .ts or .js plugins, asked before the built-in ones (repeatable; also OLSR_SPIDER_PLUGINS)",
  each(String),
] as const;

export type VisitFlags = {
  timeout?: number;
  connectTimeout?: number;
  retries?: number;
  rate?: number;
  thorough?: boolean;
  olsrPorts?: boolean;
  plugin?: string[];
  record?: string;
  replay?: string;
  debug?: boolean;
};

/** A new command that has the flags of `VisitFlags`, but for `--debug`, whose letter differs. */
export function visitingCommand(name: string): Command<[], VisitFlags> {
  return new Command(name)
    .optionsGroup("Visiting routers:")
    .option("-t, --timeout <SECONDS>", "for all work on one node", positiveNumber, DEFAULTS.timeout)
    .option(
      "--connect-timeout <SECONDS>",
      "for opening a connection",
      positiveNumber,
      DEFAULTS.connectTimeout,
    )
    .option(
      "--retries <N>",
      "further tries after a reset or an empty reply",
      wholeNumber(0),
      DEFAULTS.retries,
    )
    .option("--rate <N>", "at most N requests a second, over all nodes", positiveNumber)
    .option("--thorough", "also read pages that grow with the mesh, for the odd MAC or IPv6 prefix")
    .option("--olsr-ports", "also try olsrd's own ports, 2006 and 9090")
    .option(...PLUGIN_FLAG)
    .option("--record <DIR>", "save what each router answers, in a folder for each")
    .option("--replay <DIR>", "answer from recordings instead of the network")
    .optionsGroup("Options:");
}

/** The plugins of the flags and the environment, then the built-in ones. Rejects with a `SpiderError`. */
export async function pluginsOf(
  context: Context,
  flags: Pick<VisitFlags, "plugin">,
): Promise<LoadedPlugin[]> {
  const paths = [
    ...flags.plugin ?? [],
    ...process.env.OLSR_SPIDER_PLUGINS?.split(delimiter).filter(Boolean) ?? [],
  ];
  if (paths.length > 0) {
    // A promise or timer that a plugin leaves behind must not end the crawl of all other nodes.
    const onStray = (error: unknown): void => warn(`a plugin left an error unhandled: ${causeOf(error)}`);
    process.removeAllListeners("unhandledRejection").on("unhandledRejection", onStray);
    process.removeAllListeners("uncaughtException").on("uncaughtException", onStray);
  }
  return await loadPlugins(paths, context.plugins);
}

/** Everything that a visit needs, and the recordings if it replays. Rejects with a `SpiderError`. */
export async function setUpVisits(
  context: Context,
  flags: VisitFlags,
): Promise<VisitOptions & { recordings?: Recording[] }> {
  const { timeout, connectTimeout, retries, rate, thorough = false, olsrPorts = false } = {
    ...DEFAULTS,
    ...flags,
  };
  const plugins = (await pluginsOf(context, flags)).map(({ plugin }) => plugin);
  const recordings = flags.replay === undefined ? undefined : findRecordings(flags.replay);
  const recorder = flags.record === undefined
    ? undefined
    : new Recorder(flags.record, { thorough, olsrPorts });
  return {
    plugins,
    readers: context.readers,
    network: recordings ? replayNetwork(recordings) : socketNetwork({ connectTimeout, retries, rate }),
    timeout,
    thorough,
    olsrPorts,
    debug: flags.debug ? note : undefined,
    record: recorder && ((target, exchanges) => recorder.save(target, exchanges)),
    recordings,
  };
}
