/** One request and its reply, on one connection. */
import { Buffer } from "node:buffer";
import { connect, type Socket } from "node:net";
import type { Duplex } from "node:stream";
import { connect as connectTls, type ConnectionOptions } from "node:tls";
import { isIp, urlHost } from "../model/address.ts";
import { causeOf, codeOf, type ConnectFailure, ExhaustedError, NodeError } from "../model/errors.ts";
import { LIMITS } from "../model/limits.ts";
import { trimMemory } from "../system/memory.ts";
import { LONGEST_TIMER_MS } from "./deadline.ts";
import { LegacyTlsSocket } from "./legacy_tls/socket.ts";
import { ReplyReader } from "./reply_reader.ts";
import type { Reply, Request } from "./transport.ts";

export interface ExchangeOptions {
  host: string;
  connectTimeout: number;
  /** Whether TLS is spoken by our own client, for servers that the runtime refuses. */
  legacyTls: boolean;
  signal: AbortSignal;
  /** Resolves when there is room in memory for a reply of more than `LIMITS.bulk`. */
  admitBulk: () => Promise<void>;
}

/** The connection was reset, or closed without a byte: worth another try. */
export class DroppedError extends NodeError {
  constructor(message: string) {
    super("unreachable", message);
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

/** A piece of this size is part of a large reply. */
const FULL_PIECE = 16 * 1024;

const EXHAUSTED = new Set(["EMFILE", "ENFILE", "ENOBUFS", "ENOMEM"]);
const CONNECT_FAILURES: Record<string, [ConnectFailure, words: string]> = {
  EADDRNOTAVAIL: ["no-route", "no route to the host"],
  EAI_AGAIN: ["unknown-host", "the host name is not known"],
  ECONNREFUSED: ["refused", "connection refused"],
  EHOSTUNREACH: ["no-route", "no route to the host"],
  ENETUNREACH: ["no-route", "no route to the host"],
  ENOTFOUND: ["unknown-host", "the host name is not known"],
};

/** Short, because olsrd up to 0.6.6.1 reads 128 bytes of a request and resets the connection on more. */
function requestBytes(host: string, { bare, method, path, port, tls, headers, body }: Request): Buffer {
  if (bare) return Buffer.from(path && `${path}\n`);
  const authority = port === (tls ? 443 : 80) ? urlHost(host) : `${urlHost(host)}:${port}`;
  const fields = new Map([["host", `Host: ${authority}`], ["user-agent", "User-Agent: olsr-spider"]]);
  for (const [name, value] of Object.entries(headers ?? {})) {
    fields.set(name.toLowerCase(), `${name}: ${value}`);
  }
  if (body !== undefined) fields.set("content-length", `Content-Length: ${Buffer.byteLength(body)}`);
  return Buffer.from([`${method} ${path} HTTP/1.0`, ...fields.values(), "", body ?? ""].join("\r\n"));
}

function secure(socket: Socket, { host, legacyTls }: ExchangeOptions): Duplex {
  if (legacyTls) return new LegacyTlsSocket(socket);
  // Routers sign their own certificates.
  const options: ConnectionOptions = { socket, host, rejectUnauthorized: false };
  return connectTls(isIp(host) ? options : { ...options, servername: host });
}

function connectFailure(error: unknown, port: number): Error {
  const code = codeOf(error) ?? "";
  if (EXHAUSTED.has(code)) return new ExhaustedError(`cannot open a connection: ${causeOf(error)}`);
  if (code === "ETIMEDOUT") return new NodeError("timeout", `no answer to connecting on port ${port}`);
  if (code === "ECONNRESET") return new DroppedError(`connection reset on port ${port}`);
  const [connecting, words = causeOf(error)] = CONNECT_FAILURES[code] ?? [];
  return new NodeError("unreachable", `${words} on port ${port}`, connecting);
}

/** Connects, sends the request in one write, and reads the reply. The connection is closed when this settles. */
export function exchange(request: Request, options: ExchangeOptions): Promise<Reply> {
  const { host, connectTimeout, signal } = options;
  const { port } = request;
  return new Promise((resolve, reject) => {
    signal.throwIfAborted();
    const bytes = requestBytes(host, request);
    const socket = connect({ host, port, allowHalfOpen: true });
    let stream: Duplex = socket;
    let stage: "connecting" | "handshake" | "open" | "closed" = "connecting";
    let reader = new ReplyReader(request.limit);
    let timer = setTimeout(
      () =>
        close(new NodeError("timeout", `no answer to connecting on port ${port} within ${connectTimeout} s`)),
      Math.min(connectTimeout * 1000, LONGEST_TIMER_MS),
    );

    function close(failure?: unknown, { abrupt = false } = {}): void {
      if (stage === "closed") return;
      const pause = abrupt && stage !== "connecting";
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
      if (pause) setTimeout(settle, SETTLE_MS);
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
      if (piece.length >= FULL_PIECE) trimMemory();
      if (reader.size > LIMITS.bulk && reader.size - piece.length <= LIMITS.bulk) {
        stream.pause();
        options.admitBulk().then(() => stream.resume());
      }
      if (reader.hasGraph) return close(undefined, { abrupt: true });
      clearTimeout(timer);
      if (reader.isComplete) timer = setTimeout(() => close(undefined, { abrupt: true }), LINGER_MS);
    }

    function onEnd(): void {
      if (stage === "handshake") return close(new HandshakeError(port, "the connection was closed"));
      // Node reports a reset that comes together with data as an orderly end. But such a socket has no peer any more.
      if (stream === socket && !socket.remoteAddress) return onReset();
      close(reader.size === 0 ? new DroppedError(`empty reply on port ${port}`) : undefined);
    }

    function onError(error: Error): void {
      if (stage === "connecting") return close(connectFailure(error, port));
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
      if (bytes.length > 0) stream.write(bytes);
    }

    signal.addEventListener("abort", onAbort);
    socket.on("error", onError).once("connect", () => {
      clearTimeout(timer);
      if (request.tls) {
        stage = "handshake";
        stream = secure(socket, options).on("error", onError).once("secureConnect", send);
      } else {
        send();
      }
      stream.on("data", onData).on("end", onEnd).on("close", onEnd);
    });
  });
}

/** OpenSSL's messages are a line of codes and source paths; `reason` is the part for people. */
function handshakeCause(error: Error & { reason?: string }): string {
  return error.reason ?? error.message;
}
