/** The HTTP side of the server: who may ask, how, and for how long. It knows nothing of a mesh. */
import { once } from "node:events";
import { createServer, type IncomingMessage } from "node:http";
import type { AddressInfo } from "node:net";
import { addressKind, isIpv6, normaliseIp } from "../../core/model/address.ts";
import { causeOf, codeOf, SpiderError } from "../../core/model/errors.ts";
import { type Content, prepare, problem, type Reply, send } from "./reply.ts";

/** Times are in milliseconds. */
export const LIMITS = {
  headerBytes: 16_384,
  connections: 512,
  /** Requests that wait for their reply, on all connections together. */
  waiting: 1024,
  requestTime: 10_000,
  /** Enough for a large mesh's page over a poor radio link. */
  replyTime: 120_000,
};

export interface ListenOptions {
  host: string;
  /** 0 takes a free port. */
  port: number;
  /** Told of a reply that could not be made. The reader gets a 500, and the server goes on. */
  onError?: (error: unknown) => void;
  limits?: Partial<typeof LIMITS>;
}

export interface Listener {
  url: string;
  /** Whether only this machine can reach it. */
  isLoopback: boolean;
  /** Stops listening and drops every connection. */
  close(): Promise<void>;
}

const CAUSES: Record<string, string> = {
  EADDRINUSE: "another program uses that port",
  EADDRNOTAVAIL: "this machine has no such address",
  ENOTFOUND: "that name is not known",
};

function isLoopbackAddress(text: string): boolean {
  return addressKind(normaliseIp(text) ?? "") === "loopback";
}

/**
 * Whether a request names this machine. Any web site can point a name of its own at 127.0.0.1, and its scripts
 * could then read the mesh through the operator's browser.
 */
function isForLoopback({ headers: { host = "localhost" } }: IncomingMessage, ownName: string): boolean {
  const name = host.toLowerCase().replace(/\.?(:\d*)?$/, "");
  return name === ownName.toLowerCase() || /^([\w-]+\.)*localhost$/.test(name) || isLoopbackAddress(name);
}

function hasBody({ headers }: IncomingMessage): boolean {
  return headers["transfer-encoding"] !== undefined || Number(headers["content-length"]) > 0;
}

function authority(host: string, port: number): string {
  return `${isIpv6(host) ? `[${host}]` : host}:${port}`;
}

/** Answers GET and HEAD with what `answer` gives. Rejects with a `SpiderError` when it cannot listen. */
export async function listen(
  options: ListenOptions,
  answer: (url: URL) => Promise<Reply>,
): Promise<Listener> {
  const { host, port, onError } = options;
  const limits = { ...LIMITS, ...options.limits };
  let isLoopback = true;
  let waiting = 0;

  function refusalOf(request: IncomingMessage): Content | undefined {
    if (isLoopback && !isForLoopback(request, host)) {
      return problem(403, "This server answers only under a name of its own machine, such as localhost.");
    }
    if (request.method !== "GET" && request.method !== "HEAD") {
      return problem(405, "Only GET and HEAD are answered.", { Allow: "GET, HEAD" });
    }
    if (hasBody(request)) return problem(413, "A request must have no body.");
    if (!request.url?.startsWith("/")) return problem(400, "The path must start with a slash.");
    if (waiting >= limits.waiting) return problem(503, "Too many readers at once.", { "Retry-After": "5" });
  }

  const server = createServer({
    maxHeaderSize: limits.headerBytes,
    headersTimeout: limits.requestTime,
    requestTimeout: limits.requestTime,
    connectionsCheckingInterval: Math.ceil(limits.requestTime / 4),
  }, async (request, response) => {
    const deadline = setTimeout(() => request.socket.destroy(), limits.replyTime).unref();
    response.once("close", () => clearTimeout(deadline));
    const refusal = refusalOf(request);
    // Whatever else that connection holds, such as a body, is not worth reading.
    if (refusal) return send(response.setHeader("Connection", "close"), await prepare(refusal));
    waiting++;
    const reply = await answer(new URL(`http://localhost${request.url}`)).catch((error) => {
      onError?.(error);
      return prepare(problem(500, "This reply could not be made. The log of watch says why."));
    });
    waiting--;
    send(response, reply);
  });
  server.maxConnections = limits.connections;
  // This also ends a connection that never says a word.
  server.timeout = limits.replyTime;

  try {
    await once(server.listen(port, host), "listening");
  } catch (error) {
    const cause = CAUSES[codeOf(error) ?? ""] ?? causeOf(error);
    throw new SpiderError(
      `cannot listen on ${authority(host, port)}: ${cause}; --listen names another place`,
    );
  }
  server.on("error", (error) => onError?.(error));
  const bound = server.address() as AddressInfo;
  isLoopback = isLoopbackAddress(bound.address);
  return {
    url: `http://${authority(bound.address, bound.port)}/`,
    isLoopback,
    async close() {
      const closed = new Promise((resolve) => server.close(resolve));
      server.closeAllConnections();
      await closed;
    },
  };
}
