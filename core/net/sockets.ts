/** The real network: the rate limit, room for large replies, further tries, and the choice of TLS client. */
import { setTimeout as sleep } from "node:timers/promises";
import PQueue from "p-queue";
import { LIMITS } from "../model/limits.ts";
import { LONGEST_TIMER_MS } from "./deadline.ts";
import { DroppedError, exchange, HandshakeError } from "./exchange.ts";
import type { Transports } from "./transport.ts";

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

/** Resolves when `queue` has a place, and keeps that until `signal` aborts: a visit remembers its pages to its end. */
function holdPlace(queue: PQueue, signal: AbortSignal): Promise<void> {
  return new Promise((admit) =>
    queue.add(() => {
      admit();
      return signal.aborted ? undefined : new Promise((leave) => signal.addEventListener("abort", leave));
    })
  );
}

/** A network of real connections, one for each request. */
export function socketNetwork({ connectTimeout, retries, rate }: SocketOptions): Transports {
  const book = rate ? pacer(rate) : () => 0;
  const bulkVisits = new PQueue({ concurrency: LIMITS.bulkVisits });
  return (host) => {
    let admitted: Promise<void> | undefined;
    const legacyPorts = new Set<number>();
    return async (request, deadline) => {
      const { signal } = deadline;
      const admitBulk = (): Promise<void> => admitted ??= deadline.excuse(holdPlace(bulkVisits, signal));
      for (let triesLeft = retries;;) {
        const delay = book();
        if (delay > 0) await deadline.excuse(sleep(Math.min(delay, LONGEST_TIMER_MS)));
        const legacyTls = legacyPorts.has(request.port);
        try {
          return await exchange(request, { host, connectTimeout, legacyTls, signal, admitBulk });
        } catch (error) {
          if (error instanceof HandshakeError && !legacyTls) legacyPorts.add(request.port);
          else if (!(error instanceof DroppedError) || triesLeft-- <= 0) throw error;
        }
      }
    };
  };
}
