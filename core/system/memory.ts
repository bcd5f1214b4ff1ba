/**
 * Keeps memory near what is in use. V8 sizes its heap by the machine and lets garbage pile up to several times the
 * live data, which a box beside a router cannot spare, and a script cannot set the heap's size once it runs.
 */
import { getHeapStatistics, setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";

const MiB = 1024 * 1024;
const LOOK_MS = 5;

let collect: (() => void) | undefined;
let settled = Infinity;

function footprint(): number {
  const { total_heap_size: heap, external_memory: buffers } = getHeapStatistics();
  return heap + buffers;
}

function collector(): () => void {
  try {
    setFlagsFromString("--expose-gc");
    return runInNewContext("gc");
  } catch {
    // A runtime that does not offer it merely takes more memory.
    return () => {};
  }
}

/**
 * Collects garbage if memory has grown by `slack` MiB since the last time, and by a fifth.
 * Call it between the steps of a loop that never waits.
 */
export function trimMemory(slack = 22): void {
  const now = footprint();
  settled = Math.min(settled, now);
  if (now - settled < Math.max(slack * MiB, settled / 5)) return;
  (collect ??= collector())();
  settled = footprint();
}

/** Trims memory between all steps of `work`, so that none of them need think of it. */
export async function whileTrimmingMemory<T>(work: () => Promise<T>): Promise<T> {
  const timer = setInterval(() => trimMemory(), LOOK_MS);
  try {
    return await work();
  } finally {
    clearInterval(timer);
  }
}
