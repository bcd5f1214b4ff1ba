/**
 * Keeps memory near what is in use. V8 sizes its heap by the machine and lets garbage pile up to several times the
 * live data, which a box beside a router cannot spare, and a script cannot set the heap's size once it runs.
 */
import { setTimeout } from "node:timers";
import { setImmediate } from "node:timers/promises";
import { getHeapStatistics, setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";
import { once } from "../model/values.ts";

const MiB = 1024 * 1024;

function collector(): () => void {
  try {
    setFlagsFromString("--expose-gc");
    return runInNewContext("gc");
  } catch {
    // A runtime that does not offer it merely takes more memory.
    return () => {};
  }
}

/** Garbage is collected when memory has grown by this much since the last time, and by a fifth. */
const SLACK = 26 * MiB;

/** How often that is looked at, in milliseconds: while memory is being taken, and at rest. */
const [BUSY_MS, IDLE_MS] = [10, 1000];

/** Returns how many bytes are in use. Undefined until `keepMemoryLow` is called. */
let collectIfDue: (() => number) | undefined;

/** Collects garbage from now on, between the steps of whatever the process does. It keeps no process alive. */
export function keepMemoryLow(): void {
  let [settled, used, pause] = [Infinity, 0, BUSY_MS];
  const collect = once(collector);
  const look = collectIfDue = (): number => {
    const { total_heap_size: heap, used_heap_size: inUse, external_memory: buffers } = getHeapStatistics();
    settled = Math.min(settled, heap + buffers);
    if (heap + buffers - settled < Math.max(SLACK, settled / 5)) return inUse + buffers;
    collect()();
    settled = Infinity;
    return look();
  };
  const tick = (): void => {
    const now = look();
    pause = Math.abs(now - used) > MiB / 16 ? BUSY_MS : Math.min(IDLE_MS, 2 * pause);
    used = now;
    setTimeout(tick, pause).unref();
  };
  tick();
}

/** Lets other work have a turn. No timer fires between the steps that are ready together, so memory is looked at too. */
export async function nextTurn(): Promise<void> {
  await setImmediate();
  collectIfDue?.();
}
