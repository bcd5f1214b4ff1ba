/** Gets a topology from wherever the user points: a file, standard input, a URL, olsrd's port or a router. */
import { existsSync } from "node:fs";
import { claimsOurFormat } from "../dump/json.ts";
import { looksPickled, parseDump } from "../dump/read.ts";
import { addressKind, isIp, normaliseIp } from "../model/address.ts";
import { causeOf, SpiderError, UsageError, withContext } from "../model/errors.ts";
import { LIMITS } from "../model/limits.ts";
import type { Label, Topology } from "../model/types.ts";
import { pathOf } from "../net/session.ts";
import { inputName, readInput, unpack } from "../system/files.ts";
import { decodeFile } from "../text/decode.ts";
import { TopologyBuilder } from "../topology/builder.ts";
import { acceptTopology, type Reading, readTopology, UnrecognisedError } from "../topology/read.ts";
import { requireSuccess } from "./node.ts";
import { Visit, type VisitOptions } from "./visit.ts";

export interface LoadedTopology {
  topology: Topology;
  /** The routers to visit: the ends of all links, the topology's `routers`, and the addresses of typed lists. */
  addresses: Set<string>;
  /** What the sources call the routers, by address. */
  names: Record<string, Label>;
  /** The format of each source. */
  formats: string[];
  /** What could not be read, each with its source and place. */
  problems: string[];
  /** Ids that only another host has named. */
  hearsay: Set<string>;
}

/** What to ask for on the default port of each of olsrd's plugins. dot_draw talks unasked. */
const DEFAULT_PATHS = new Map([
  [2006, "/all"],
  [9090, "/all"],
  [2005, "/NetworkGraph"],
  [2004, ""],
  [2009, "/netjsoninfo graph"],
  [1980, "/telnet/netjsoninfo%20graph"],
]);
/** These speak no HTTP, or only HTTP, whatever the URL says. */
const BARE_PORTS = [2004, 2009];
const HTTP_PORTS = [1980];
const DEFAULT_PORTS: Record<string, number> = { "http:": 80, "https:": 443, "tcp:": 2006 };

function readBytes(bytes: Uint8Array): Reading {
  if (!looksPickled(bytes)) {
    const text = decodeFile(bytes);
    if (!claimsOurFormat(text)) return readTopology(text);
  }
  const { topology, names } = parseDump(bytes);
  if (!topology) throw new SpiderError("it is a dump that holds no topology");
  return { ...acceptTopology(topology, "dump"), names };
}

async function askPlugin(visit: Visit): Promise<Reading> {
  const plugin = await visit.claimant();
  if (!plugin.topology) {
    // A login page is better explained by what reading it says.
    await visit.ask(plugin, () => plugin.read(visit.node));
    throw new SpiderError(`its firmware (plugin ${plugin.name}) shows no topology; try tcp://HOST:2006`);
  }
  const result = await visit.ask(plugin, () => plugin.topology?.(visit.node));
  return withContext(
    `plugin ${plugin.name}`,
    () => typeof result === "string" ? readTopology(result) : acceptTopology(result, `plugin ${plugin.name}`),
  );
}

async function askHost(visit: Visit, url: URL): Promise<Reading> {
  const { port } = visit.node;
  const isTopLevel = ["", "/"].includes(url.pathname + url.search);
  const bare = BARE_PORTS.includes(port) || (url.protocol === "tcp:" && !HTTP_PORTS.includes(port));
  const known = DEFAULT_PATHS.get(port) ?? (bare ? "/all" : undefined);
  const path = isTopLevel ? known : bare ? decodeURIComponent(url.pathname) : pathOf(url);
  if (path !== undefined) {
    const page = await visit.session.fetch(path, { bare });
    requireSuccess(page);
    return readBytes(unpack(page.bytes, LIMITS.topology));
  }
  // A top-level URL is a router's web interface, unless it answers with a topology itself.
  const start = await visit.session.fetch("/", { follow: false }).catch(() => undefined);
  try {
    if (start?.status === 200) return readBytes(unpack(start.bytes, LIMITS.topology));
  } catch (error) {
    if (!(error instanceof UnrecognisedError)) throw error;
  }
  return askPlugin(visit);
}

function parseUrl(source: string): URL | undefined {
  const looksLikeHost = isIp(source) || /^(\[.*\]|[\w.-]+):\d+$/.test(source);
  if (looksLikeHost && !existsSync(source)) {
    throw new UsageError(`there is no file ${source}; to ask a host, put tcp:// or http:// before it`);
  }
  if (!/^[a-z][a-z\d+.-]+:\/\//i.test(source)) return undefined;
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

async function loadOne(source: string, options: VisitOptions): Promise<Reading & { isRemote: boolean }> {
  const url = parseUrl(source);
  if (!url) {
    const bytes = await readInput(source, LIMITS.topology);
    const reading = withContext(`cannot read a topology from ${inputName(source)}`, () => readBytes(bytes));
    return { ...reading, isRemote: false };
  }
  const address = normaliseIp(url.hostname) ?? url.hostname;
  const port = url.port ? Number(url.port) : DEFAULT_PORTS[url.protocol];
  try {
    const reading = await Visit.run({ address, port, tls: url.protocol === "https:" }, {
      ...options,
      limit: LIMITS.topology,
      async work(visit) {
        const reading = await askHost(visit, url);
        return { ...reading, problems: [...reading.problems, ...visit.warnings] };
      },
    });
    return { ...reading, isRemote: address !== "localhost" && addressKind(address) !== "loopback" };
  } catch (error) {
    throw new SpiderError(`cannot read a topology from ${source}: ${causeOf(error)}`, { cause: error });
  }
}

function routersOf({ links, own, routers = [] }: Topology): string[] {
  return [...links, ...own?.links ?? []].flatMap((link) => [link.lastHop, link.destination]).concat(routers);
}

/** One topology of all. A single one is not built again. */
function join(topologies: Topology[]): Topology {
  if (topologies[0] && topologies.length === 1) return topologies[0];
  const builder = new TopologyBuilder();
  for (const topology of topologies) builder.add(topology);
  return builder.build();
}

/** Reads each source and joins them. Rejects with a `SpiderError` that names the source and the cause. */
export async function loadTopology(sources: string[], options: VisitOptions): Promise<LoadedTopology> {
  const topologies: Topology[] = [];
  const loaded: Omit<LoadedTopology, "topology"> = {
    addresses: new Set(),
    names: {},
    formats: [],
    problems: [],
    hearsay: new Set(),
  };
  const ours = new Set<string>();
  for (const source of new Set(sources)) {
    const { topology, names, format, problems, isRemote } = await loadOne(source, options);
    topologies.push(topology);
    loaded.formats.push(format);
    loaded.problems.push(...problems.map((problem) => `${inputName(source)}: ${problem}`));
    Object.assign(loaded.names, names);
    for (const id of routersOf(topology)) {
      loaded.addresses.add(id);
      (isRemote ? loaded.hearsay : ours).add(id);
    }
  }
  for (const id of ours) loaded.hearsay.delete(id);
  return { ...loaded, topology: join(topologies) };
}
