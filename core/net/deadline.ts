import { NodeError } from "../model/errors.ts";

/** A longer delay makes a timer fire at once. */
export const LONGEST_TIMER_MS = 2 ** 31 - 1;

/** The time allowed for all work on one node. It runs from construction until `end` is called. */
export class Deadline {
  readonly #controller = new AbortController();
  readonly #seconds: number;
  #leftMs: number;
  #since = 0;
  #timer?: ReturnType<typeof setTimeout>;

  constructor(seconds: number) {
    this.#seconds = seconds;
    this.#leftMs = Math.min(seconds * 1000, LONGEST_TIMER_MS);
    this.#run();
  }

  /** Aborts with a `timeout` error as its reason. */
  get signal(): AbortSignal {
    return this.#controller.signal;
  }

  #run(): void {
    this.#since = performance.now();
    this.#timer = setTimeout(() => this.end(), this.#leftMs);
  }

  /** Stops the clock while `wait` lasts: time that we impose on ourselves is not the node's. */
  async excuse(wait: Promise<unknown>): Promise<void> {
    clearTimeout(this.#timer);
    this.#leftMs = Math.max(0, this.#leftMs - (performance.now() - this.#since));
    await wait;
    if (!this.signal.aborted) this.#run();
  }

  /** Aborts whatever is still under way. */
  end(): void {
    clearTimeout(this.#timer);
    if (!this.signal.aborted) {
      this.#controller.abort(new NodeError("timeout", `not done within ${this.#seconds} s`));
    }
  }
}
