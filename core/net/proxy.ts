/**
 * Gets through a SOCKS5 proxy (RFC 1928, 1929) or an HTTP proxy. The libraries for this keep timers of their own, and
 * tell only in words why a host was not reached, which decides what is tried next.
 */
import { Buffer } from "node:buffer";
import type { Socket } from "node:net";
import ipaddr from "ipaddr.js";
import { isIp, isIpv6, normaliseIp, urlHost } from "../model/address.ts";
import { type ConnectFailure, DeniedError, NodeError, SpiderError } from "../model/errors.ts";
import { LIMITS } from "../model/limits.ts";
import { DroppedError, notConnected } from "./connect.ts";
import type { Endpoint } from "./dial.ts";
import type { Reply } from "./transport.ts";

export interface Proxy extends Endpoint {
  protocol: "socks5" | "http";
  /** Its URL without the login, for messages. */
  name: string;
  login?: { user: string; password: string };
}

/** A router, and the proxy that is asked for it. */
type Via = Endpoint & { proxy: Proxy };

/** The HTTP proxy opens no tunnel to this port, as most do for any but 443. It may still pass a request on. */
export class NoTunnelError extends DeniedError {
  /** What tells the proxy's refusals from those of routers. */
  readonly signature: string;
  readonly server?: string;

  constructor(reply: Omit<Reply, "body">, via: Via) {
    super(denial(via, `status ${reply.status} to CONNECT`));
    this.signature = signatureOf(reply);
    this.server = reply.headers.get("server");
  }
}

/** The SOCKS proxy has not connected, and does not say why. It may be its own fault. */
export class UnexplainedError extends NodeError {}

const SCHEMES: Record<string, Pick<Proxy, "protocol" | "port">> = {
  "http:": { protocol: "http", port: 80 },
  "socks5:": { protocol: "socks5", port: 1080 },
  "socks5h:": { protocol: "socks5", port: 1080 },
};

const SOCKS = { version: 5, noLogin: 0, password: 2, connect: 1, ipv4: 1, name: 3, ipv6: 4 };
const SOCKS_FAILURES: Record<number, ConnectFailure> = {
  3: "no-route",
  4: "no-route",
  5: "refused",
  6: "silent",
};
const SOCKS_DENIALS: Record<number, string> = {
  2: "forbidden by its rules",
  7: "it opens no connections",
  8: "it takes no such address",
};
/** A proxy's status does not tell a closed port from a lost route, so the router's other ports get their turn. */
const HTTP_FAILURES: Record<number, ConnectFailure> = {
  500: "refused",
  502: "refused",
  503: "refused",
  504: "silent",
};

/** The proxy that a URL names, or undefined when it names none that we speak to. */
export function parseProxy(text: string): Proxy | undefined {
  try {
    const url = new URL(text);
    const scheme = SCHEMES[url.protocol];
    if (!scheme || !url.hostname) return undefined;
    const login = { user: decodeURIComponent(url.username), password: decodeURIComponent(url.password) };
    return {
      protocol: scheme.protocol,
      host: normaliseIp(url.hostname) ?? url.hostname,
      port: Number(url.port || scheme.port),
      name: `${url.protocol}//${url.host}`,
      login: login.user ? login : undefined,
    };
  } catch {
    return undefined;
  }
}

/** The header that gives an HTTP proxy its login, if it has one. */
export function proxyHeaders({ login }: Proxy): string[] {
  if (!login) return [];
  return [`Proxy-Authorization: Basic ${Buffer.from(`${login.user}:${login.password}`).toString("base64")}`];
}

function badLogin({ name, login }: Proxy): SpiderError {
  return new SpiderError(
    `the proxy ${name} ${login ? "refuses this login" : "wants a login: put USER:PASSWORD@ before its host"}`,
  );
}

export function wrongProtocol({ name, protocol }: Proxy): SpiderError {
  return new SpiderError(`${name} does not answer as a proxy for ${protocol} does`);
}

function denial({ proxy, host, port }: Via, detail: string): string {
  return `the proxy ${proxy.name} refuses to connect to ${
    urlHost(host)
  }:${port} (${detail}); check its access rules`;
}

/** A proxy puts its own name on its refusals, and a router's on those that it passes on. Some name nobody. */
function signatureOf({ status, headers }: Omit<Reply, "body">): string {
  const names = headers.has("server")
    ? ["server", "via"]
    : [...headers.keys()].filter((name) => name !== "date");
  return JSON.stringify([status, names.map((name) => [name, headers.get(name)])]);
}

/** The error that an HTTP proxy's own status means. */
function failureOf(status: number, { proxy, port }: Via): Error | undefined {
  if (status === 407) return badLogin(proxy);
  const connecting = HTTP_FAILURES[status];
  return connecting && notConnected(connecting, { port, detail: ` (status ${status} from the proxy)` });
}

/**
 * The error that the reply to a request which was passed on means, if it is the proxy's word and not the router's.
 * `refusal` is what the proxy said to CONNECT, which no router had a part in.
 */
export function proxyFailure(reply: Reply, via: Via & { refusal?: NoTunnelError }): Error | undefined {
  const { status, headers } = reply;
  if (signatureOf(reply) === via.refusal?.signature) return new DeniedError(denial(via, `status ${status}`));
  const server = headers.get("server") ?? "";
  const isOthers = server !== (via.refusal?.server ?? server) && status !== 407;
  // tinyproxy says 500 when it cannot connect, but so does any router whose script fails.
  return isOthers || status === 500 && !/^tinyproxy/i.test(server) ? undefined : failureOf(status, via);
}

