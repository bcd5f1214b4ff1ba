/** What all visits know of their proxy, and by that, whether a failure is the proxy's or a router's. */
import type { Socket } from "node:net";
import { setTimeout as sleep } from "node:timers/promises";
import PQueue from "p-queue";
import { DeniedError, NodeError } from "../model/errors.ts";
import { DroppedError, type Greeting, openSocket, type Route } from "./connect.ts";
import type { Deadline } from "./deadline.ts";
import type { Endpoint } from "./dial.ts";
import { StalledError } from "./exchange.ts";
import {
  NoTunnelError,
  ping,
  type Proxy,
  proxyFailure,
  tunnel,
  UnexplainedError,
  wrongProtocol,
} from "./proxy.ts";
import { OLSR_PORTS } from "./session.ts";
import type { Reply, Request } from "./transport.ts";

/** Seconds. */
export interface ProxyTiming {
  /** An attempt that has had no answer for so long counts as silent. */
  silentAfter: number;
  /** How long the proxy may go on with a silent attempt, although we have closed our end. Linux takes 127 s. */
  heldFor: number;
  /** Between tries while the proxy is full. */
  pause: number;
}

interface Caller {
  /** Told when the proxy keeps us waiting. */
  warn?: (message: string) => void;
}

interface OpenOptions extends Caller {
  deadline: Deadline;
  /** Asks for a connection to the proxy itself, and for no tunnel. */
  forward: boolean;
  /** Given an attempt once it waits for the router, and no longer for the proxy. */
  onAsked: (opening: Promise<Socket>) => Promise<Socket>;
}

const TIMING: ProxyTiming = { silentAfter: 0.5, heldFor: 150, pause: 5 };
/** Fewer silent attempts than this use up no server's files. */
const CROWD = 32;
/** At a server's limit, a file can come free between a try and its check. But not so many times in a row. */
const CHECKS_AT_LIMIT = 4;

export class ProxyClient {
  readonly #route: Route & { proxy: Proxy };
  readonly #timing: ProxyTiming;
  /** By port, how the proxy has refused a tunnel. It is given plain requests for these ports. */
  readonly #refusals = new Map<number, NoTunnelError>();
  /** The attempts that the proxy has taken and not answered. */
  readonly #unanswered = new Set<{ since: number }>();
  /** One at a time, to spare the router whose open port they use. */
  readonly #checks = new PQueue({ concurrency: 1 });
  /** The web port that a tunnel last led to. */
  #lastOpen?: Endpoint;
  /** Whether the proxy has ever tried to reach a host for us. */
  #hasServed = false;
  /** Whether a check has ever found it without room. */
  #wasFull = false;

  constructor(route: Route & { proxy: Proxy }, timing = TIMING) {
    this.#route = route;
    this.#timing = timing;
  }

  /** How many of its files or threads the proxy may be spending on silent hosts. */
  #countSilent(): number {
    const now = performance.now();
    let count = 0;
    for (const attempt of this.#unanswered) {
      const seconds = (now - attempt.since) / 1000;
      if (seconds > this.#timing.heldFor) this.#unanswered.delete(attempt);
      else if (seconds >= this.#timing.silentAfter) count++;
    }
    return count;
  }

  #warnOfWait({ warn }: Caller): void {
    warn?.(
      `the proxy ${this.#route.proxy.name} takes no more connections, so the crawl waits up to ` +
        `${this.#timing.heldFor} s at a time; silent routers may have used up its files: raise its \`ulimit -n\``,
    );
  }

