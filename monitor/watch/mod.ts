/** Watching a mesh: round after round, read its topology, judge and store it, tell what is due, and start the visits. */
import { setTimeout as sleep } from "node:timers/promises";
import { causeOf, SpiderError, withContext } from "../../core/model/errors.ts";
import { DAY, HOUR, type NodeRecord, timestamp } from "../../core/model/types.ts";
import { LONGEST_TIMER_MS } from "../../core/net/deadline.ts";
import { reusingReplies } from "../../core/net/reuse.ts";
import type { Transports } from "../../core/net/transport.ts";
import { type Alert, headsOf, type Situation } from "../alerts.ts";
import { isLocked } from "../history/database.ts";
import type { History } from "../history/mod.ts";
import { CLOCK_SLACK, toSeconds } from "../history/schema.ts";
import { byStart, type Incident } from "../incidents/incident.ts";
import type { MeshWithPast } from "../past.ts";
import { Alerter, type Audience } from "./alerter.ts";
import { Follower } from "./follower.ts";
import { Lookout, type LookoutOptions } from "./lookout.ts";
import { Owners, type OwnersOptions } from "./owners.ts";
import { PATIENCE_MS, Tracker } from "./tracker.ts";
import { type FirstVisits, Visitor } from "./visitor.ts";

export interface Health {
  /** When the last round ended. */
  lastRound?: string;
  /** Why each part failed at its last try. */
  failures: { topology?: string; history?: string; visits?: string; webhook?: string };
}

export interface WatchOptions extends Omit<LookoutOptions, "sinks" | "resume"> {
  history: History;
  /** Milliseconds between two visits to one router, and before an incident is told. */
  visitEvery: number;
  alertAfter: number;
  /** Whether to take a topology of another mesh. */
  force?: boolean;
  audiences?: Audience[];
  owners?: OwnersOptions;
  firstVisits?: FirstVisits;
  /** Awaited at the start of each round, which is given its time. */
  beforeRound?: (now: number) => Promise<void>;
  /** Returns whether the operator lives with what an alert would tell. */
  isAccepted?: (alert: Alert, mesh: MeshWithPast) => boolean;
  /** Called whenever there is a newer mesh. `isNews` says that routers have come or gone in it. */
  onChange?: (change: { isNews: boolean }) => void;
  /** Called after each round, with how many visits it started, and within how many milliseconds the next must end. */
  onRound?: (round: { health: Health; visits: number; nextWithin: number }) => void;
  /** Gives the time in milliseconds. */
  clock?: () => number;
}

/** Even after a late round, so that another writer gets its turn. */
const LEAST_PAUSE = 250;

/** A round is put off by this share of its period for an alert that is due just after it, to spare a second reading. */
const LEEWAY = 0.05;

/** Visits that end within this time are stored together. */
const FLUSH_MS = 1000;

/** A history that stays locked for longer is a failure, which /healthz shows. */
const LOCKED_MS = 30_000;

export class Watcher {
  readonly #options: WatchOptions;
  readonly #now: () => number;
  readonly #tracker: Tracker;
  readonly #lookout: Lookout;
  readonly #follower = new Follower();
  readonly #visitor: Visitor;
  readonly #alerters: Alerter[];
  readonly #owners?: Owners;
  readonly #failures: Health["failures"] = {};
  /** Whether each incident is accepted, for as long as it stays as it is. */
  readonly #accepted = new WeakMap<Incident, boolean>();
  #visits = new Map<string, NodeRecord>();
  #flushTimer?: ReturnType<typeof setTimeout>;
  #flushing: Promise<void> = Promise.resolve();
  /** When the topology was last tried, and the time of the last that this process has read. */
  #tried = 0;
  #lastReading = 0;
  #thinned = -Infinity;
  #unsavedSince?: number;

