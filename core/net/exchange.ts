/** One request and its reply, on one connection. */
import { Buffer } from "node:buffer";
import type { Socket } from "node:net";
import type { Duplex } from "node:stream";
import { connect as connectTls, type ConnectionOptions } from "node:tls";
import { isIp, urlHost } from "../model/address.ts";
import { NodeError } from "../model/errors.ts";
import { LIMITS } from "../model/limits.ts";
import { DroppedError } from "./connect.ts";
import { LONGEST_TIMER_MS } from "./deadline.ts";
import { LegacyTlsSocket } from "./legacy_tls/socket.ts";
import { type Proxy, proxyHeaders } from "./proxy.ts";
import { ReplyReader } from "./reply_reader.ts";
import type { Reply, Request } from "./transport.ts";

/** Seconds to wait for the first byte of a reply, and for each further piece. */
export interface Patience {
  first: number;
  next: number;
}

export interface ExchangeOptions {
  /** Connected, and not used yet. */
  socket: Socket;
  host: string;
  /** Set when the socket ends at this HTTP proxy, which passes the request on. */
  forwarder?: Proxy;
  /** Whether TLS is spoken by our own client, for servers that the runtime refuses. */
  legacyTls: boolean;
  patience: Patience;
  signal: AbortSignal;
  /** Resolves when there is room in memory for a reply of more than `LIMITS.bulk`. */
  admitBulk: () => Promise<void>;
}

/** The connection is open, but nothing comes: worth a fresh start. */
export class StalledError extends NodeError {
  constructor(port: number, seconds: number) {
    super("timeout", `the reply on port ${port} stalled for ${Math.round(seconds)} s`);
  }
}

/** The router accepted the connection, but no TLS session came of it. */
export class HandshakeError extends NodeError {
  constructor(port: number, cause: string) {
    super("http", `the TLS handshake on port ${port} failed: ${cause}`);
  }
}

/** How long a router may take to close after a whole reply. Waiting for that keeps it to one connection. */
const LINGER_MS = 250;
/** After a connection has ended abruptly, the router gets this long to clear it before the next one opens. */
const SETTLE_MS = 50;

/** olsrd up to 0.6.6.1 reads so many bytes of a request, and resets the connection on more. */
const SHORT_REQUEST = 128;
/** What listens here is a web server, which takes a longer request. */
const WEB_PORTS = [80, 443, 8080, 8443];

function requestBytes(request: Request, { host, forwarder }: ExchangeOptions): Buffer {
  const { bare, method, path, port, tls, headers, body } = request;
  if (bare) return Buffer.from(path && `${path}\n`);
  const authority = port === (tls ? 443 : 80) ? urlHost(host) : `${urlHost(host)}:${port}`;
  const fields = new Map([["host", `Host: ${authority}`], ["user-agent", "User-Agent: olsr-spider"]]);
  for (const [name, value] of Object.entries(headers ?? {})) {
    fields.set(name.toLowerCase(), `${name}: ${value}`);
  }
  if (body !== undefined) fields.set("content-length", `Content-Length: ${Buffer.byteLength(body)}`);
  const start = forwarder
    ? [`${method} http://${authority}${path} HTTP/1.0`, ...proxyHeaders(forwarder)]
    : [`${method} ${path} HTTP/1.0`];
  const bytesWith = (...more: string[]): Buffer =>
    Buffer.from([...start, ...fields.values(), ...more, "", body ?? ""].join("\r\n"));
  if (fields.has("accept-encoding")) return bytesWith();
  const offer = bytesWith("Accept-Encoding: gzip");
  return offer.length < SHORT_REQUEST || WEB_PORTS.includes(port) ? offer : bytesWith();
}

function secure({ socket, host, legacyTls }: ExchangeOptions): Duplex {
  if (legacyTls) return new LegacyTlsSocket(socket);
  // Routers sign their own certificates.
  const options: ConnectionOptions = { socket, host, rejectUnauthorized: false };
  return connectTls(isIp(host) ? options : { ...options, servername: host });
}

