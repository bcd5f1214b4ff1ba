/** Keeps the replies of one round. Each is made when it is first asked for, and then never again. */
import { setImmediate } from "node:timers/promises";
import { type Content, prepare, type Reply } from "./reply.ts";

let queue: Promise<unknown> = Promise.resolve();

/** Runs one job at a time, with a pause before each, so that a crowd of readers holds up no timer or visit. */
function inTurn<T>(job: () => T | Promise<T>): Promise<T> {
  const result = queue.then(() => setImmediate()).then(job);
  queue = result.then(() => {}, () => {});
  return result;
}

export class Store {
  readonly #replies = new Map<string, Promise<Reply>>();
  readonly #capacity: number;

  /** Beyond `capacity` replies, the oldest is dropped. */
  constructor(capacity = Infinity) {
    this.#capacity = capacity;
  }

  /** Returns the reply kept under `key`, or else the one that `make` gives. A failure is kept too. */
  get(key: string, make: () => Content | Promise<Content>): Promise<Reply> {
    const reply = this.#replies.get(key) ?? inTurn(make).then(prepare);
    this.#replies.set(key, reply);
    if (this.#replies.size > this.#capacity) this.#replies.delete(this.#replies.keys().next().value ?? key);
    return reply;
  }
}
