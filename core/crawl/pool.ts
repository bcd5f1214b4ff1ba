/** The bounded pool of visits. */
import PQueue from "p-queue";
import { ExhaustedError } from "../model/errors.ts";

export interface PoolOptions<T> {
  size: number;
  work: (item: T) => Promise<void>;
  /** Told of the new size when the pool has had to shrink. */
  onShrink?: (size: number) => void;
}

/**
 * Does `work` for every item, in order, at most `size` at once. An item that fails because this machine has run out
 * of something is done again in a smaller pool. Rejects with any other error, or when even one at a time is too many.
 */
export function runPool<T>(items: T[], { size, work, onShrink }: PoolOptions<T>): Promise<void> {
  const queue = new PQueue({ concurrency: size });
  return new Promise((resolve, reject) => {
    const enqueue = (item: T, priority = 0): void =>
      void queue.add(async () => {
        const alone = queue.concurrency === 1;
        try {
          await work(item);
        } catch (error) {
          if (alone || !(error instanceof ExhaustedError)) {
            queue.clear();
            return reject(error);
          }
          queue.concurrency = Math.max(1, Math.min(queue.concurrency, queue.pending - 1));
          onShrink?.(queue.concurrency);
          enqueue(item, 1);
        }
      }, { priority });
    for (const item of items) enqueue(item);
    queue.onIdle().then(resolve);
  });
}
