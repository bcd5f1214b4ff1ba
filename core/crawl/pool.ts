/** The bounded pool of visits. */
import { setMaxListeners } from "node:events";
import { setTimeout as sleep } from "node:timers/promises";
import { ExhaustedError } from "../model/errors.ts";
import type { Place } from "../net/transport.ts";

/** For each place, so many may wait aside. Each costs a descriptor, and the mesh a few packets. */
const ASIDE_PER_PLACE = 10;
/** How long those that wait aside get to free a descriptor. */
const RELIEF_MS = 1000;

export interface PoolPlace extends Place {
  /** Leaves the pool for `ms`, and then queues behind all others. Rejects when the pool is stopped. */
  comeBack(ms: number): Promise<void>;
}

export interface PoolOptions<T> {
  /** How many items are worked on at once; or the places of a pool that is running, to share them. */
  size: number | Places;
  /** It must end soon after its `signal` aborts. */
  work: (item: T, turn: { place: PoolPlace; signal: AbortSignal }) => Promise<void>;
  signal?: AbortSignal;
  /** Told when the pool has had to shrink. */
  onShrink?: () => void;
  /** Resolves after so many milliseconds, or rejects when the signal aborts. */
  wait?: (ms: number, signal: AbortSignal) => Promise<unknown>;
}

/** A free place goes to work that has begun, else to new work, else to work that starts again. */
type Queue = "begun" | "new" | "again";

/** Counts who has a place and who waits aside, and keeps the queue. */
export class Places {
  size: number;
  mostAside: number;
  held = 0;
  aside = 0;
  readonly #queues: Record<Queue, (() => void)[]> = { begun: [], new: [], again: [] };

  constructor(size: number) {
    this.size = size;
    this.mostAside = size * ASIDE_PER_PLACE;
  }

  tryTake(): boolean {
    if (this.held >= this.size) return false;
    this.held++;
    return true;
  }

  async take(queue: Queue): Promise<void> {
    if (!this.tryTake()) await new Promise<void>((admit) => this.#queues[queue].push(admit));
  }

  release(): void {
    const next = this.held <= this.size && Object.values(this.#queues).find(({ length }) => length)?.shift();
    if (next) next();
    else this.held--;
  }
}

/** One item's place, from its first turn to its last. */
class Turn implements PoolPlace {
  #state: "out" | "held" | "aside" = "out";
  readonly #places: Places;
  readonly #pause: (ms: number) => Promise<unknown>;

  constructor(places: Places, pause: (ms: number) => Promise<unknown>) {
    this.#places = places;
    this.#pause = pause;
  }

  get isHeld(): boolean {
    return this.#state === "held";
  }

  leave(): void {
    if (this.#state === "held") this.#places.release();
    if (this.#state === "aside") this.#places.aside--;
    this.#state = "out";
  }

  stepAside(): void {
    if (!this.isHeld || this.#places.aside >= this.#places.mostAside) return;
    this.leave();
    this.#places.aside++;
    this.#state = "aside";
  }

  tryTake(): boolean {
    if (this.isHeld) return true;
    this.leave();
    if (this.#places.tryTake()) this.#state = "held";
    return this.isHeld;
  }

  async take(queue: Queue = "begun"): Promise<void> {
    if (this.tryTake()) return;
    await this.#places.take(queue);
    this.#state = "held";
  }

  async comeBack(ms: number): Promise<void> {
    this.leave();
    if (ms > 0) await this.#pause(ms);
    await this.take("again");
  }
}

/**
 * Does `work` for every item, in order, at most `size` at once. An item that fails because this machine has run out
 * of something is done again in a smaller pool. Rejects with any other error, with the signal's reason, or when even
 * one at a time is too many; but only once all work has ended.
 */
export async function runPool<T>(items: T[], options: PoolOptions<T>): Promise<void> {
  const { size, work, onShrink, wait = (ms, signal) => sleep(ms, undefined, { signal }) } = options;
  options.signal?.throwIfAborted();
  const places = size instanceof Places ? size : new Places(size);
  const stop = new AbortController();
  const { signal } = stop;
  setMaxListeners(0, signal);

  async function run(item: T, place: Turn): Promise<void> {
    while (!signal.aborted) {
      const alone = places.size === 1 && places.aside === 0;
      try {
        return await work(item, { place, signal });
      } catch (error) {
        if (alone || !(error instanceof ExhaustedError)) throw error;
      }
      places.size = Math.max(1, Math.min(places.size, places.held - 1));
      place.leave();
      places.mostAside = Math.floor(places.aside / 2);
      onShrink?.();
      if (places.aside > 0) await wait(RELIEF_MS, signal);
      await place.take();
    }
  }

  const onAbort = (): void => stop.abort(options.signal?.reason);
  options.signal?.addEventListener("abort", onAbort);
  const running = new Set<Promise<unknown>>();
  const waiting = items.values();
  // The next item queues before this one can give its place away, but no more do: there may be many thousands.
  function queueNext(): void {
    const { done, value: item } = waiting.next();
    if (done || signal.aborted) return;
    const place = new Turn(places, (ms) => wait(ms, signal));
    const task = place.take("new").then(() => {
      queueNext();
      return run(item, place);
    }).catch((error) => stop.abort(error)).finally(() => {
      place.leave();
      running.delete(task);
    });
    running.add(task);
  }
  queueNext();
  while (running.size > 0) await Promise.all(running);
  options.signal?.removeEventListener("abort", onAbort);
  signal.throwIfAborted();
}
