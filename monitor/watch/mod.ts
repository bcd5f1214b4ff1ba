/** Watching a mesh: round after round, read its topology, visit those whose turn it is, store, and tell. */
import { setTimeout as sleep } from "node:timers/promises";
import { type CrawlOptions, planCrawl } from "../../core/crawl/crawl.ts";
import { visitTargets } from "../../core/crawl/visit_targets.ts";
import { linkPeers } from "../../core/graph/peer_links.ts";
import { mergeRecords } from "../../core/merge/records.ts";
import { meshOf } from "../../core/mesh/build.ts";
import { causeOf, SpiderError } from "../../core/model/errors.ts";
import { publicOnly } from "../../core/model/public_only.ts";
import { type Dump, type Label, type NodeRecord, timestamp, visitedAt } from "../../core/model/types.ts";
import { LONGEST_TIMER_MS } from "../../core/net/deadline.ts";
import { reusingReplies } from "../../core/net/reuse.ts";
import { trimMemory } from "../../core/system/memory.ts";
import { NoLinksError } from "../../core/topology/read.ts";
import { History } from "../history/mod.ts";
import type { Alert, MeshWithPast } from "../past.ts";
import { alertsOf, enter, type Ledger, type Situation, tidy } from "./alerts.ts";
import { rota } from "./rota.ts";

export interface Health {
  /** When the last round ended. */
  lastRound?: string;
  /** Why each part failed at its last try. */
  failures: { topology?: string; history?: string; webhook?: string };
}

export interface Clock {
  now(): number;
  /** Resolves after that many milliseconds, or rejects when the signal aborts. */
  sleep(ms: number, signal?: AbortSignal): Promise<unknown>;
}

export interface WatchOptions extends Omit<CrawlOptions, "sinks" | "resume" | "now" | "names"> {
  history: History;
  /** Milliseconds between two readings of the topology, and between two visits to one router. */
  every: number;
  visitEvery: number;
  /** Asked each round, since olsrd keeps rewriting its files. */
  readNames?: () => Promise<Record<string, Label>>;
  /** Who is told. The history keeps for each audience what it has been told already. */
  audience?: string;
  /** Delivers a round's alerts. If it rejects, they are given again after the next round. */
  notify?: (alerts: Alert[], mesh: MeshWithPast) => Promise<void>;
  /** Given the mesh whenever there is a newer one. */
  onMesh?: (mesh: MeshWithPast) => void;
  /** Called after each round, with how many routers it visited. */
  onRound?: (health: Health, visits: number) => void;
  clock?: Clock;
}

const SYSTEM_CLOCK: Clock = {
  now: () => Date.now(),
  sleep: (ms, signal) => sleep(Math.min(ms, LONGEST_TIMER_MS), undefined, { signal }),
};

/** Even after a late round, so that another writer gets its turn. */
const LEAST_PAUSE = 250;

const THIN_EVERY = 3_600_000;

/** A crawl that lies further in the future was timed by a wrong clock, and must not hide the present. */
const CLOCK_SLACK = 60_000;

function hasNoLinks(error: unknown): boolean {
  return error instanceof NoLinksError || error instanceof Error && hasNoLinks(error.cause);
}

class Watcher {
  readonly #options: WatchOptions;
  readonly #clock: Clock;
  readonly #choose: ReturnType<typeof rota>;
  readonly #failures: Health["failures"] = {};
  /** Visits that the history has not taken yet. A full disk must not make us ask the routers again and again. */
  readonly #unsaved = new Map<string, NodeRecord>();
  #state: { nodes: Dump["nodes"]; mesh?: MeshWithPast } = { nodes: new Map() };
  /** The ledger, for as long as the history has not taken it. */
  #unsavedLedger?: Ledger;
  readonly #started: number;
  #thinned = -Infinity;

  constructor(options: WatchOptions) {
    this.#options = options;
    this.#clock = options.clock ?? SYSTEM_CLOCK;
    this.#choose = rota(options);
    this.#started = this.#clock.now();
    this.#load();
  }

