/** Networks that answer from disk: from recordings, or from pages saved by hand. */
import * as fs from "node:fs";
import { join, resolve, sep } from "node:path";
import { NodeError, SpiderError, withContext } from "../model/errors.ts";
import { asText } from "../model/values.ts";
import { tooLarge } from "../net/body.ts";
import { parseReply } from "../net/reply_reader.ts";
import type { Reply, Request, Transports } from "../net/transport.ts";
import { fitsPlaceholders } from "./cookies.ts";
import { headerNames, type Manifest, type Recording } from "./format.ts";

const NOT_FOUND: Reply = { status: 404, headers: new Map(), body: new Uint8Array() };

function readPage(path: string): Uint8Array {
  return withContext(`cannot read ${path}`, () => fs.readFileSync(path));
}

type Entry = Manifest["pages" | "failures"][number];

/** The entries that answer `request`, the closest first. */
function answers({ pages, failures }: Recording, request: Request): Entry[] {
  const paths = [request.path, request.path.replace(/^\/+/, "/")];
  const { port, method, body = "" } = request;
  const entries = [...pages, ...failures].filter((entry) => entry.port === port && entry.method === method);
  const exact = entries.filter(({ path, bodyIncludes = [] }) =>
    paths.includes(path) && bodyIncludes.every((part) => body.includes(part))
  );
  // One recorded body can be part of another.
  const length = ({ bodyIncludes = [] }: Entry): number => bodyIncludes.join("").length;
  if (exact.length > 0) return exact.sort((a, b) => length(b) - length(a));
  const cookies = pages.flatMap(({ headers }) => asText(headers?.["set-cookie"]) ?? []);
  return cookies.length === 0
    ? []
    : entries.filter(({ path, bodyIncludes = [] }) =>
      fitsPlaceholders(path, request.path, cookies) && fitsPlaceholders(bodyIncludes.join(""), body, cookies)
    );
}

/** A page differs without a cookie, with one, and with the next one; `served` holds those that a visit has had. */
function choose(entries: Entry[], request: Request, served: Set<Entry>): Entry | undefined {
  const names = headerNames(request).join();
  const alike = entries.filter(({ sentHeaders = [], bodyIncludes }) =>
    sentHeaders.join() === names && String(bodyIncludes) === String(entries[0]?.bodyIncludes)
  );
  const entry = (names ? alike.find((entry) => !served.has(entry)) ?? alike.at(-1) : alike[0]) ?? entries[0];
  if (entry) served.add(entry);
  return entry;
}

function replay(recording: Recording, request: Request, served: Set<Entry>): Reply {
  const { pages, folder } = recording;
  const entry = choose(answers(recording, request), request, served);
  if (!entry) {
    if (pages.some(({ port }) => port === request.port)) return NOT_FOUND;
    throw new NodeError("unreachable", `connection refused on port ${request.port}`, "refused");
  }
  if ("kind" in entry) {
    // A recording keeps a failure in words alone.
    throw new NodeError(
      entry.kind,
      entry.message,
      /^connection refused/.test(entry.message) ? "refused" : undefined,
    );
  }
  const body = entry.file ? readPage(join(folder, entry.file)) : new Uint8Array();
  if (entry.raw) return parseReply(body, request.limit);
  const headers = Object.entries(entry.headers ?? {}).map(([name, value]) =>
    [name.toLowerCase(), `${value}`] as const
  );
  if (body.length > request.limit) throw tooLarge(request.limit);
  return { status: entry.status, headers: new Map(headers), body, truncated: entry.truncated };
}

/** Answers as the recorded routers did. Throws a `SpiderError` when two recordings are of one address. */
export function replayNetwork(recordings: Recording[]): Transports {
  const byAddress = new Map<string, Recording>();
  for (const recording of recordings) {
    const other = byAddress.get(recording.address);
    if (other) {
      throw new SpiderError(
        `${other.folder} and ${recording.folder} are both recordings of ${other.address}`,
      );
    }
    byAddress.set(recording.address, recording);
  }
  return (host) => {
    const served = new Set<Entry>();
    return (request) =>
      Promise.resolve(byAddress.get(host)).then((recording) => {
        if (recording) return replay(recording, request, served);
        throw new NodeError("unreachable", "there is no recording of this address");
      });
  };
}

function savedPage(folder: string, { path, port, method, limit }: Request): Reply {
  if (port !== 80) throw new NodeError("unreachable", `connection refused on port ${port}`, "refused");
  if (method !== "GET") return NOT_FOUND;
  const root = resolve(folder);
  // As wget saves them: the query is part of the name, and a path that is also a folder has an index.html.
  const file = [path, `${path}.html`, `${path}/index.html`].map((name) => join(root, name))
    .find((name) => name.startsWith(root + sep) && fs.existsSync(name) && fs.statSync(name).isFile());
  // Read as a reply, because `curl -i` saves the header too.
  return file ? parseReply(readPage(file), limit) : NOT_FOUND;
}

/** Answers from folders of saved pages; `folders` gives the folder of each host. */
export function savedPagesNetwork(folders: Map<string, string>): Transports {
  return (host) => (request) => Promise.resolve().then(() => savedPage(folders.get(host) ?? host, request));
}
