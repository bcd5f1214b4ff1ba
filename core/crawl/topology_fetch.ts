/** Asks a host for a topology. One that is cut short would make routers look gone, so it is never taken. */
import { NodeError, SpiderError } from "../model/errors.ts";
import { LIMITS } from "../model/limits.ts";
import { decodeBody } from "../net/page.ts";
import { pathOf } from "../net/session.ts";
import type { Reply, Request, Transports } from "../net/transport.ts";
import { unpack } from "../system/input.ts";
import { CutShortError } from "../text/cut_short.ts";
import { isOpenPage, type Origin } from "../topology/ending.ts";
import { acceptTopology, readTopology, UnrecognisedError } from "../topology/read.ts";
import { requireSuccess } from "./node.ts";
import { readContent, type SourceContent } from "./topology_content.ts";
import { type Target, Visit, type VisitOptions } from "./visit.ts";

export interface FetchOptions extends VisitOptions {
  /** How often a reply that is cut short is asked for again; once by default. */
  retries?: number;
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

interface Answer {
  request: Request;
  reply: Reply;
}

/** One try: its visit, and the replies with status 200 that have come so far. */
interface Try {
  visit: Visit;
  answers: Answer[];
}

function assertLength({ request, reply }: Answer): void {
  if (reply.truncated) throw new CutShortError(`${request.path} is shorter than its reply promised`);
}

/** A web server gives the length of a file, but often not that of a script's output. */
function originOf({ request, reply }: Answer): Origin {
  if (request.bare || DEFAULT_PATHS.has(request.port)) return "olsrd";
  return reply.headers.has("content-length") ? "written" : "relayed";
}

function readAnswer(bytes: Uint8Array, answers: Answer[]): SourceContent {
  const answer = answers.find(({ reply }) => reply.body === bytes);
  if (answer) assertLength(answer);
  return readContent(unpack(bytes, LIMITS.topology), answer ? originOf(answer) : "written");
}

async function askPlugin({ visit, answers }: Try): Promise<SourceContent> {
  const plugin = await visit.claimant();
  if (!plugin.topology) {
    // A login page is better explained by what reading it says.
    await visit.ask(plugin, () => plugin.read(visit.node));
    throw new SpiderError(`its firmware (plugin ${plugin.name}) shows no topology; try tcp://HOST:2006`);
  }
  const before = answers.length;
  const gaps: string[] = [];
  const node = { ...visit.node, incomplete: (message: string): void => void gaps.push(String(message)) };
  const result = await visit.ask(plugin, () => plugin.topology?.(node));

  const relayed = typeof result === "string"
    ? answers.find(({ reply }) => decodeBody(reply).trim() === result.trim())
    : undefined;
  if (relayed) assertLength(relayed);
  if (gaps[0]) throw new CutShortError(gaps[0]);
  // HTML may leave its end tags out. A firmware that does so has done it on the pages by which it was recognised.
  const endsItsPages = !answers.slice(0, before).some(({ reply }) => isOpenPage(decodeBody(reply)));
  for (const answer of relayed ? [] : answers.slice(before)) {
    assertLength(answer);
    if (endsItsPages && isOpenPage(decodeBody(answer.reply))) {
      throw new CutShortError(`the page ${answer.request.path} has no end`);
    }
  }
  try {
    if (typeof result !== "string") return acceptTopology(result, `plugin ${plugin.name}`);
    if (!relayed) return readTopology(result, "written");
    return readTopology(decodeBody(relayed.reply), originOf(relayed) === "olsrd" ? "olsrd" : "relayed");
  } catch (error) {
    if (error instanceof SpiderError) error.message = `plugin ${plugin.name}: ${error.message}`;
    throw error;
  }
}

async function askHost(url: URL, { visit, answers }: Try): Promise<SourceContent> {
  const { port } = visit.node;
  const isTopLevel = ["", "/"].includes(url.pathname + url.search);
  const bare = BARE_PORTS.includes(port) || (url.protocol === "tcp:" && !HTTP_PORTS.includes(port));
  const known = DEFAULT_PATHS.get(port) ?? (bare ? "/all" : undefined);
  const path = isTopLevel ? known : bare ? decodeURIComponent(url.pathname) : pathOf(url);
  if (path !== undefined) {
    const page = await visit.session.fetch(path, { bare });
    requireSuccess(page);
    return readAnswer(page.bytes, answers);
  }
  // A top-level URL is a router's web interface, unless it answers with a topology itself.
  const start = await visit.session.fetch("/", { follow: false }).catch(() => undefined);
  try {
    if (start?.status === 200) {
      // Only a topology is held to its length, so the content is looked at first.
      readContent(unpack(start.bytes, LIMITS.topology), "written");
      return readAnswer(start.bytes, answers);
    }
  } catch (error) {
    if (!(error instanceof UnrecognisedError)) throw error;
  }
  return askPlugin({ visit, answers });
}

function tryOnce(target: Target, { url, ...options }: FetchOptions & { url: URL }): Promise<SourceContent> {
  const answers: Answer[] = [];
  const network: Transports = (...where) => {
    const transport = options.network(...where);
    return async (request, ...rest) => {
      const reply = await transport(request, ...rest);
      if (reply.status === 200) answers.push({ request, reply });
      return reply;
    };
  };
  return Visit.run(target, {
    ...options,
    network,
    limit: LIMITS.topology,
    async work(visit) {
      const content = await askHost(url, { visit, answers });
      return { ...content, problems: [...content.problems, ...visit.warnings] };
    },
  });
}

/** What `url` leads to on that host. Each try has the whole timeout. Rejects with a `SpiderError`. */
export async function fetchTopology(
  target: Target,
  options: FetchOptions & { url: URL },
): Promise<SourceContent> {
  const { retries = 1 } = options;
  for (let tries = 1;; tries++) {
    try {
      return await tryOnce(target, options);
    } catch (error) {
      // To a plugin, JSON that breaks off is a page that cannot be parsed.
      const mayPass = error instanceof CutShortError || error instanceof NodeError && error.kind === "parse";
      if (mayPass && tries <= retries) continue;
      if (!(error instanceof CutShortError)) throw error;
      const often = tries > 1 ? ` in each of ${tries} tries` : "";
      throw new SpiderError(`the reply was cut short${often}: ${error.message}`);
    }
  }
}
