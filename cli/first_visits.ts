/** What the operator sees while `watch` visits every router for the first time. */
import type { Progress } from "../core/crawl/visit_targets.ts";
import { plural } from "../core/text/format.ts";
import type { FirstVisits } from "../monitor/watch/visitor.ts";
import { formatDuration, startBar, summaryLines } from "./progress.ts";

/** A log gets a line this often, in milliseconds. */
const LOG_EVERY = 15_000;

/** Shows the progress on the terminal or in the log, and on the `site`, and ends with a summary. */
export function showFirstVisits(
  { log, site }: { log(message: string): void; site: { setProgress(progress?: Progress): void } },
): FirstVisits {
  let [latest, start] = [undefined as Progress | undefined, 0];
  let stop: (() => void) | undefined;
  const startLines = (): () => void => {
    const timer = setInterval(
      () => log(`${latest!.done} of ${latest!.total} visited, ${latest!.failed} failed`),
      LOG_EVERY,
    );
    return () => clearInterval(timer);
  };
  return {
    onProgress(progress) {
      site.setProgress(latest = progress);
      if (stop) return;
      log(`visiting ${plural(progress.total, "router")} for the first time`);
      start = performance.now();
      stop = startBar(() => latest!) ?? startLines();
    },
    onDone(records) {
      stop?.();
      site.setProgress(undefined);
      if (!records) return;
      const [count, ...details] = summaryLines(records);
      for (
        const line of [`${count}, after ${formatDuration((performance.now() - start) / 1000)}`, ...details]
      ) log(line);
    },
  };
}