/** Sends the request in one write, and reads the reply. The connection is closed when this settles. */
export function exchange(request: Request, options: ExchangeOptions): Promise<Reply> {
  const { socket, patience, signal } = options;
  const { port } = request;
  return new Promise((resolve, reject) => {
    let stream: Duplex = socket;
    let stage: "handshake" | "open" | "closed" = request.tls ? "handshake" : "open";
    let reader = new ReplyReader(request.limit);
    let timer: ReturnType<typeof setTimeout> | undefined;

    /** Ends the exchange unless more comes in time. */
    function awaitMore(): void {
      clearTimeout(timer);
      if (stage === "closed") return;
      const seconds = reader.size === 0 ? patience.first : patience.next;
      const whole = reader.isComplete;
      timer = setTimeout(
        () => close(whole ? undefined : new StalledError(port, seconds), { abrupt: true }),
        whole ? LINGER_MS : Math.min(seconds * 1000, LONGEST_TIMER_MS),
      );
    }

    function close(failure?: unknown, { abrupt = false } = {}): void {
      if (stage === "closed") return;
      stage = "closed";
      clearTimeout(timer);
      signal.removeEventListener("abort", onAbort);
      stream.destroy();
      socket.destroy();
      let settle: () => void;
      try {
        const reply = failure ? undefined : reader.finish();
        settle = reply ? () => resolve(reply) : () => reject(failure);
      } catch (error) {
        settle = () => reject(error);
      }
      // A remembered error's stack would otherwise keep the bytes alive.
      reader = new ReplyReader(0);
      if (abrupt) setTimeout(settle, SETTLE_MS);
      else settle();
    }

    function onAbort(): void {
      close(reader.isComplete ? undefined : signal.reason, { abrupt: true });
    }

    function onData(piece: Uint8Array): void {
      if (stage === "closed") return;
      try {
        reader.push(piece);
      } catch (error) {
        return close(error, { abrupt: true });
      }
      if (reader.hasGraph) return close(undefined, { abrupt: true });
      if (reader.size <= LIMITS.bulk || reader.size - piece.length > LIMITS.bulk) return awaitMore();
      clearTimeout(timer);
      stream.pause();
      options.admitBulk().then(() => {
        awaitMore();
        stream.resume();
      });
    }

    function onEnd(): void {
      if (stage === "handshake") return close(new HandshakeError(port, "the connection was closed"));
      // Node reports a reset that comes together with data as an orderly end. But such a socket has no peer any more.
      if (stream === socket && !socket.remoteAddress) return onReset();
      close(reader.size === 0 ? new DroppedError(`empty reply on port ${port}`) : undefined);
    }

    function onError(error: Error): void {
      if (stage === "handshake") {
        return close(new HandshakeError(port, handshakeCause(error)), { abrupt: true });
      }
      // Small TLS servers close without TLS's own goodbye.
      if (/close_notify|unexpected eof/i.test(error.message)) return onEnd();
      onReset();
    }

    // A server that closes without having read all of the request resets, even after a whole reply.
    function onReset(): void {
      const failure = reader.survivesReset ? undefined : new DroppedError(`connection reset on port ${port}`);
      close(failure, { abrupt: true });
    }

    function send(): void {
      if (stage === "closed") return;
      stage = "open";
      const bytes = requestBytes(request, options);
      if (bytes.length > 0) stream.write(bytes);
    }

    if (signal.aborted) return close(signal.reason);
    if (socket.destroyed) return onReset();
    signal.addEventListener("abort", onAbort);
    socket.on("error", onError);
    awaitMore();
    if (request.tls) stream = secure(options).on("error", onError).once("secureConnect", send);
    else send();
    stream.on("data", onData).on("end", onEnd).on("close", onEnd);
  });
}

/** OpenSSL's messages are a line of codes and source paths; `reason` is the part for people. */
function handshakeCause(error: Error & { reason?: string }): string {
  return error.reason ?? error.message;
}
