/**
 * Keeps memory near what is in use. V8 sizes its heap by the machine and lets garbage pile up to several times the
 * live data, which a box beside a router cannot spare, and a script cannot set the heap's size once it runs.
 */
import { getHeapStatistics, setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";

const MiB = 1024 * 1024;

let collect: (() => void) | undefined;
let settled = footprint();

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
 * It is for whoever runs a long loop to call between its steps: of visits, and of dumps to merge.
 */
export function trimMemory(slack = 22): void {
  const now = footprint();
  settled = Math.min(settled, now);
  if (now - settled < Math.max(slack * MiB, settled / 5)) return;
  (collect ??= collector())();
  settled = footprint();
}
