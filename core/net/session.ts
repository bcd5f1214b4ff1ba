/** All traffic of one visit: one request at a time, each only once, and never to another host. */
import { isIp, urlHost } from "../model/address.ts";
import { NodeError, SpiderError } from "../model/errors.ts";
import { LIMITS } from "../model/limits.ts";
import { nextTurn } from "../system/memory.ts";
import type { RequestOptions } from "../plugin.ts";
import { shorten } from "../text/format.ts";
import type { Deadline } from "./deadline.ts";
import { ReplyPage } from "./page.ts";
import type { Reply, Request, Transport } from "./transport.ts";

/** A request and what came of it. */
export type Exchange = { request: Request; reply: Reply } | { request: Request; failure: NodeError };

export interface SessionOptions {
  /** The port of the web interface. */
  port: number;
  tls?: boolean;
  transport: Transport;
  deadline: Deadline;
  /** Whether olsrd's own ports may be asked. */
  olsrPorts: boolean;
  /** The most bytes in a reply; by default the limit of a page. */
  limit?: number;
  /** Told of each distinct request; `sent` is false when an earlier failure answered it. */
  onExchange?: (exchange: Exchange, sent: boolean) => void;
}

interface Origin {
  port: number;
  tls: boolean;
}

const TLS_PORTS = [443, 8443];
/** txtinfo and jsoninfo answer from within the routing daemon, which waits for a slow client. */
export const OLSR_PORTS = [2006, 9090];
const REDIRECTS = [301, 302, 303, 307, 308];

function originOf(url: URL): Origin {
  const tls = url.protocol === "https:";
  return { tls, port: Number(url.port || (tls ? 443 : 80)) };
}

/** Path and query. Taken from the whole text, because `search` loses the lone `?` that AREDN redirects to. */
export function pathOf(url: URL): string {
  return url.href.slice(url.href.indexOf("/", url.protocol.length + 2)).split("#", 1)[0] ?? "/";
}

function assertHeaders(headers: Record<string, string> = {}): void {
  for (const [name, value] of Object.entries(headers)) {
    if (!/^[\w-]+$/.test(name) || /[\r\n]/.test(value)) throw new TypeError(`${name} is not a valid header`);
  }
}

export class Session {
  /** Set once a request has failed through a fault of this machine: the visit then says nothing about the node. */
  ownFault?: SpiderError;
  /** Set once the web interface has failed to answer in time. */
  timedOut?: NodeError;
  readonly #host: string;
  readonly #options: SessionOptions;
  #home: Origin;
  /** By its port, where the web interface has moved as a whole, as from HTTP to HTTPS. */
  readonly #moves = new Map<number, Origin>();
  readonly #pages = new Map<string, Promise<ReplyPage>>();
  #queue: Promise<unknown> = Promise.resolve();
  readonly #answering = new Set<number>();
  readonly #givenUp = new Map<number, NodeError>();
  #silent?: NodeError;

  constructor(host: string, options: SessionOptions) {
    // The name of a folder of saved pages need not be a host name.
    this.#host = isIp(host) || URL.canParse(`http://${host}/`) && /^[\w.-]+$/.test(host)
      ? urlHost(host)
      : "node";
    this.#options = options;
    this.#home = { port: options.port, tls: options.tls ?? TLS_PORTS.includes(options.port) };
  }

  /** Resolves when no request is under way or waiting. */
  get idle(): Promise<unknown> {
    return this.#queue;
  }

