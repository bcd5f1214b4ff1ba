/** Reads the topology and the names for a round. Every wait has a deadline, and a source that only seems alive is a failure. */
import { type CrawlOptions, readSources } from "../../core/crawl/crawl.ts";
import { type Candidates, selectTargets } from "../../core/crawl/targets.ts";
import type { LoadedTopology } from "../../core/crawl/topology_source.ts";
import type { Target } from "../../core/crawl/visit.ts";
import { aliasesOf, namedBy } from "../../core/graph/tables.ts";
import { causeOf, SpiderError } from "../../core/model/errors.ts";
import { type Dump, HOUR, type Label, timestamp, type Topology } from "../../core/model/types.ts";
import { LONGEST_TIMER_MS } from "../../core/net/deadline.ts";
import { statOf } from "../../core/system/files.ts";

export interface LookoutOptions extends Omit<CrawlOptions, "now" | "names"> {
  every: number;
  /** Asked each round, since olsrd keeps rewriting its files. */
  readNames?: () => Promise<Record<string, Label>>;
  /** Whether a topology's file may have any age. */
  anyAge?: boolean;
}

/** A source gets a round's time, but at least this, and at most the time of a visit. */
const LEAST_READING_MS = 30_000;

/** A round waits this long for the names. Those that come later are the next round's. */
const NAMES_MS = 1500;

/** Settles as `work` does, or after so many milliseconds as `otherwise` does. */
async function within<T>(ms: number, work: Promise<T>, otherwise: () => T): Promise<T> {
  let timer: ReturnType<typeof setTimeout> | undefined;
  const late = new Promise((resolve) => timer = setTimeout(resolve, Math.min(ms, LONGEST_TIMER_MS))).then(
    otherwise,
  );
  try {
    return await Promise.race([work, late]);
  } finally {
    clearTimeout(timer);
  }
}

export class Lookout {
  readonly #options: LookoutOptions;
  /** In milliseconds, for each source. */
  readonly #patience: number;
  #names?: Promise<Record<string, Label>>;
  #chosen?: { key: string; targets: Target[] };

  constructor(options: LookoutOptions) {
    this.#options = options;
    this.#patience = Math.min(options.timeout * 1000, Math.max(options.every, LEAST_READING_MS));
  }

  /** The most milliseconds that `read` takes. */
  get limit(): number {
    return this.#patience * this.#options.sources.length + 2 * NAMES_MS;
  }

  async #readNames(): Promise<Record<string, Label> | undefined> {
    const { readNames, onWarning } = this.#options;
    // olsrd empties these files for a moment when it rewrites them, and the history keeps what they said before.
    this.#names ??= readNames?.().catch((error) => (onWarning?.(causeOf(error)), {}));
    const names = this.#names && await within(NAMES_MS, this.#names, () => undefined);
    if (names) this.#names = undefined;
    return names;
  }

  #assertRenewed(now: number): void {
    const { sources, every, anyAge } = this.#options;
    for (const source of anyAge ? [] : sources) {
      const stat = source.includes("://") ? undefined : statOf(source);
      if (!stat?.isFile() || now - stat.mtimeMs <= Math.max(HOUR, 3 * every)) continue;
      throw new SpiderError(
        `${source} has not been renewed since ${
          timestamp(stat.mtimeMs)
        }; with --skip blind it may have any age`,
      );
    }
  }

  /** Returns the round's topology and names as a dump. Rejects with a `SpiderError`. */
  async read(
    now: number,
    options: Pick<CrawlOptions, "network" | "askedBefore">,
  ): Promise<{ dump: Dump; loaded: LoadedTopology }> {
    const names = await this.#readNames();
    const patience = this.#patience;
    const limit = this.limit - NAMES_MS;
    const overdue = new AbortController();
    const signal = AbortSignal.any([overdue.signal, ...this.#options.signal ? [this.#options.signal] : []]);
    const reading = readSources({
      ...this.#options,
      ...options,
      names,
      signal,
      takesEmpty: true,
      timeout: patience / 1000,
      pipePatience: patience,
    });
    const { dump, loaded } = await within(limit, reading, () => {
      overdue.abort();
      throw new SpiderError(`the topology was not read within ${Math.round(limit / 1000)} s`);
    });
    if (!loaded?.topology) {
      throw new SpiderError("a list of addresses does not tell who is up; give a topology");
    }
    this.#assertRenewed(now);
    return { dump, loaded };
  }

  /** Takes the routers to visit from a topology. That is slow on a large mesh, and most rounds have those of the one before. */
  choose(candidates: Candidates): void {
    const { addresses, topology, ports = [] } = candidates;
    const key = [[...addresses].sort(), topology ? aliasesOf(topology).sort() : [], ...ports].join(" ");
    if (key === this.#chosen?.key) return;
    const { selection, onWarning } = this.#options;
    this.#chosen = { key, targets: selectTargets(candidates, { ...selection, onWarning }).targets };
  }

  /** Returns the routers to visit: those of the last topology that was chosen, or else those of a `stored` one; and `more`. */
  targets(stored: Topology | undefined, more: string[]): Target[] {
    if (!this.#chosen && stored) {
      this.choose({ addresses: namedBy(stored), topology: stored, hearsay: namedBy(stored) });
    }
    const chosen = this.#chosen?.targets ?? [];
    if (more.length === 0) return chosen;
    const known = new Set(chosen.map(({ address }) => address));
    const { limit, ...selection } = this.#options.selection ?? {};
    const { targets } = selectTargets(
      { addresses: more.filter((address) => !known.has(address)) },
      selection,
    );
    return [...chosen, ...targets].slice(0, limit || undefined);
  }
}