/** The next `length` bytes, and no more: what follows is the router's. Undefined when the connection ends first. */
function take(socket: Socket, length: number): Promise<Buffer | undefined> {
  return new Promise((resolve) => {
    const settle = (bytes?: Buffer): void => {
      socket.off("readable", look).off("end", settle).off("close", onClose);
      resolve(bytes?.length === length ? bytes : undefined);
    };
    const onClose = (): void => settle();
    const look = (): void => {
      const bytes = socket.read(length);
      if (bytes || socket.readableEnded || socket.destroyed) settle(bytes ?? undefined);
    };
    socket.on("readable", look).on("end", settle).on("close", onClose);
    look();
  });
}

function counted(text: string): number[] {
  const bytes = Buffer.from(text).subarray(0, 255);
  return [bytes.length, ...bytes];
}

async function socksLogin(socket: Socket, proxy: Proxy): Promise<void> {
  const { login } = proxy;
  const methods = login ? [SOCKS.noLogin, SOCKS.password] : [SOCKS.noLogin];
  socket.write(Uint8Array.of(SOCKS.version, methods.length, ...methods));
  const [version, method] = await take(socket, 2) ?? [];
  if (version === undefined) throw new DroppedError("the proxy has closed the connection");
  if (version !== SOCKS.version) throw wrongProtocol(proxy);
  if (method === SOCKS.noLogin) return;
  if (method !== SOCKS.password || !login) throw badLogin(proxy);
  socket.write(Uint8Array.of(1, ...counted(login.user), ...counted(login.password)));
  if ((await take(socket, 2))?.[1] !== 0) throw badLogin(proxy);
}

async function socksTunnel(socket: Socket, via: Via): Promise<void> {
  const { host, port } = via;
  const address = isIp(host)
    ? [isIpv6(host) ? SOCKS.ipv6 : SOCKS.ipv4, ...ipaddr.parse(host).toByteArray()]
    : [SOCKS.name, ...counted(host)];
  socket.write(Uint8Array.of(SOCKS.version, SOCKS.connect, 0, ...address, port >> 8, port & 255));
  const [, code, , type, first = 0] = await take(socket, 5) ?? [];
  // `ssh -D` just closes when it cannot connect, whatever the cause.
  if (code === undefined) {
    const { message } = notConnected("refused", { port, detail: ", or the proxy has no route" });
    throw new UnexplainedError("unreachable", message, "refused");
  }
  if (code !== 0) {
    if (SOCKS_DENIALS[code]) throw new DeniedError(denial(via, SOCKS_DENIALS[code]));
    const connecting = SOCKS_FAILURES[code];
    if (!connecting) {
      throw new UnexplainedError("unreachable", `the proxy gave error ${code} for port ${port}`);
    }
    const isUnknown = connecting === "no-route" && !isIp(host);
    throw notConnected(isUnknown ? "unknown-host" : connecting, { port });
  }
  // The rest of the proxy's own address, and its port.
  await take(socket, (type === SOCKS.ipv4 ? 3 : type === SOCKS.ipv6 ? 15 : first) + 2);
}

async function httpTunnel(socket: Socket, via: Via & { onTaken: () => void }): Promise<void> {
  const { proxy, host, port } = via;
  const authority = `${urlHost(host)}:${port}`;
  const lines = [`CONNECT ${authority} HTTP/1.1`, `Host: ${authority}`, ...proxyHeaders(proxy)];
  socket.write(`${lines.join("\r\n")}\r\n\r\n`);
  let head = "";
  while (!/\n\r?\n$/.test(head.slice(-3)) && head.length < LIMITS.headers) {
    const byte = await take(socket, 1);
    if (!byte) break;
    head += byte.toString("latin1");
  }
  via.onTaken();
  // A proxy that knows no tunnels may just close.
  const status = head === "" ? 501 : Number(/^HTTP\/\S+ +(\d{3})/.exec(head)?.[1]);
  if (!status) throw wrongProtocol(proxy);
  if (status < 300) return;
  // tinyproxy's answer to a wrong password. No router has been asked yet.
  if (status === 401) throw badLogin(proxy);
  const fields = head.matchAll(/^([\w-]+):(.*)/gm);
  const headers = new Map(
    Array.from(fields, ([, name = "", value = ""]) => [name.toLowerCase(), value.trim()]),
  );
  throw failureOf(status, via) ?? new NoTunnelError({ status, headers }, via);
}

/** Has the proxy connect its socket to the router. It calls `onTaken` once the proxy has answered at all. */
export async function tunnel(socket: Socket, via: Via & { onTaken: () => void }): Promise<void> {
  if (via.proxy.protocol === "http") return httpTunnel(socket, via);
  await socksLogin(socket, via.proxy);
  via.onTaken();
  await socksTunnel(socket, via);
}

/** Asks the proxy something that it answers itself, and says whether it has done so in its protocol. */
export async function ping(socket: Socket, proxy: Proxy): Promise<boolean> {
  if (proxy.protocol === "socks5") return socksLogin(socket, proxy).then(() => true);
  socket.write(["OPTIONS * HTTP/1.0", "Max-Forwards: 0", ...proxyHeaders(proxy), "\r\n"].join("\r\n"));
  return String(await take(socket, 5)) === "HTTP/";
}
