/** The real network: the rate limit, further tries, and the choice of TLS client. */
import { setTimeout as sleep } from "node:timers/promises";
import { LONGEST_TIMER_MS } from "./deadline.ts";
import { DroppedError, exchange, HandshakeError } from "./exchange.ts";
import type { Network } from "./transport.ts";

export interface SocketOptions {
  connectTimeout: number;
  /** Further tries after a reset or an empty reply. */
  retries: number;
  /** Connections a second, over all hosts; no limit when missing. */
  rate?: number;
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

/** A network of real connections, one for each request. */
export function socketNetwork({ connectTimeout, retries, rate }: SocketOptions): Network {
  const book = rate ? pacer(rate) : () => 0;
  return (host) => {
    const legacyPorts = new Set<number>();
    return async (request, deadline) => {
      for (let triesLeft = retries;;) {
        const delay = book();
        if (delay > 0) await deadline.excuse(sleep(Math.min(delay, LONGEST_TIMER_MS)));
        const legacyTls = legacyPorts.has(request.port);
        try {
          return await exchange(request, { host, connectTimeout, legacyTls, signal: deadline.signal });
        } catch (error) {
          if (error instanceof HandshakeError && !legacyTls) legacyPorts.add(request.port);
          else if (!(error instanceof DroppedError) || triesLeft-- <= 0) throw error;
        }
      }
    };
  };
}
