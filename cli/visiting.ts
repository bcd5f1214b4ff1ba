/** The flags that say how routers are visited, which several commands share, and what they set up. */
import process from "node:process";
import { Command, InvalidArgumentError } from "@commander-js/extra-typings";
import type { CrawlOptions } from "../core/crawl/crawl.ts";
import { normaliseIp } from "../core/model/address.ts";
import { NodeError, SpiderError, UsageError } from "../core/model/errors.ts";
import { answered, type NodeRecord } from "../core/model/types.ts";
import { parseProxy, type Proxy } from "../core/net/proxy.ts";
import { socketNetwork } from "../core/net/sockets.ts";
import { findRecordings } from "../core/recording/format.ts";
import { Recorder } from "../core/recording/record.ts";
import { replayNetwork } from "../core/recording/replay.ts";
import { isHistory, readSource } from "../monitor/history/source.ts";
import { each, positiveNumber, wholeNumber } from "./arguments.ts";
import type { Context } from "./context.ts";
import { note } from "./output.ts";
import { PLUGIN_FLAG, pluginsOf } from "./plugin_flag.ts";

export const DEFAULTS = { timeout: 180, connectTimeout: 10, retries: 1, processes: 20 };

export type VisitFlags = {
  timeout?: number;
  connectTimeout?: number;
  retries?: number;
  rate?: number;
  proxy?: string;
  sourceAddress?: string[];
  thorough?: boolean;
  olsrPorts?: boolean;
  plugin?: string[];
  record?: string;
  replay?: string;
  debug?: boolean;
};

function ipAddress(text: string): string {
  const address = normaliseIp(text);
  if (address) return address;
  throw new InvalidArgumentError("Give an IP address of this machine.");
}

/** Not read by commander, whose message would repeat a password. */
function proxyOf({ proxy: url }: VisitFlags): Proxy | undefined {
  const proxy = url === undefined ? undefined : parseProxy(url);
  if (proxy || url === undefined) return proxy;
  throw new UsageError("--proxy takes socks5://HOST:PORT or http://HOST:PORT");
}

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
      "further tries of a request that broke off; 0 also turns off a silent router's second try",
      wholeNumber(0),
      DEFAULTS.retries,
    )
    .option("--rate <N>", "at most N requests a second, over all nodes", positiveNumber)
    .option("--proxy <URL>", "connect through socks5://HOST:PORT, as `ssh -D` offers, or http://HOST:PORT")
    .option(
      "--source-address <IP>",
      "connect from this address of this machine (repeatable: one for IPv4, one for IPv6)",
      each(ipAddress),
    )
    .option("--thorough", "also read pages that grow with the mesh, for the odd MAC or IPv6 prefix")
    .option("--olsr-ports", "also try olsrd's own ports, 2006 and 9090")
    .option(...PLUGIN_FLAG)
    .option("--record <DIR>", "save what each router answers, in a folder for each")
    .option("--replay <DIR>", "answer from recordings instead of the network")
    .optionsGroup("Options:");
}

/** Everything that a visit needs, and the recordings if it replays. Rejects with a `SpiderError`. */
export async function setUpVisits(
  context: Context,
  flags: VisitFlags,
): Promise<Omit<CrawlOptions, "processes" | "sources">> {
  const { timeout, connectTimeout, retries, rate, thorough = false, olsrPorts = false } = {
    ...DEFAULTS,
    ...flags,
  };
  const route = { connectTimeout, proxy: proxyOf(flags), sourceAddresses: flags.sourceAddress };
  const plugins = (await pluginsOf(context, flags)).map(({ plugin }) => plugin);
  const recordings = flags.replay === undefined ? undefined : findRecordings(flags.replay);
  const recorder = flags.record === undefined
    ? undefined
    : new Recorder(flags.record, { thorough, olsrPorts });
  return {
    plugins,
    readers: context.readers,
    network: recordings ? replayNetwork(recordings) : socketNetwork({ ...route, retries, rate }),
    timeout,
    retries,
    thorough,
    olsrPorts,
    debug: flags.debug ? note : undefined,
    record: recorder?.save.bind(recorder),
    recordings,
    readOther: (path) => isHistory(path) ? readSource(path) : undefined,
  };
}

/** The first of the variables by which ff-spider chose a proxy that is set. */
function proxyVariable(): string | undefined {
  return ["http_proxy", "HTTP_PROXY", "all_proxy", "ALL_PROXY"].find((name) => {
    try {
      return process.env[name];
    } catch {
      // Deno may not be allowed to read it.
      return false;
    }
  });
}

/** What to add to a message that nobody answered, if the environment names a proxy that the flags do not. */
function proxyHint({ proxy, replay }: VisitFlags): string {
  const name = proxy === undefined && replay === undefined ? proxyVariable() : undefined;
  return name ? `; ${name} is set, but a proxy is used only with --proxy "$${name}"` : "";
}

/** Settles as `work` does. If a topology's host could not be reached, the error hints at an unused proxy. */
export function hintingAtProxy<T>(work: Promise<T>, flags: VisitFlags): Promise<T> {
  return work.catch((error) => {
    if (error?.cause instanceof NodeError && error.cause.connecting) error.message += proxyHint(flags);
    throw error;
  });
}

/** Throws a `SpiderError` when there are records and none of their nodes sent a reply. */
export function assertAnswered(records: NodeRecord[], flags: VisitFlags = {}): void {
  if (records.length === 0 || records.some(answered)) return;
  const cause = records.find((record) => record.status === "error")?.error.message;
  const hint = flags.proxy === undefined
    ? proxyHint(flags)
    : "; check that the proxy leads into the mesh, and whether it speaks socks5:// or http://";
  throw new SpiderError(`no node answered (the first: ${cause})${hint}`);
}
