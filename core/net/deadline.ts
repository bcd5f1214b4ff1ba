import { NodeError } from "../model/errors.ts";

/** A longer delay makes a timer fire at once. */
export const LONGEST_TIMER_MS = 2 ** 31 - 1;

/** The time allowed for all work on one node. It runs from construction until `end` is called. */
export class Deadline {
  readonly seconds: number;
  readonly #controller = new AbortController();
  #spentMs: number;
  /** Missing while the clock stands. */
  #since?: number;
  #excuses = 0;
  #timer?: ReturnType<typeof setTimeout>;

  /** `spent` seconds have gone to earlier visits. */
  constructor(seconds: number, spent = 0) {
    this.seconds = seconds;
    this.#spentMs = spent * 1000;
    this.#run();
  }

  /** Aborts with a `timeout` error as its reason. */
  get signal(): AbortSignal {
    return this.#controller.signal;
  }

  /** The seconds that were used up when the clock last stopped. */
  get spent(): number {
    return this.#spentMs / 1000;
  }

  #run(): void {
    this.#since = performance.now();
    const left = Math.max(0, this.seconds * 1000 - this.#spentMs);
    this.#timer = setTimeout(() => this.end(), Math.min(left, LONGEST_TIMER_MS));
  }

  #stop(): void {
    clearTimeout(this.#timer);
    if (this.#since !== undefined) this.#spentMs += performance.now() - this.#since;
    this.#since = undefined;
  }

  /** Stops the clock while `wait` lasts: time that we impose on ourselves is not the node's. */
  async excuse<T>(wait: Promise<T>): Promise<T> {
    this.#stop();
    this.#excuses++;
    try {
      return await wait;
    } finally {
      if (--this.#excuses === 0 && !this.signal.aborted) this.#run();
    }
  }

  /** Aborts whatever is still under way. */
  end(): void {
    this.#stop();
    if (!this.signal.aborted) {
      this.#controller.abort(new NodeError("timeout", `not done within ${this.seconds} s`));
    }
  }
}