  get #moved(): Origin | undefined {
    return this.#moves.get(this.#home.port);
  }

  /** From now on, a request that names no port goes to this one. */
  useWebPort(port: number): void {
    this.#home = { ...this.#home, port };
  }

  /** Whether the port, by default the web interface's, has sent any reply. */
  hasAnswered(port = this.#home.port): boolean {
    return this.#answering.has(port);
  }

  /** Whether the port has been found to refuse connections. */
  isClosed(port: number): boolean {
    return this.#givenUp.get(port)?.connecting === "refused";
  }

  /** The page at `path`, after redirects. A body makes it a POST. Rejects with a `NodeError`. */
  async fetch(
    path: string,
    options: RequestOptions & Pick<Request, "body" | "bare"> = {},
  ): Promise<ReplyPage> {
    const { follow = true, headers } = options;
    assertHeaders(headers);
    const atHome = options.port === undefined && options.tls === undefined;
    const port = options.port ?? this.#home.port;
    const named = {
      port,
      tls: options.tls ?? (port === this.#home.port ? this.#home.tls : TLS_PORTS.includes(port)),
    };
    const origin = atHome && follow ? this.#moved ?? named : named;
    const base = `${origin.tls ? "https" : "http"}://${this.#host}:${origin.port}/`;
    let url = this.#resolve(path, base);
    if (options.bare) return this.#once(url, { bare: true, path });
    let { body } = options;
    let moved: Origin | undefined;
    for (let hops = 0;; hops++) {
      const page = await this.#once(url, { headers, body });
      const location = page.headers.get("location");
      if (!follow || !location || !REDIRECTS.includes(page.status)) {
        if (atHome && moved) this.#moves.set(port, moved);
        return page;
      }
      if (hops === LIMITS.redirects) throw new NodeError("http", `${path} redirects more than ${hops} times`);
      const next = this.#resolve(location, url.href);
      if (hops === 0 && next.origin !== url.origin && pathOf(next) === pathOf(url)) moved = originOf(next);
      if (page.status <= 303) body = undefined;
      url = next;
    }
  }

  #resolve(reference: string, base: string): URL {
    const url = URL.canParse(reference, base) ? new URL(reference, base) : undefined;
    if (url && /^https?:$/.test(url.protocol) && url.hostname === new URL(base).hostname) return url;
    throw new NodeError("http", `not following ${shorten(reference, 120)}: it is not a page of this host`);
  }

  #once(url: URL, fields: Partial<Request>): Promise<ReplyPage> {
    const request: Request = {
      ...originOf(url),
      method: fields.body === undefined ? "GET" : "POST",
      path: pathOf(url),
      limit: this.#options.limit ?? LIMITS.page,
      ...fields,
    };
    const key = JSON.stringify(request);
    let page = this.#pages.get(key);
    if (!page) {
      page = this.#queue.then(async () => new ReplyPage(url.href, await this.#send(request)));
      this.#queue = page.catch(() => {});
      this.#pages.set(key, page);
    }
    return page;
  }

  /** Why a request to `port` is not worth sending, if so. */
  #refusal(port: number): NodeError | undefined {
    const { deadline, olsrPorts } = this.#options;
    if (OLSR_PORTS.includes(port) && !olsrPorts && port !== this.#home.port) {
      const message = `port ${port} is olsrd's own, and is asked only with --olsr-ports`;
      return new NodeError("http", message, "refused");
    }
    return this.#givenUp.get(port) ?? this.#silent ?? deadline.signal.reason;
  }

  async #send(request: Request): Promise<Reply> {
    const { transport, deadline, onExchange } = this.#options;
    const { port } = request;
    const refusal = this.ownFault ?? this.#refusal(port);
    try {
      if (refusal) throw refusal;
      const reply = await transport(request, deadline);
      // Replies that arrive together get a turn each, or their plugins would take turns at the one parsed page.
      await nextTurn();
      this.#answering.add(port);
      onExchange?.({ request, reply }, true);
      return reply;
    } catch (failure) {
      if (!(failure instanceof NodeError)) {
        if (failure instanceof SpiderError) this.ownFault = failure;
        throw failure;
      }
      if (!this.#answering.has(port)) this.#givenUp.set(port, failure);
      if (failure.kind === "timeout") {
        // A host that has refused a connection is there, and only this port is filtered.
        if (this.#answering.size === 0 && !this.isClosed(this.#options.port)) this.#silent ??= failure;
        if (port === (this.#moved ?? this.#home).port) this.timedOut ??= failure;
      }
      onExchange?.({ request, failure }, !refusal);
      throw failure;
    }
  }
}
