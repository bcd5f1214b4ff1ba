/** Opens a connection to a router: directly or through a proxy, and from the address that the user chose. */
import { connect, type Socket } from "node:net";
import { isIp, isIpv6 } from "../model/address.ts";
import {
  causeOf,
  codeOf,
  type ConnectFailure,
  ExhaustedError,
  NodeError,
  SpiderError,
} from "../model/errors.ts";
import { LONGEST_TIMER_MS } from "./deadline.ts";
import type { Proxy } from "./proxy.ts";

export interface Route {
  connectTimeout: number;
  proxy?: Proxy;
  /** Addresses of this machine. A connection starts from the first that is of its family. */
  sourceAddresses?: string[];
}

export interface Endpoint {
  host: string;
  port: number;
}

/** Gets through a proxy. It calls `onProxyOk` once any further silence is the router's. */
export type Greeting = (socket: Socket, onProxyOk: () => void) => Promise<void>;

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

function failureOf(error: unknown, { port, source }: { port: number; source?: string }): Error {
  const code = codeOf(error) ?? "";
  if (EXHAUSTED.has(code)) return new ExhaustedError(`cannot open a connection: ${causeOf(error)}`);
  if ((error as { syscall?: string }).syscall === "bind") {
    return new SpiderError(`cannot connect from ${source}: it is not an address of this machine`);
  }
  if (code === "ECONNRESET") return new DroppedError(`connection reset on port ${port}`);
  const connecting = BY_CODE[code];
  return connecting
    ? notConnected(connecting, { port })
    : new NodeError("unreachable", `${causeOf(error)} on port ${port}`);
}

/**
 * Connects to the router, or to the proxy, where `greet` then has the rest of the time to get through.
 * Rejects with a `NodeError`, or with another `SpiderError` when this machine or the proxy is at fault.
 */
export async function openSocket(
  router: Endpoint,
  options: Route & { signal: AbortSignal; greet?: Greeting },
): Promise<Socket> {
  const { connectTimeout, proxy, signal, greet } = options;
  signal.throwIfAborted();
  const { host, port } = proxy ?? router;
  const source = options.sourceAddresses?.find((address) => !isIp(host) || isIpv6(address) === isIpv6(host));
  const family = source === undefined ? 0 : isIpv6(source) ? 6 : 4;
  const socket = connect({ host, port, localAddress: source, family, allowHalfOpen: true });
  let isProxyOk = false;
  let cleanUp = (): void => {};
  try {
    await new Promise((resolve, reject) => {
      const timer = setTimeout(
        () => reject(notConnected("silent", { port: router.port, detail: ` within ${connectTimeout} s` })),
        Math.min(connectTimeout * 1000, LONGEST_TIMER_MS),
      );
      const onAbort = (): void => reject(signal.reason);
      signal.addEventListener("abort", onAbort);
      cleanUp = () => {
        clearTimeout(timer);
        signal.removeEventListener("abort", onAbort);
      };
      socket.on("error", (error) => reject(failureOf(error, { port: router.port, source })));
      socket.once("connect", () => {
        if (greet) greet(socket, () => isProxyOk = true).then(resolve, reject);
        else resolve(undefined);
      });
    });
    return socket;
  } catch (error) {
    socket.destroy();
    if (!proxy || isProxyOk || signal.aborted || !(error instanceof NodeError)) throw error;
    const cause = error.connecting === "silent"
      ? `no answer in ${proxy.protocol} within ${connectTimeout} s`
      : WORDS[error.connecting ?? "refused"];
    throw new SpiderError(`cannot reach the proxy ${proxy.name}: ${cause}`);
  } finally {
    cleanUp();
  }
}