  /** Takes the history's state, which others may have written to as well. */
  #load(): MeshWithPast | undefined {
    const { history, onMesh } = this.#options;
    const at = this.#clock.now() + CLOCK_SLACK;
    const dump = history.dump(at);
    if (!dump.time) return undefined;
    const mesh = history.mesh(at, dump);
    this.#state = { nodes: dump.nodes, mesh };
    onMesh?.(mesh);
    return mesh;
  }

  /** Runs a part of a round. Its failure is noted, and ends no more than that part. */
  async #attempt<T>(part: keyof Health["failures"], work: () => Promise<T>): Promise<T | undefined> {
    trimMemory();
    try {
      const result = await work();
      delete this.#failures[part];
      return result;
    } catch (error) {
      if (!this.#options.signal?.aborted) this.#failures[part] = causeOf(error);
    }
  }

  /** Undefined for a router that has just come or returned. */
  #lastVisit(address: string): number | undefined {
    const { nodes, mesh } = this.#state;
    const record = this.#unsaved.get(address) ?? nodes.get(address);
    const visited = record && visitedAt(record);
    if (this.#unsaved.has(address) || mesh?.byAddress.get(address)?.state !== "gone") return visited;
    // A router that returns during a blackout stays gone until that is over.
    return (visited ?? 0) >= (mesh.past?.blackoutSince ?? Infinity) ? visited : undefined;
  }

  /** Returns the round's dump, with as many of its visits as were done, or undefined when there is no topology. */
  async #crawl(): Promise<{ dump: Dump; visits: number } | undefined> {
    const { readNames, publicOnly: isPublicOnly, onMesh } = this.#options;
    const options = { ...this.#options, now: () => new Date(this.#clock.now()) };
    let round: { dump: Dump; visits: number } | undefined;
    await this.#attempt("topology", async () => {
      const network = reusingReplies(options.network);
      const { dump, targets } = await planCrawl({
        ...options,
        names: await readNames?.(),
        network: network.first,
      }).catch((error) => {
        // That is what olsrd shows when our own link is down, so it is also stored, as a blackout.
        if (hasNoLinks(error) && this.#state.mesh) {
          const topology = { links: [], aliases: {}, networks: [] };
          round = { dump: { time: timestamp(this.#clock.now()), topology, nodes: this.#unsaved }, visits: 0 };
        }
        throw error;
      });
      if (!dump.topology) {
        throw new SpiderError("a list of addresses does not tell who is up; give a topology");
      }
      const started = round = { dump: { ...dump, nodes: this.#unsaved }, visits: 0 };
      // The first visits take minutes, and the links are known already.
      if (!this.#state.mesh) onMesh?.(meshOf(dump));
      const due = this.#choose(
        targets.map((target) => ({ target, visited: this.#lastVisit(target.address) })),
        this.#clock.now(),
      );
      await visitTargets(due, {
        ...options,
        network: network.again,
        onResult: ({ target: { address }, record }) => {
          const timed = { ...isPublicOnly ? publicOnly(record) : record, time: timestamp(this.#clock.now()) };
          this.#unsaved.set(address, mergeRecords(this.#unsaved.get(address), timed));
          started.visits++;
        },
      });
    });
    return round;
  }

  async #store(dump: Dump): Promise<void> {
    const { history, signal } = this.#options;
    linkPeers(dump);
    await history.add((add) => add(dump, { crawled: true }), signal);
    this.#unsaved.clear();
  }

  async #tell(): Promise<void> {
    const { history, audience = "", every, notify, signal } = this.#options;
    await history.updateLedger(audience, async (stored) => {
      const mesh = this.#load();
      if (!mesh?.past) return stored;
      const ledger = this.#unsavedLedger ??= stored;
      const situation: Situation = { mesh, ledger, every, standings: history.standings(mesh.past.time) };
      tidy(situation, this.#started);
      const alerts = alertsOf(situation);
      // With nothing left to tell, a webhook's failure is no longer ours.
      await this.#attempt("webhook", async () => {
        if (alerts.length > 0) await notify?.(alerts, mesh);
        for (const alert of alerts) enter(alert, situation);
      });
      return ledger;
    }, signal);
    this.#unsavedLedger = undefined;
  }

  async #thin(): Promise<void> {
    const now = this.#clock.now();
    if (Math.abs(now - this.#thinned) < THIN_EVERY) return;
    await this.#options.history.thin(this.#thinned = now, this.#options.signal);
  }

  async round(): Promise<void> {
    const { signal, onRound } = this.#options;
    const round = await this.#crawl();
    await this.#attempt("history", async () => {
      if (round) await this.#store(round.dump);
      trimMemory();
      if (!signal?.aborted) await this.#tell();
      if (!signal?.aborted) await this.#thin();
    });
    if (signal?.aborted) return;
    onRound?.(
      { lastRound: timestamp(this.#clock.now()), failures: { ...this.#failures } },
      round?.visits ?? 0,
    );
  }
}

/**
 * Runs rounds until the signal aborts, and resolves once the visits of the last are stored. Rounds never overlap:
 * one that takes too long makes the next late. Rejects with a `SpiderError` only when the history cannot be read at the start.
 */
export async function watch(options: WatchOptions): Promise<void> {
  const { every, signal, clock = SYSTEM_CLOCK } = options;
  const watcher = new Watcher(options);
  while (!signal?.aborted) {
    const start = clock.now();
    await watcher.round();
    trimMemory();
    // A clock that is set back must not stop the rounds.
    await clock.sleep(Math.min(every, Math.max(LEAST_PAUSE, start + every - clock.now())), signal).catch(
      () => {},
    );
  }
}