  /** Throws a `SpiderError` when the history cannot be read. */
  constructor(options: WatchOptions) {
    const { history, audiences = [], clock: now = Date.now } = options;
    [this.#options, this.#now] = [options, now];
    this.#tracker = new Tracker(history, now);
    this.#lookout = new Lookout(options);
    this.#alerters = audiences.map((audience) => new Alerter(history, audience, now()));
    const started = now();
    const start = (): number => this.#alerters[0]?.start ?? started;
    this.#owners = options.owners &&
      new Owners({ ...options.owners, history, start, mesh: () => this.mesh() });
    this.#visitor = new Visitor({
      ...options,
      onVisit: (address, record) => {
        // A clock that has fallen back must not put a visit before the round that it follows.
        this.#visits.set(address, { ...record, time: timestamp(Math.max(now(), this.#lastReading)) });
        this.#flushTimer ??= setTimeout(() => this.#flush(), FLUSH_MS);
      },
      onDone: (failure) => {
        this.#note("visits", failure);
        this.#flush();
      },
    });
  }

  /** Returns the mesh as it is now. */
  mesh(): MeshWithPast {
    return this.#tracker.mesh();
  }

  /** Resolves when the visits that are under way are stored, and the messages sent. */
  async idle(): Promise<void> {
    await this.#visitor.idle;
    await Promise.all([this.#flushing, this.#owners?.idle, ...this.#alerters.map(({ idle }) => idle)]);
  }

  #note(part: keyof Health["failures"], failure: unknown): void {
    if (failure === undefined) delete this.#failures[part];
    else this.#failures[part] = causeOf(failure);
  }

  async #save(): Promise<void> {
    try {
      await this.#tracker.save();
      this.#unsavedSince = undefined;
      this.#note("history", undefined);
    } catch (error) {
      this.#unsavedSince ??= this.#now();
      const isBrieflyLocked = isLocked((error as Error).cause) &&
        this.#now() - this.#unsavedSince < LOCKED_MS;
      if (!isBrieflyLocked) this.#note("history", error);
    }
  }

  /** Takes the visits that have ended. They belong to the last round, unless that is over and there is no new one. */
  #flush(): void {
    clearTimeout(this.#flushTimer);
    const [nodes, { time }] = [this.#visits, this.#tracker];
    [this.#visits, this.#flushTimer] = [new Map(), undefined];
    if (nodes.size === 0) return;
    const isBlind = this.#tracker.open.some(({ incident }) => incident.kind === "blind");
    this.#tracker.take({ time: timestamp(isBlind ? Math.max(time, this.#now()) : time), nodes });
    this.#options.onChange?.({ isNews: false });
    this.#flushing = this.#save();
  }

  /** Returns the time for a topology that has just been read. A history keeps times to the second, and each round needs its own. */
  #timeOfReading(): number {
    const now = toSeconds(this.#now()) * 1000;
    // The rounds of a clock that was ahead may have been pruned since.
    const stored = Math.min(this.#lastReading, this.#tracker.time);
    if (now < stored - CLOCK_SLACK * 1000) {
      throw new SpiderError(
        `the clock has fallen behind the round of ${
          timestamp(stored)
        }; if that time was wrong, \`history prune --after 0s\` takes it out`,
      );
    }
    return Math.max(now, this.#tracker.time + 1000);
  }

  /** Reads the topology, and takes it into the state. Returns whether routers have come or gone. */
  async #look(network: Transports): Promise<boolean> {
    const { history, force, signal } = this.#options;
    const [tracker, started] = [this.#tracker, this.#now()];
    try {
      const { dump, loaded } = await this.#lookout.read(started, {
        network,
        askedBefore: (source) => tracker.askedBefore(source),
      });
      this.#flush();
      tracker.refresh();
      withContext(
        this.#options.sources.join(", "),
        () => history.assertSameMesh(dump, { crawled: true, force }),
      );
      this.#lookout.choose(loaded);
      const isEmpty = dump.topology!.links.length === 0 && !dump.topology!.routers;
      const empty = isEmpty ? new SpiderError("it has no links: the asked router hears nobody") : undefined;
      if (empty && tracker.state.families.size === 0) throw empty;
      const [time, before, isFirst] = [this.#timeOfReading(), tracker.state, this.#lastReading === 0];
      const whole = this.#follower.complete(dump, {
        known: tracker.dump,
        state: before,
        now: time,
        failingSince: (address) => this.#visitor.failingSince(address),
      });
      const outcome = tracker.take({ ...whole, time: timestamp(time) }, loaded.askedBySource);
      this.#tried = this.#lastReading = time;
      this.#visitor.follow(outcome, before);
      tracker.setBlind(undefined, time);
      this.#note("topology", empty);
      return isFirst || outcome.presence.length > 0;
    } catch (error) {
      if (signal?.aborted) return false;
      this.#tried = this.#now();
      // The cause is stored and sent on, and the query of a URL may hold a key.
      tracker.setBlind(causeOf(error).replace(/(:\/\/[^\s?]*)\?\S*(?=:)/g, "$1"), started);
      this.#note("topology", error);
      return false;
    }
  }

  #situation(): Situation {
    const { alertAfter, isAccepted } = this.#options;
    const tracker = this.#tracker;
    const { open, state } = tracker;
    return {
      now: this.#tried,
      lastReading: this.#lastReading,
      alertAfter,
      open,
      find: (id) => tracker.find(id),
      lastOutageOf: (heads) =>
        [...tracker.endedSince(this.#tried - DAY).sort(byStart), ...open.map(({ incident }) => incident)]
          .findLast((incident) => headsOf(incident) === heads),
      isUp: (address) =>
        (state.directory.addresses.get(address) ?? [address]).some((each) =>
          state.presence.get(each)?.at(-1)?.state === "up"
        ),
      isAccepted: (alert) => {
        if (!isAccepted || alert.kind === "flaps" || alert.kind === "settled") {
          return !!isAccepted?.(alert, tracker.mesh());
        }
        if (!this.#accepted.has(alert.incident)) {
          this.#accepted.set(alert.incident, isAccepted(alert, tracker.mesh()));
        }
        return this.#accepted.get(alert.incident)!;
      },
    };
  }

  async #thin(): Promise<void> {
    const now = this.#now();
    if (Math.abs(now - this.#thinned) < HOUR || this.#unsavedSince !== undefined) return;
    await this.#options.history.thin(this.#thinned = now, { patience: PATIENCE_MS })
      .catch((error) => isLocked(error.cause) || this.#note("history", error));
  }

  /** Runs one round. Its visits and messages go on afterwards. Returns how many milliseconds to wait before the next. */
  async round(): Promise<number> {
    const { every, signal, onChange, onRound } = this.#options;
    const [start, tracker] = [this.#now(), this.#tracker];
    await this.#options.beforeRound?.(start);
    const network = reusingReplies(this.#options.network);
    const isNews = await this.#look(network.first);
    if (signal?.aborted) return 0;
    await this.#save();
    let due = this.#follower.due > start ? this.#follower.due : Infinity;
    try {
      if (tracker.time > 0) onChange?.({ isNews });
      const tellers = [...this.#alerters, ...this.#owners ? [this.#owners] : []];
      due = Math.min(due, ...tellers.map((teller) => teller.tell(() => this.#situation())));
    } catch (error) {
      this.#note("history", error);
    }
    const [{ state, dump }, { found = [], doubted = [] } = {}] = [tracker, this.#follower.beyond];
    const visits = this.#visitor.start(
      this.#lookout.targets(dump.topology, [...new Set([...found, ...doubted])]),
      {
        doubted,
        state,
        dump,
        now: Math.max(this.#now(), this.#lastReading),
        network: network.again,
      },
    );
    await this.#thin();
    this.#note("webhook", this.#alerters.find(({ failure }) => failure)?.failure);
    const health = { lastRound: timestamp(this.#now()), failures: { ...this.#failures } };
    onRound?.({ health, visits, nextWithin: every * (1 + LEEWAY) + this.#lookout.limit + LOCKED_MS });
    const next = due < start + every * (1 + LEEWAY) ? due : start + every;
    // A clock that is set back must not stop the rounds.
    return Math.min(every * (1 + LEEWAY), Math.max(LEAST_PAUSE, next - this.#now()));
  }

  /** Runs rounds until the signal aborts, and resolves once the visits that were finished are stored. */
  async run(): Promise<void> {
    const { signal, onChange } = this.#options;
    if (this.#tracker.time > 0) onChange?.({ isNews: false });
    while (!signal?.aborted) {
      await sleep(Math.min(await this.round(), LONGEST_TIMER_MS), undefined, { signal }).catch(() => {});
    }
    await this.idle();
    await this.#save();
  }
}
