/** Gets a topology from wherever the user points: a file, standard input, a URL, olsrd's port or a router. */
import { addressKind, isIp, normaliseIp } from "../model/address.ts";
import { causeOf, codeOf, SpiderError, UsageError, withContext } from "../model/errors.ts";
import { LIMITS } from "../model/limits.ts";
import type { Dump, Label, NodeRecord, Topology } from "../model/types.ts";
import { inputName, isStandardStream, statOf } from "../system/files.ts";
import { readInput } from "../system/input.ts";
import { TopologyBuilder } from "../topology/builder.ts";
import { NoLinksError } from "../topology/read.ts";
import { withAsked, withPartForEach } from "./asked.ts";
import { contentOfDump, readContent, type SourceContent, topologyLimit } from "./topology_content.ts";
import { type FetchOptions, fetchTopology } from "./topology_fetch.ts";

export interface LoadedTopology {
  /** Absent when all sources are lists of addresses: those say whom to visit, but not who is in the mesh. */
  topology?: Topology;
  /** The routers to visit: the ends of all links, the topology's `routers`, and the addresses of typed lists. */
  addresses: Set<string>;
  /** The web ports that lists give. */
  ports: Map<string, number>;
  /** What the sources call the routers, by address. */
  names: Record<string, Label>;
  /** The records of those sources that are dumps. */
  nodes?: Map<string, NodeRecord>;
  /** The format of each source. */
  formats: string[];
  /** What could not be read, each with its source and place. */
  problems: string[];
  /** Ids that only another host has named. */
  hearsay: Set<string>;
  /** Who gave each source, where that is known. */
  askedBySource: Map<string, string[]>;
}

export interface SourceOptions extends FetchOptions {
  /** Returns the dump in a file of a kind that the core does not know, such as a history; else undefined. */
  readOther?: (path: string) => Promise<Dump> | undefined;
  /** Returns who gave a source when it was last read. */
  askedBefore?: (source: string) => string[] | undefined;
  /** Whether a topology without links is taken. It is what olsrd shows when its own links are down. */
  takesEmpty?: boolean;
  /** How many milliseconds a source that is a named pipe gets. */
  pipePatience?: number;
}

const DEFAULT_PORTS: Record<string, number> = { "http:": 80, "https:": 443, "tcp:": 2006 };
const FILE_ENDING = /\.(txt|json|dot|gv|html?|gz|dump|pickle|pkl|csv|list|journal)$/i;

function parseUrl(source: string): URL | undefined {
  if (!/^[a-z][a-z\d+.-]+:\/\//i.test(source)) {
    const [host = ""] = source.split("/", 1);
    if ((isIp(host) || /^(\[.*\]|[\w.-]+):\d+$/.test(host)) && !statOf(source)) {
      throw new UsageError(`there is no file ${source}; to ask a host, put tcp:// or http:// before it`);
    }
    return undefined;
  }
  const url = URL.canParse(source) ? new URL(source) : undefined;
  if (url?.username || url?.password) {
    throw new UsageError(
      "a login in a topology's URL is not sent; fetch it with curl, and give - as the source",
    );
  }
  if (url?.hostname && url.protocol in DEFAULT_PORTS) return url;
  throw new UsageError(
    `${source} is no URL of a topology: write http://HOST, https://HOST or tcp://HOST:PORT`,
  );
}

/** Whether the name of a file that is missing could be that of a host, or a URL without its scheme. */
function mayBeHost(source: string): boolean {
  return /^\w[\w.-]*\/?$/.test(source) ? !FILE_ENDING.test(source) : /^[\w-]+(\.[\w-]+)+\//.test(source);
}

async function loadFile(
  source: string,
  { readOther, pipePatience: patience }: SourceOptions,
): Promise<SourceContent> {
  const dump = await readOther?.(source);
  if (dump) return withContext(`cannot read a topology from ${source}`, () => contentOfDump(dump));
  const bytes = await readInput(source, { limit: LIMITS.topology, limitOf: topologyLimit, patience }).catch(
    (error) => {
      if (codeOf(error.cause) === "ENOENT" && !isStandardStream(source) && mayBeHost(source)) {
        error.message +=
          `; if that is a host, write http://${source} for a router, or put tcp:// before it for olsrd`;
      }
      throw error;
    },
  );
  return withContext(`cannot read a topology from ${inputName(source)}`, () => readContent(bytes, "file"));
}

async function loadOne(
  source: string,
  options: SourceOptions,
): Promise<SourceContent & { isRemote: boolean; host?: string }> {
  const url = parseUrl(source);
  const orEmpty = (error: unknown): SourceContent => {
    for (let cause = error; options.takesEmpty && cause instanceof Error; cause = cause.cause) {
      if (cause instanceof NoLinksError) return cause.reading;
    }
    throw error;
  };
  if (!url) return { ...await loadFile(source, options).catch(orEmpty), isRemote: false };
  const address = normaliseIp(url.hostname) ?? url.hostname;
  const port = url.port ? Number(url.port) : DEFAULT_PORTS[url.protocol];
  try {
    const content = await fetchTopology({ address, port, tls: url.protocol === "https:" }, {
      ...options,
      url,
    }).catch(orEmpty);
    return {
      ...content,
      host: address,
      isRemote: address !== "localhost" && addressKind(address) !== "loopback",
    };
  } catch (error) {
    throw new SpiderError(`cannot read a topology from ${source}: ${causeOf(error)}`, { cause: error });
  }
}

function routersOf({ links, own, routers = [] }: Topology): string[] {
  return [...links, ...own?.links ?? []].flatMap((link) => [link.lastHop, link.destination]).concat(routers);
}

/** One topology of all. A single one is not built again. */
function join(topologies: Topology[]): Topology | undefined {
  if (topologies.length <= 1) return topologies[0];
  const builder = new TopologyBuilder();
  for (const topology of topologies) builder.add(topology);
  return withPartForEach(builder.build(), topologies);
}

/** Reads each source and joins them. Rejects with a `SpiderError` that names the source and the cause. */
export async function loadTopology(sources: string[], options: SourceOptions): Promise<LoadedTopology> {
  const topologies: Topology[] = [];
  const loaded: LoadedTopology = {
    addresses: new Set(),
    ports: new Map(),
    names: {},
    formats: [],
    problems: [],
    hearsay: new Set(),
    askedBySource: new Map(),
  };
  const ours = new Set<string>();
  for (const source of new Set(sources)) {
    const { topology, listed = [], names, nodes = [], format, problems, isRemote, host } = await loadOne(
      source,
      options,
    );
    if (topology) {
      const known = withAsked(topology, { host, before: options.askedBefore?.(source) });
      topologies.push(known);
      if (known.asked) loaded.askedBySource.set(source, known.asked);
    }
    loaded.formats.push(format);
    loaded.problems.push(...problems.map((problem) => `${inputName(source)}: ${problem}`));
    Object.assign(loaded.names, names);
    for (const [address, record] of nodes) (loaded.nodes ??= new Map()).set(address, record);
    for (const [address, port] of listed) if (port) loaded.ports.set(address, port);
    for (const id of topology ? routersOf(topology) : Array.from(listed, ([address]) => address)) {
      loaded.addresses.add(id);
      (isRemote ? loaded.hearsay : ours).add(id);
    }
  }
  for (const id of ours) loaded.hearsay.delete(id);
  return { ...loaded, topology: join(topologies) };
}
