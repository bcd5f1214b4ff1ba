/** A history as the place where a crawl's results go. */
import type { Sink } from "../../core/crawl/crawl.ts";
import { timeOf } from "../../core/merge/sightings.ts";
import type { MeshEvent } from "../past.ts";
import { History } from "./mod.ts";

/** Adds the finished crawl in one transaction. That the history can be written shows before the first visit. */
export function historySink(
  path: string,
  { signal, onAdded, onWait }: {
    signal?: AbortSignal;
    onWait?: () => void;
    onAdded?: (events: MeshEvent[]) => void;
  },
): Sink {
  return {
    start: async () => (await History.open(path, "create")).close(),
    async finish(dump) {
      const history = await History.open(path, "create", { onWait });
      try {
        await history.add((add) => add(dump, { crawled: true }), signal);
        onAdded?.(history.eventsSince(Date.parse(timeOf(dump))));
      } finally {
        history.close();
      }
    },
  };
}
