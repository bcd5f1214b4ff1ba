/** Opens a connection to a router: directly or through a proxy, and from the address that the user chose. */
import type { Socket } from "node:net";
import {
  causeOf,
  codeOf,
  type ConnectFailure,
  ExhaustedError,
  NodeError,
  SpiderError,
} from "../model/errors.ts";
import type { Failure } from "../model/types.ts";
import { LONGEST_TIMER_MS } from "./deadline.ts";
import { dial, type DialOptions, type Endpoint } from "./dial.ts";
import type { Proxy } from "./proxy.ts";

export interface Route extends Pick<DialOptions, "sourceAddresses"> {
  connectTimeout: number;
  proxy?: Proxy;
}

/** Gets through a proxy, until `signal` aborts. It calls `onProxyOk` once any further silence is the router's. */
export type Greeting = (
  socket: Socket,
  context: { onProxyOk: () => void; signal: AbortSignal },
) => Promise<void>;

export interface OpenOptions extends Route {
  signal: AbortSignal;
  greet?: Greeting;
  /** Asked each time that the proxy has been silent for the connect timeout: whether to wait on. */
  isProxyBusy?: () => boolean;
}

/** The connection was reset, or closed without a byte: worth another try. */
export class DroppedError extends NodeError {
  constructor(message: string) {
    super("unreachable", message);
  }
}

const EXHAUSTED = new Set(["EMFILE", "ENFILE", "ENOBUFS", "ENOMEM"]);
const BY_CODE: Record<string, ConnectFailure> = {
  EADDRNOTAVAIL: "no-route",
  EAI_AGAIN: "unknown-host",
  ECONNREFUSED: "refused",
  EHOSTUNREACH: "no-route",
  ENETUNREACH: "no-route",
  ENOTFOUND: "unknown-host",
  ETIMEDOUT: "silent",
};
const WORDS: Record<ConnectFailure, string> = {
  "no-route": "no route to the host",
  "refused": "connection refused",
  "silent": "no answer to connecting",
  "unknown-host": "the host name is not known",
};

/** The node's error for a connection that did not open; `detail` ends its message. */
export function notConnected(
  connecting: ConnectFailure,
  { port, detail = "" }: { port: number; detail?: string },
): NodeError {
  const kind = connecting === "silent" ? "timeout" : "unreachable";
  return new NodeError(kind, `${WORDS[connecting]} on port ${port}${detail}`, connecting);
}

/** Returns whether a stored failure is that of a host which kept us waiting, and did not just refuse. */
export function wasSilent({ kind, message }: Failure): boolean {
  return kind === "timeout" || message.startsWith(WORDS["no-route"]);
}

function failureOf(error: unknown, port: number): Error {
  const code = codeOf(error) ?? "";
  if (EXHAUSTED.has(code)) return new ExhaustedError(`cannot open a connection: ${causeOf(error)}`);
  const { syscall, address } = error as { syscall?: string; address?: string };
  if (syscall === "bind") {
    return new SpiderError(`cannot connect from ${address}: it is not an address of this machine`);
  }
  if (code === "ECONNRESET") return new DroppedError(`connection reset on port ${port}`);
  const connecting = BY_CODE[code];
  return connecting
    ? notConnected(connecting, { port })
    : new NodeError("unreachable", `${causeOf(error)} on port ${port}`);
}

/**
 * Connects to the router, or to the proxy, where `greet` gets through. The proxy and the router each have the connect
 * timeout. Rejects with a `NodeError`, or with another `SpiderError` when this machine or the proxy is at fault.
 */
export async function openSocket(router: Endpoint, options: OpenOptions): Promise<Socket> {
  const { connectTimeout, proxy, sourceAddresses, signal, greet, isProxyBusy } = options;
  const { port } = router;
  signal.throwIfAborted();
  const stop = new AbortController();
  const onAbort = (): void => stop.abort(signal.reason);
  const onError = (error: unknown): void => stop.abort(failureOf(error, port));
  let socket: Socket | undefined;
  let isProxyOk = false;
  let timer: ReturnType<typeof setTimeout> | undefined;

  function startTimer(): void {
    clearTimeout(timer);
    timer = setTimeout(() => {
      if (!isProxyOk && isProxyBusy?.()) startTimer();
      else stop.abort(notConnected("silent", { port, detail: ` within ${connectTimeout} s` }));
    }, Math.min(connectTimeout * 1000, LONGEST_TIMER_MS));
  }

  function onProxyOk(): void {
    isProxyOk = true;
    startTimer();
  }

  signal.addEventListener("abort", onAbort);
  startTimer();
  try {
    return await new Promise((resolve, reject) => {
      stop.signal.addEventListener("abort", () => reject(stop.signal.reason));
      dial(proxy ?? router, { sourceAddresses, signal: stop.signal }).then(async (opened) => {
        socket = opened.on("error", onError);
        await greet?.(opened, { onProxyOk, signal: stop.signal });
        resolve(opened);
      }, onError).catch(reject);
    });
  } catch (error) {
    socket?.destroy();
    if (!proxy || isProxyOk || signal.aborted || !(error instanceof NodeError)) throw error;
    if (socket && error instanceof DroppedError) throw error;
    const cause = error.connecting === "silent"
      ? `no answer in ${proxy.protocol} within ${connectTimeout} s`
      : WORDS[error.connecting ?? "refused"];
    throw new SpiderError(`cannot reach the proxy ${proxy.name}: ${cause}`);
  } finally {
    clearTimeout(timer);
    signal.removeEventListener("abort", onAbort);
    if (greet) stop.abort();
  }
}
