/** The visits of `watch`. They go on beside the rounds, so that a slow router delays nothing, and share one pool. */
import type { CrawlOptions } from "../../core/crawl/crawl.ts";
import { Places } from "../../core/crawl/pool.ts";
import type { Target } from "../../core/crawl/visit.ts";
import { visitTargets } from "../../core/crawl/visit_targets.ts";
import { publicOnly } from "../../core/model/public_only.ts";
import { type Dump, type NodeRecord, visitedAt } from "../../core/model/types.ts";
import type { Transports } from "../../core/net/transport.ts";
import type { Outcome, State } from "../incidents/state.ts";
import { rota } from "./rota.ts";

export interface VisitorOptions extends Omit<CrawlOptions, "now"> {
  /** Milliseconds between two rounds, and between two visits to one router. */
  every: number;
  visitEvery: number;
  onVisit(address: string, record: NodeRecord): void;
  /** Called when the visits of a round have ended, with what has kept this machine from making them, if anything. */
  onDone(failure?: unknown): void;
}

export class Visitor {
  readonly #options: VisitorOptions;
  readonly #choose: ReturnType<typeof rota>;
  readonly #running = new Set<Promise<void>>();
  readonly #pending = new Set<string>();
  readonly #returned = new Set<string>();
  readonly #failures = new Map<string, number>();
  #places?: Places;

  constructor(options: VisitorOptions) {
    this.#options = options;
    this.#choose = rota(options);
  }

  /** Resolves when no visit is under way. */
  get idle(): Promise<unknown> {
    return Promise.all(this.#running);
  }

  /** Notes who has returned. The routers of a blackout were never away. */
  follow({ presence }: Outcome, before: State): void {
    for (const [address, { state }] of presence) {
      if (state === "up" && before.presence.get(address)?.at(-1)?.state === "gone") {
        this.#returned.add(address);
      }
    }
  }

  /** Begins the visits that are due, and returns how many they are. A router without a path is not asked. */
  start(
    targets: Target[],
    { state, dump, now, network }: { state: State; dump: Dump; now: number; network: Transports },
  ): number {
    const { processes, onVisit, onDone, signal, publicOnly: isPublicOnly } = this.#options;
    const candidates = targets
      .filter(({ address }) =>
        !this.#pending.has(address) && (state.presence.get(address)?.at(-1)?.state ?? "up") === "up"
      )
      .map((target) => {
        const record = this.#returned.has(target.address) ? undefined : dump.nodes.get(target.address);
        return { target, visited: record && visitedAt(record), failures: this.#failures.get(target.address) };
      });
    const due = this.#choose(candidates, now);
    if (due.length === 0) return 0;
    for (const { address } of due) this.#pending.add(address);
    // A pool that has had to shrink starts anew.
    if (this.#running.size === 0) this.#places = new Places(processes);
    const left = new Set(due.map(({ address }) => address));
    const run: Promise<void> = visitTargets(due, {
      ...this.#options,
      network,
      places: this.#places,
      onResult: ({ target: { address }, record }) => {
        for (const set of [left, this.#pending, this.#returned]) set.delete(address);
        this.#failures.set(address, record.status === "ok" ? 0 : (this.#failures.get(address) ?? 0) + 1);
        onVisit(address, isPublicOnly ? publicOnly(record) : record);
      },
    }).then(() => undefined, (error) => signal?.aborted ? undefined : error).then((failure) => {
      for (const address of left) this.#pending.delete(address);
      this.#running.delete(run);
      onDone(failure);
    });
    this.#running.add(run);
    return due.length;
  }
}
