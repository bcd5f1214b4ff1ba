import { setImmediate } from "node:timers/promises";
import { trimMemory } from "../core/system/memory.ts";

/** A pause between the steps of long work. `watch` goes on with its round meanwhile, and garbage is collected. */
export function breathe({ slack }: { slack?: number } = {}): Promise<void> {
  trimMemory(slack);
  return setImmediate();
}
