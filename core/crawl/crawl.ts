/** A crawl, from the topology's sources to the finished dump. */
import { linkPeers } from "../graph/peer_links.ts";
import { SpiderError } from "../model/errors.ts";
import { publicOnly } from "../model/public_only.ts";
import { type Dump, type Label, type NodeRecord, timestamp } from "../model/types.ts";
import { compact } from "../model/values.ts";
import { reusingReplies } from "../net/reuse.ts";
import { plural } from "../text/format.ts";
import { type FollowOptions, followPeers } from "./follow.ts";
import { selectTargets, type Targets } from "./targets.ts";
import { type LoadedTopology, loadTopology, type SourceOptions } from "./topology_source.ts";
import type { Target } from "./visit.ts";
import { visitTargets, type VisitTargetsOptions } from "./visit_targets.ts";

/** Where a crawl's results go, such as a dump with its journal. A throw ends the crawl. */
export interface Sink {
  /** Before the first visit. To resume, it puts the records that it has kept into `dump.nodes`. */
  start?(dump: Dump, options: { resume: boolean; warn: (message: string) => void }): void | Promise<void>;
  /** As each router is finished. */
  add?(address: string, record: NodeRecord): void;
  /** After the last visit. Not called when the crawl fails or is aborted. */
  finish?(dump: Dump): void | Promise<void>;
}

export interface CrawlOptions extends VisitTargetsOptions, SourceOptions, FollowOptions {
  /** Where the topology comes from. With none, the routers of `recordings` are visited. */
  sources: string[];
  /** Names and places by address. They go before those that the sources give. */
  names?: Record<string, Label>;
  /** Each is called in this order. */
  sinks?: Sink[];
  /** Whether to go on from what the sinks have kept of an unfinished crawl. */
  resume?: boolean;
  /** Whether to leave out interfaces without a public IPv4 address. */
  publicOnly?: boolean;
  /** Called once the sources are read. A throw ends the crawl before any visit. */
  onTopology?: (loaded: LoadedTopology) => void;
  onNote?: (message: string) => void;
  now?: () => Date;
}

export interface Plan extends Targets {
  /** What is known before any visit: the topology, the time of its reading, and names. */
  dump: Dump;
}

function joinNames(first: Record<string, Label> = {}, second: Record<string, Label> = {}): Dump["names"] {
  const names = { ...first };
  for (const [address, label] of Object.entries(second)) names[address] = { ...first[address], ...label };
  return Object.keys(names).length > 0 ? names : undefined;
}

async function load(options: CrawlOptions): Promise<LoadedTopology> {
  const loaded = await loadTopology(options.sources, options).finally(() => options.signal?.throwIfAborted());
  for (const problem of loaded.problems) options.onWarning?.(problem);
  options.onTopology?.(loaded);
  return loaded;
}

/** Reads the sources. Returns what they hold, and as a dump what is known before any visit. Rejects as `crawl` does. */
export async function readSources(options: CrawlOptions): Promise<{ dump: Dump; loaded?: LoadedTopology }> {
  const loaded = options.sources.length > 0 ? await load(options) : undefined;
  const dump: Dump = compact({
    time: timestamp(options.now?.() ?? new Date()),
    topology: loaded?.topology,
    names: joinNames(loaded?.names, options.names),
    nodes: new Map(),
  });
  return { dump, loaded };
}

/** Reads the topology and chooses the targets, but asks none of them. Rejects as `crawl` does. */
export async function planCrawl(options: CrawlOptions): Promise<Plan> {
  const { recordings = [], selection, onWarning } = options;
  const { dump, loaded } = await readSources(options);
  const candidates = loaded ?? { addresses: recordings.map(({ address }) => address) };
  return { ...selectTargets(candidates, { ...selection, onWarning }), dump };
}

/**
 * Visits every router that the sources name and the selection admits, and returns the dump that the sinks were given.
 * Rejects with the signal's reason or a `SpiderError`; no visit, socket or timer is left by then.
 */
export async function crawl(options: CrawlOptions): Promise<Dump> {
  const { sinks = [], resume = false, selection = {}, onNote, onWarning: warn = () => {} } = options;
  const network = reusingReplies(options.network);
  const { dump, targets, total } = await planCrawl({ ...options, network: network.first });
  if (total === 0) {
    const hint = selection.include || selection.exclude ? "; check --include and --exclude" : "";
    throw new SpiderError(`no address is left to crawl${hint}`);
  }

  for (const sink of sinks) await sink.start?.(dump, { resume, warn });
  const unfinished = targets.filter(({ address }) => !dump.nodes.has(address));
  if (dump.nodes.size > 0) onNote?.(`resuming: ${dump.nodes.size} done already, ${unfinished.length} to go`);
  const asked = new Set(targets.map(({ address }) => address));
  const strays = [...dump.nodes.keys()].filter((address) => !asked.has(address));
  const view = options.publicOnly ? publicOnly : (record: NodeRecord): NodeRecord => record;
  for (const [address, record] of dump.nodes) dump.nodes.set(address, view(record));

  let sum = { total: 0, done: 0, failed: 0 };
  const visit = async (targets: Target[]): Promise<void> => {
    const before = sum;
    await visitTargets(targets, {
      ...options,
      network: network.again,
      onResult(result) {
        const { address } = result.target;
        const record = view(result.record);
        for (const sink of sinks) sink.add?.(address, record);
        dump.nodes.set(address, record);
        options.onResult?.({ ...result, record });
      },
      onProgress({ total, done, failed, waiting }) {
        sum = { total: before.total + total, done: before.done + done, failed: before.failed + failed };
        options.onProgress?.({ ...sum, waiting });
      },
    });
  };
  await visit(unfinished);
  await followPeers(dump, { ...options, visit });
  const unasked = strays.filter((address) => !dump.topology?.routers?.includes(address)).length;
  if (unasked > 0) {
    warn(`the journal has ${plural(unasked, "node")} that this crawl would not ask; the dump keeps them`);
  }
  linkPeers(dump);
  for (const sink of sinks) await sink.finish?.(dump);
  return dump;
}
