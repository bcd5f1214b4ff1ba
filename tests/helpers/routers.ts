/** Routers on real loopback sockets: recorded ones, faulty ones, and any that a test makes up. */
import { Buffer } from "node:buffer";
import { readFileSync } from "node:fs";
import { createServer, type Socket } from "node:net";
import { FIXTURES } from "./command.ts";

export interface Asked {
  method: string;
  path: string;
  body: string;
  /** The request as it came. */
  text: string;
}

/** Answers one request: with the bytes to send before closing, or by using the socket itself. */
export type Router = (request: Asked, socket: Socket) => string | Uint8Array | void;

export function reply(body: string | Uint8Array, { status = 200, headers = {} } = {}): Buffer {
  const fields = Object.entries({ ...headers, "content-length": Buffer.byteLength(body) });
  const head = `HTTP/1.0 ${status} Status\r\n${
    fields.map(([name, value]) => `${name}: ${value}\r\n`).join("")
  }\r\n`;
  return Buffer.concat([Buffer.from(head), Buffer.from(body)]);
}

export function redirect(location: string, status = 302): Buffer {
  return reply("", { status, headers: { location } });
}

const NOT_FOUND = reply("Not Found", { status: 404 });

/** A router with these pages, each a body or a whole reply. */
export function site(pages: Record<string, string | Uint8Array>): Router {
  return ({ path }) => typeof pages[path] === "string" ? reply(pages[path]) : pages[path] ?? NOT_FOUND;
}

/** The web interface of a recording in fixtures/nodes, as plain HTTP even if it was HTTPS. */
export function recorded(name: string): Router {
  const folder = `${FIXTURES}/nodes/${name}`;
  const all = JSON.parse(readFileSync(`${folder}/node.json`, "utf8")).pages;
  const webPort = all.some(({ port }) => port === 443) ? 443 : 80;
  const pages = all.filter(({ port = 80 }) => port === webPort)
    .map((page) => {
      const body = page.file ? readFileSync(`${folder}/${page.file}`) : "";
      return { method: "GET", bodyIncludes: [], ...page, bytes: page.raw ? body : reply(body, page) };
    });
  return ({ method, path, body }) =>
    pages.find((page) =>
      page.method === method && page.path === path && page.bodyIncludes.every((part) => body.includes(part))
    )?.bytes ?? NOT_FOUND;
}

const OPENING = "HTTP/1.0 200 OK\r\ncontent-type: text/html\r\n\r\n<html><body>";

export const FAULTS = {
  stall: () => {},
  empty: () => "",
  reset: (_, socket) => void socket.write(OPENING, () => socket.resetAndDestroy()),
  loop: ({ path }) => redirect(`${path}x`),
  drip(_, socket) {
    socket.write(OPENING);
    const timer = setInterval(() => socket.write("."), 100);
    socket.on("close", () => clearInterval(timer));
  },
  endless(_, socket) {
    const block = Buffer.alloc(65536, "<p>more</p>");
    const pump = () => socket.write(block, (error) => error || socket.destroyed || setImmediate(pump));
    socket.write(OPENING, pump);
  },
} satisfies Record<string, Router>;

function readRequest(text: string): Asked | undefined {
  if (text.startsWith("/")) {
    return text.includes("\n") ? { method: "GET", path: text.trim(), body: "", text } : undefined;
  }
  const end = text.indexOf("\r\n\r\n");
  const body = text.slice(end + 4);
  if (end < 0 || body.length < Number(/^content-length: *(\d+)/im.exec(text)?.[1] ?? 0)) return undefined;
  const [method, path] = text.split(" ", 2);
  return { method, path, body, text };
}

/** A txtinfo topology in which each address has a link to an earlier one. */
export function txtinfo(addresses: string[]): string {
  const rows = addresses.map((address, i) => `${address}\t${addresses[i >> 1]}\t1.000\t0.800\t1.250\n`);
  return `Table: Topology\nDest. IP\tLast hop IP\tLQ\tNLQ\tCost\n${rows.join("")}\n`;
}

/** A host that drops every packet. */
export const SILENT = Symbol("silent");

/** Linux drops the packets for a port whose queue of connections is full, and nobody empties this one. */
async function silentPort(hostname: string) {
  const listener = Deno.listen({ hostname, port: 0, tcpBacklog: 1 });
  const { port } = listener.addr;
  const queued = [await Deno.connect({ hostname, port }), await Deno.connect({ hostname, port })];
  return { port, close: () => [...queued, listener].forEach((handle) => handle.close()) };
}

/**
 * Serves each router on a loopback address of its own, until the end of the scope: `await using mesh = await serve(…)`.
 * `null` is a host whose port is closed. Only Linux has more than one loopback address without setting them up.
 */
export async function serve(routers: (Router | null | typeof SILENT)[], { latency = 0 } = {}) {
  const stats = { requests: 0, bytes: 0, peak: 0, peakPerHost: 0 };
  const sockets = new Set<Socket>();
  let open = 0;
  const listen = async (router, index: number) => {
    const address = `127.0.${Math.floor(index / 250)}.${index % 250 + 1}`;
    const asked: Asked[] = [];
    const host = ({ port, close }) => {
      return { address, port, asked, close, url: `http://${address}:${port}`, target: `${address}:${port}` };
    };
    if (router === SILENT) return host(await silentPort(address));
    let openHere = 0;
    const server = createServer({ allowHalfOpen: true }, (socket) => {
      sockets.add(socket);
      stats.peak = Math.max(stats.peak, ++open);
      stats.peakPerHost = Math.max(stats.peakPerHost, ++openHere);
      let counted = true;
      const release = () => {
        if (counted) [open, openHere, counted] = [open - 1, openHere - 1, false];
      };
      let text = "";
      let request: Asked | undefined;
      socket.on("error", () => {}).on("end", () => (release(), socket.destroy()));
      socket.on("close", () => (release(), sockets.delete(socket)));
      socket.on("data", (piece) => {
        if (request || !(request = readRequest(text += piece.toString("latin1")))) return;
        asked.push(request);
        stats.requests++;
        const answer = () => {
          const bytes = socket.destroyed ? undefined : router(request, socket);
          if (bytes === undefined) return;
          stats.bytes += bytes.length;
          release();
          socket.end(bytes);
        };
        if (latency) setTimeout(answer, latency);
        else answer();
      });
    });
    await new Promise((resolve, reject) => server.on("error", reject).listen(0, address, resolve));
    const { port } = server.address();
    const close = () => new Promise((resolve) => server.close(resolve));
    if (!router) await close();
    return host({ port, close });
  };
  const hosts = await Promise.all(routers.map(listen));
  return {
    hosts,
    stats,
    topology: txtinfo(hosts.map(({ address }) => address)),
    /** The flags that tell `crawl` each host's port. */
    ports: hosts.flatMap(({ target }) => ["-i", target]),
    async [Symbol.asyncDispose]() {
      for (const socket of sockets) socket.destroy();
      await Promise.all(hosts.map(({ close }) => close()));
    },
  };
}