  /** A proxy without files leaves new connections in its queue. We stay in that for as long as files may come free. */
  #connect(
    to: Endpoint,
    options: Caller & { signal: AbortSignal; greet?: Greeting },
  ): Promise<Socket> {
    const isProxyBusy = (): boolean => {
      const isBusy = this.#countSilent() > 0;
      if (isBusy) this.#warnOfWait(options);
      return isBusy;
    };
    return openSocket(to, { ...this.#route, ...options, isProxyBusy });
  }

  /** Whether the proxy itself answers, rather than close the connection. Rejects if it is gone or silent. */
  async #ping(options: Caller & { signal: AbortSignal }): Promise<boolean> {
    const { proxy } = this.#route;
    let isUnderstood = false;
    const greet: Greeting = async (socket) => void (isUnderstood = await ping(socket, proxy));
    try {
      (await this.#connect(proxy, { ...options, greet })).destroy();
    } catch (error) {
      if (!(error instanceof DroppedError)) throw error;
    }
    return isUnderstood;
  }

  /** `onTaken` is called once the proxy is known to be trying the router. */
  async #tunnel(
    router: Endpoint,
    { onTaken, ...options }: Caller & { signal: AbortSignal; onTaken?: () => void },
  ): Promise<Socket> {
    const { proxy, connectTimeout } = this.#route;
    const attempt = { since: 0 };
    const greet: Greeting = (socket, { onProxyOk, signal }) =>
      new Promise((resolve, reject) => {
        const onOk = (): void => {
          if (attempt.since > 0 || signal.aborted) return;
          attempt.since = performance.now();
          this.#unanswered.add(attempt);
          onProxyOk();
          onTaken?.();
        };
        tunnel(socket, { proxy, ...router, onTaken: onOk }).then(resolve, reject);
        if (proxy.protocol !== "http") return;
        // An HTTP proxy says nothing until it is through. But if it answers a later connection, it has taken this one.
        sleep(Math.min(this.#timing.silentAfter, connectTimeout / 2) * 1000, undefined, { signal })
          .then(() => this.#ping({ ...options, signal }))
          .then(onOk, reject);
      });
    try {
      const socket = await this.#connect(router, { ...options, greet });
      this.#unanswered.delete(attempt);
      this.#hasServed = true;
      if (!OLSR_PORTS.includes(router.port)) this.#lastOpen = router;
      return socket;
    } catch (error) {
      const isSilent = error instanceof NodeError && error.kind === "timeout";
      if (!isSilent) this.#unanswered.delete(attempt);
      throw error;
    } finally {
      // It also forgets those that are over, which a watch of months would pile up.
      this.#countSilent();
    }
  }

  /** One try, whose wait for the proxy costs none of the node's time. */
  async #attempt(router: Endpoint, { deadline, forward, onAsked, warn }: OpenOptions): Promise<Socket> {
    const { signal } = deadline;
    if (forward) return deadline.excuse(this.#connect(router, { signal, warn }));
    let onTaken = (): void => {};
    const taken = new Promise<void>((resolve) => onTaken = resolve);
    const opening = this.#tunnel(router, { signal, warn, onTaken });
    await deadline.excuse(Promise.race([taken, opening]));
    return onAsked(opening);
  }

  /** Whether, among many silent hosts, the proxy fails without a word for a port that was open. */
  async #isFull(signal: AbortSignal): Promise<boolean> {
    if (!this.#lastOpen || this.#countSilent() < CROWD) return false;
    try {
      (await this.#tunnel(this.#lastOpen, { signal })).destroy();
      return false;
    } catch (error) {
      return error instanceof UnexplainedError;
    }
  }

  /** Another try, at the same moment as a check for room. After a check that finds none, the next has to wait. */
  #attemptAndCheck(
    router: Endpoint,
    options: OpenOptions,
  ): Promise<{ opening: Promise<Socket>; isFull: Promise<boolean> }> {
    const { signal } = options.deadline;
    return new Promise((begin) =>
      this.#checks.add(async () => {
        const opening = this.#attempt(router, options);
        const isFull = this.#isFull(signal);
        begin({ opening, isFull });
        if (!await isFull) return;
        this.#wasFull = true;
        this.#warnOfWait(options);
        await sleep(this.#timing.pause * 1000, undefined, { signal }).catch(() => {});
      })
    );
  }

  /** The proxy, if it must pass this request on because it opens no tunnel. */
  forwarderOf({ port, tls, bare }: Request): Proxy | undefined {
    return !tls && !bare && this.#refusals.has(port) ? this.#route.proxy : undefined;
  }

  /** A connection that leads to the router. Rejects as `openSocket` does. */
  async open(router: Endpoint, options: OpenOptions): Promise<Socket> {
    const { deadline } = options;
    try {
      return await this.#attempt(router, options);
    } catch (error) {
      if (!(error instanceof UnexplainedError) || this.#countSilent() < CROWD) throw error;
    }
    // When it is the SSH server that has no files left, every port looks closed.
    for (let checks = 0;;) {
      const { opening, isFull } = await deadline.excuse(this.#attemptAndCheck(router, options));
      try {
        return await opening;
      } catch (error) {
        if (!(error instanceof UnexplainedError)) throw error;
        checks = await deadline.excuse(isFull) ? 0 : checks + 1;
        if (checks >= (this.#wasFull ? CHECKS_AT_LIMIT : 1)) throw error;
      }
    }
  }

  /** Throws if the reply to a request that was passed on is the proxy's word, and not the router's. */
  assertPassedOn(reply: Reply, router: Endpoint): void {
    const refusal = this.#refusals.get(router.port);
    const failure = proxyFailure(reply, { ...router, proxy: this.#route.proxy, refusal });
    if (failure) throw failure;
    this.#hasServed = true;
  }

  /** Learns from a request's failure. Resolves with what to make of it: undefined to send the request again. */
  async judge(
    error: unknown,
    { request, deadline, warn }: Caller & { request: Request; deadline: Deadline },
  ): Promise<unknown> {
    if (error instanceof NoTunnelError && !request.tls && !request.bare) {
      this.#refusals.set(request.port, error);
      return undefined;
    }
    // A proxy that serves us otherwise has a rule against this host or port, which must not end a crawl.
    if (error instanceof DeniedError && this.#hasServed) return new NodeError("unreachable", error.message);
    // A proxy that dies or hangs looks just like these.
    if ([DroppedError, StalledError, UnexplainedError].some((kind) => error instanceof kind)) {
      const { proxy } = this.#route;
      const isUnderstood = await deadline.excuse(this.#ping({ signal: deadline.signal, warn }));
      // An HTTP proxy that opens tunnels need not know anything else.
      if (!isUnderstood && (proxy.protocol === "socks5" || this.forwarderOf(request))) {
        throw wrongProtocol(proxy);
      }
    }
    if (error instanceof NodeError && error.connecting) this.#hasServed = true;
    return error;
  }
}
