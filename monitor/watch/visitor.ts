/** The visits of `watch`. They go on beside the rounds, so that a slow router delays nothing, and share one pool. */
import type { CrawlOptions } from "../../core/crawl/crawl.ts";
import { Places } from "../../core/crawl/pool.ts";
import type { Target } from "../../core/crawl/visit.ts";
import { type Progress, visitTargets } from "../../core/crawl/visit_targets.ts";
import { publicOnly } from "../../core/model/public_only.ts";
import { type Dump, type NodeRecord, visitedAt } from "../../core/model/types.ts";
import type { Transports } from "../../core/net/transport.ts";
import type { Outcome, State } from "../incidents/state.ts";
import { rota } from "./rota.ts";

/** Follows the visits of the first round that has any. */
export interface FirstVisits {
  onProgress(progress: Progress): void;
  /** Without records when they were stopped. */
  onDone(records?: NodeRecord[]): void;
}

export interface VisitorOptions extends Omit<CrawlOptions, "now"> {
  /** Milliseconds between two rounds, and between two visits to one router. */
  every: number;
  visitEvery: number;
  firstVisits?: FirstVisits;
  onVisit(address: string, record: NodeRecord): void;
  /** Called when the visits of a round have ended, with what has kept this machine from making them, if anything. */
  onDone(failure?: unknown): void;
}

/** After so many failed visits in a row, a router that no topology vouches for is taken for dead. */
const FAILURES_TO_DOUBT = 3;

export class Visitor {
  readonly #options: VisitorOptions;
  readonly #choose: ReturnType<typeof rota>;
  readonly #running = new Set<Promise<void>>();
  readonly #pending = new Set<string>();
  readonly #returned = new Set<string>();
  /** How many visits in a row have failed, and when the first of them did. */
  readonly #failures = new Map<string, { count: number; since: number }>();
  #doubted = new Set<string>();
  #places?: Places;

  constructor(options: VisitorOptions) {
    this.#options = options;
    this.#choose = rota(options);
  }

  /** Resolves when no visit is under way. */
  get idle(): Promise<unknown> {
    return Promise.all(this.#running);
  }

  /** Returns since when a router's visits have kept failing, if they have. */
  failingSince(address: string): number | undefined {
    const { count = 0, since } = this.#failures.get(address) ?? {};
    return count >= FAILURES_TO_DOUBT ? since : undefined;
  }

  /** Notes who has returned. The routers of a blackout were never away. */
  follow({ presence }: Outcome, before: State): void {
    for (const [address, { state }] of presence) {
      if (state === "up" && before.presence.get(address)?.at(-1)?.state === "gone") {
        this.#returned.add(address);
      }
    }
  }

  /** Begins the visits that are due, and returns how many they are. A router without a path is asked only if it is `doubted`. */
  start(
    targets: Target[],
    { state, dump, now, network, doubted }: {
      state: State;
      dump: Dump;
      now: number;
      network: Transports;
      doubted: string[];
    },
  ): number {
    const { processes, onVisit, onDone, signal, publicOnly: isPublicOnly } = this.#options;
    for (const address of doubted) if (!this.#doubted.has(address)) this.#returned.add(address);
    this.#doubted = new Set(doubted);
    const isUp = (address: string): boolean => (state.presence.get(address)?.at(-1)?.state ?? "up") === "up";
    const candidates = targets
      .filter(({ address }) => !this.#pending.has(address) && (isUp(address) || this.#doubted.has(address)))
      .map((target) => {
        const record = this.#returned.has(target.address) ? undefined : dump.nodes.get(target.address);
        return {
          target,
          visited: record && visitedAt(record),
          failures: this.#failures.get(target.address)?.count,
        };
      });
    const due = this.#choose(candidates, now);
    if (due.length === 0) return 0;
    for (const { address } of due) this.#pending.add(address);
    const first = this.#places ? undefined : this.#options.firstVisits;
    // A pool that has had to shrink starts anew.
    if (this.#running.size === 0) this.#places = new Places(processes);
    const left = new Set(due.map(({ address }) => address));
    const run: Promise<void> = visitTargets(due, {
      ...this.#options,
      network,
      places: this.#places,
      onProgress: first?.onProgress,
      onResult: ({ target: { address }, record }) => {
        for (const set of [left, this.#pending, this.#returned]) set.delete(address);
        const { count = 0, since = now } = this.#failures.get(address) ?? {};
        if (record.status === "ok") this.#failures.delete(address);
        else this.#failures.set(address, { count: count + 1, since });
        onVisit(address, isPublicOnly ? publicOnly(record) : record);
      },
    }).then((results) => first?.onDone(results.map(({ record }) => record)), (error) => {
      first?.onDone();
      return signal?.aborted ? undefined : error;
    }).then((failure) => {
      for (const address of left) this.#pending.delete(address);
      this.#running.delete(run);
      onDone(failure);
    });
    this.#running.add(run);
    return due.length;
  }
}
