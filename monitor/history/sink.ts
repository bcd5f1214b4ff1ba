/** A history as the place where a crawl's results go. */
import type { CrawlOptions, Sink } from "../../core/crawl/crawl.ts";
import { timeOf } from "../../core/merge/sightings.ts";
import { withContext } from "../../core/model/errors.ts";
import { statOf } from "../../core/system/files.ts";
import type { MeshEvent } from "../past.ts";
import { History } from "./mod.ts";

export interface SinkOptions {
  /** Whether to take a topology of another mesh. */
  force?: boolean;
  signal?: AbortSignal;
  onWait?: () => void;
  onAdded?: (events: MeshEvent[]) => void;
}

/**
 * Returns the options that make a crawl go into a history. The finished crawl is added in one transaction. That the
 * history can be written, and is of this mesh, shows before the first visit.
 */
export async function intoHistory(
  path: string,
  { sources, force, signal, onAdded, onWait }: SinkOptions & { sources: string[] },
): Promise<Pick<CrawlOptions, "askedBefore" | "silences" | "earlier" | "onTopology"> & { sink: Sink }> {
  const using = <T>(work: (history: History) => T | Promise<T>): Promise<T> =>
    History.using(path, { access: "create", onWait }, work);
  const before = statOf(path)?.size
    ? await using((history) => ({
      asked: sources.map((source) => history.askedBefore(source)),
      silences: history.silences(),
    }))
    : undefined;
  let askedBySource = new Map<string, string[]>();
  return {
    askedBefore: (source) => before?.asked[sources.indexOf(source)],
    silences: before?.silences,
    earlier: () => using((history) => history.dump()),
    onTopology: (loaded) => void (askedBySource = loaded.askedBySource),
    sink: {
      start: (dump) =>
        using((history) =>
          withContext("the crawl is refused", () => history.assertSameMesh(dump, { crawled: true, force }))
        ),
      finish: (dump) =>
        using(async (history) => {
          await history.add((add) => add(dump, { crawled: true, force: true, askedBySource }), signal);
          onAdded?.(history.eventsSince(Date.parse(timeOf(dump))));
        }),
    },
  };
}
