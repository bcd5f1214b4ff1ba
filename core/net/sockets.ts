/** The real network: the rate limit, room for large replies, further tries, and the choice of TLS client. */
import type { Socket } from "node:net";
import { setTimeout as sleep } from "node:timers/promises";
import PQueue from "p-queue";
import { LIMITS } from "../model/limits.ts";
import { DroppedError, openSocket, type Route } from "./connect.ts";
import { type Deadline, LONGEST_TIMER_MS } from "./deadline.ts";
import { exchange, HandshakeError, type Patience, StalledError } from "./exchange.ts";
import { ProxyClient, type ProxyTiming } from "./proxy_client.ts";
import type { Place, Reply, Request, Transport, Transports } from "./transport.ts";

export interface SocketOptions extends Route {
  /** Further tries after a reset, an empty reply, a stalled one or status 408. */
  retries: number;
  /** Connections a second, over all hosts; no limit when missing. */
  rate?: number;
  /** Seconds of silence on connecting after which a host gives up its place. */
  stepAsideAfter?: number;
  patience?: typeof patience;
  proxyTiming?: ProxyTiming;
}

/** Just long enough for the answer to TCP's first repeat, which is sent after a second. */
const STEP_ASIDE_SECONDS = 1.2;

/**
 * How long a connection may stay silent, given the seconds for the whole node. A lost packet can stall TCP for
 * minutes, where a new connection is quick. But a weak router's scripts are slow too, so the last try waits longer.
 */
export function patience(seconds: number, { isLast }: { isLast: boolean }): Patience {
  const long = Math.max(60, seconds / 3);
  if (isLast) return { first: long, next: long };
  return { first: Math.max(5, Math.min(long, seconds) / 2), next: Math.max(2, Math.min(15, seconds / 3)) };
}

/** Spaces requests evenly: each call books the next free moment, and returns how many milliseconds away it is. */
export function pacer(rate: number, now: () => number = () => performance.now()): () => number {
  let free = -Infinity;
  return () => {
    const time = now();
    const start = Math.max(time, free);
    free = start + 1000 / rate;
    return start - time;
  };
}

/** Resolves when `queue` has room, and keeps that until `signal` aborts: a visit remembers its pages to its end. */
function holdRoom(queue: PQueue, signal: AbortSignal): Promise<void> {
  return new Promise((admit) =>
    queue.add(() => {
      admit();
      return signal.aborted ? undefined : new Promise((leave) => signal.addEventListener("abort", leave));
    })
  );
}

/** What all visits share. */
interface Shared extends SocketOptions {
  book: () => number;
  bulkVisits: PQueue;
  client?: ProxyClient;
}

function transportTo(
  host: string,
  { place, warn, ...shared }: Shared & { place?: Place; warn?: (message: string) => void },
): Transport {
  const { client, retries, book, bulkVisits, stepAsideAfter = STEP_ASIDE_SECONDS } = shared;
  const legacyPorts = new Set<number>();
  let admitted: Promise<void> | undefined;
  let hasConnected = false;

  /** A host that has not been heard of waits aside. */
  function waitAside(opening: Promise<Socket>): Promise<Socket> {
    const seconds = place?.isDoubtful ? 0 : stepAsideAfter;
    const timer = hasConnected ? undefined : setTimeout(() => place?.stepAside(), seconds * 1000);
    return opening.finally(() => clearTimeout(timer));
  }

  /** If a host answers when no place is free, it must connect again. */
  async function connect(
    port: number,
    { deadline, forward }: { deadline: Deadline; forward: boolean },
  ): Promise<Socket> {
    const { signal } = deadline;
    for (;;) {
      if (place && !place.tryTake()) await deadline.excuse(place.take());
      const delay = Math.min(book(), LONGEST_TIMER_MS);
      if (delay > 0) await deadline.excuse(sleep(delay, undefined, { signal }).catch(() => {}));
      const opening = client
        ? client.open({ host, port }, { deadline, forward, onAsked: waitAside, warn })
        : waitAside(openSocket({ host, port }, { ...shared, signal }));
      const socket = await opening;
      hasConnected = true;
      if (!place || place.tryTake()) return socket;
      socket.destroy();
    }
  }

  async function send(
    request: Request,
    { deadline, isLast }: { deadline: Deadline; isLast: boolean },
  ): Promise<Reply> {
    const { port } = request;
    const { signal } = deadline;
    const forwarder = client?.forwarderOf(request);
    const reply = await exchange(request, {
      socket: await connect(port, { deadline, forward: forwarder !== undefined }),
      host,
      forwarder,
      legacyTls: legacyPorts.has(port),
      patience: (shared.patience ?? patience)(deadline.seconds, { isLast }),
      signal,
      admitBulk: () => admitted ??= deadline.excuse(holdRoom(bulkVisits, signal)),
    });
    if (forwarder) client?.assertPassedOn(reply, { host, port });
    return reply;
  }

  return async (request, deadline): Promise<Reply> => {
    const { port } = request;
    for (let triesLeft = retries;;) {
      try {
        const reply = await send(request, { deadline, isLast: triesLeft === 0 });
        // olsrd waits 20 ms for a request, so one lost packet makes it late.
        if (reply.status !== 408 || triesLeft-- === 0) return reply;
      } catch (thrown) {
        const error = client ? await client.judge(thrown, { request, deadline, warn }) : thrown;
        if (error === undefined) continue;
        if (error instanceof HandshakeError && !legacyPorts.has(port)) legacyPorts.add(port);
        else if (!(error instanceof DroppedError || error instanceof StalledError) || triesLeft-- === 0) {
          throw error;
        }
      }
    }
  };
}

/** A network of real connections, one for each request. */
export function socketNetwork(options: SocketOptions): Transports {
  const { proxy, proxyTiming } = options;
  const shared: Shared = {
    ...options,
    book: options.rate ? pacer(options.rate) : () => 0,
    bulkVisits: new PQueue({ concurrency: LIMITS.bulkVisits }),
    client: proxy && new ProxyClient({ ...options, proxy }, proxyTiming),
  };
  return (host, place, warn) => transportTo(host, { ...shared, place, warn });
}
