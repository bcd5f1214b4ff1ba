/** How far the first visits of `watch` are, for the page and for the reply that stands in for it. */
import type { Progress } from "./data/types.ts";

/** Returns the progress as a sentence. */
export function describeProgress({ total, done, failed }: Progress): string {
  return `First visits: ${done} of ${total} done${failed > 0 ? `, and ${failed} of those failed` : ""}.`;
}
