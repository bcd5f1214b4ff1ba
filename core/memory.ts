/**
 * Keeps memory near what is in use. V8 sizes its heap by the machine and lets garbage pile up to several times the
 * live data, which a box beside a router cannot spare, and a script cannot set the heap's size once it runs.
 */
import { getHeapStatistics, setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";

/** The growth that is worth a collection: this much, or half of what the last one left if that is more. */
const SLACK = 28 * 1024 * 1024;

let collect: (() => void) | undefined;
let settled: number | undefined;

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

/** Collects garbage if memory has grown enough since the last time. Call it between units of work. */
export function trimMemory(): void {
  const now = footprint();
  settled ??= now;
  if (now - settled < Math.max(SLACK, settled / 2)) return;
  (collect ??= collector())();
  settled = footprint();
}
