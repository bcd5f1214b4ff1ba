/** The state of `watch`, in memory. Crawls flow through the step into it, and from there into the history. */
import { linkPeers } from "../../core/graph/peer_links.ts";
import { mergeInto } from "../../core/merge/dumps.ts";
import { mergeRecords } from "../../core/merge/records.ts";
import { type Dump, timestamp } from "../../core/model/types.ts";
import { addDump, type Stored } from "../history/add.ts";
import { addPeerLinks } from "../history/add_topology.ts";
import { type Catalogue, catalogueOf } from "../history/catalogue.ts";
import { Database } from "../history/database.ts";
import { directoryOf, renewDirectory } from "../history/directory.ts";
import { endedBetween, incidentById, openAt, storeIncident } from "../history/incidents.ts";
import { type History, storeAsked } from "../history/mod.ts";
import { replay, type StepResult, stepToStore, storeOutcome } from "../history/replay.ts";
import { CLOCK_SLACK, FIGURES_EVERY, FOREVER, toSeconds } from "../history/schema.ts";
import { despiteBlackouts, dumpAt, lastCrawl } from "../history/state.ts";
import { StoredCrawls } from "../history/stored_crawls.ts";
import { stateAt } from "../history/stored_state.ts";
import { crawlOf } from "../incidents/crawls.ts";
import { type Incident, newIncident } from "../incidents/incident.ts";
import { emptyState, type OpenIncident, type Outcome, type State } from "../incidents/state.ts";
import type { MeshWithPast } from "../past.ts";

/** A round, or some visits, that the history has not taken yet. */
interface Unsaved {
  dump: Dump;
  outcome: StepResult;
  /** The time of the crawl before it in the state. */
  follows: number;
}

/** While the history takes nothing, so many rounds are kept. Those in which nothing happened give way first. */
const MOST_UNSAVED = 30;

/** The figures of all links are stored in every so many rounds, or in every `FIGURES_EVERY` if that is sooner. */
const ROUNDS_TO_FIGURES = 10;

/** A locked history must not hold up a round. What it has not taken is offered again. */
export const PATIENCE_MS = 2000;

export class Tracker {
  readonly #history: History;
  readonly #now: () => number;
  #state: State = emptyState();
  /** All crawls, merged. */
  #dump: Dump = { nodes: new Map() };
  /** That of the last crawl in the state. */
  #time = 0;
  #blind?: OpenIncident;
  #mesh?: MeshWithPast;

  #unsaved: Unsaved[] = [];
  #unsavedBlind = new Map<string, Incident>();
  readonly #asked = new Map<string, string[]>();
  /** SQLite's count of other programs' writes, for as long as the history is known to be what the state was made of. */
  #version?: number;
  #catalogue?: Catalogue;
  #figures = { time: 0, rounds: 0 };

  /** Throws a `SpiderError` when the history cannot be read. */
  constructor(history: History, now: () => number) {
    [this.#history, this.#now] = [history, now];
    history.read((db) => {
      this.#load(db);
      this.#blind = openAt(db, FOREVER).findLast(({ incident }) => incident.kind === "blind");
    });
  }

  #load(db: Database): void {
    const time = lastCrawl(db, Math.max(toSeconds(this.#time), toSeconds(this.#now()) + CLOCK_SLACK)) ?? 0;
    this.#state = stateAt(db, time, { crawls: new StoredCrawls(db), directory: directoryOf(db) });
    this.#dump = dumpAt(db, time);
    this.#time = time * 1000;
    this.#version = db.value("PRAGMA data_version");
    this.#mesh = this.#catalogue = undefined;
    this.#asked.clear();
  }

  #isCurrent(db: Database): boolean {
    return db.value("PRAGMA data_version") === this.#version;
  }

  /** Takes the history's state, if another program has written to it. */
  refresh(): void {
    if (this.#unsaved.length === 0) this.#history.read((db) => this.#isCurrent(db) || this.#load(db));
  }

  get state(): State {
    return this.#state;
  }

  get dump(): Dump {
    return this.#dump;
  }

  /** The time of the last crawl; 0 before the first. */
  get time(): number {
    return this.#time;
  }

  get open(): OpenIncident[] {
    return [...this.#state.open.values(), ...this.#blind ? [this.#blind] : []];
  }

  get #ended(): Incident[] {
    const changed = this.#unsaved.flatMap(({ outcome }) => outcome.incidents.map(({ incident }) => incident));
    return [...changed, ...this.#unsavedBlind.values()].filter(({ until }) => until);
  }

  /** Returns an incident that is not open here; undefined when there is none of that id. */
  find(id: string): Incident | undefined {
    const isWithdrawn = this.#unsaved.some(({ outcome }) => outcome.withdrawn.incidents.includes(id));
    return this.#ended.find((incident) => incident.id === id) ??
      (isWithdrawn ? undefined : this.#history.read((db) => incidentById(db, id)));
  }

  /** Returns the incidents that have ended since a time. */
  endedSince(time: number): Incident[] {
    return [
      ...this.#history.read((db) =>
        endedBetween(db, { since: toSeconds(time), until: toSeconds(this.#time) })
      ),
      ...this.#ended,
    ];
  }

  askedBefore(source: string): string[] | undefined {
    return this.#asked.get(source) ?? this.#history.askedBefore(source);
  }

  /** Returns the mesh as it is now. It is made when it is first asked for. */
  mesh(): MeshWithPast {
    const { open } = this;
    return this.#mesh ??= this.#history.meshOf(
      this.#history.read((db) => despiteBlackouts(db, this.#dump, open)),
      {
        time: this.#time,
        now: Math.max(this.#time, this.#now()),
        open,
        unsaved: { events: this.#unsaved.flatMap(({ outcome }) => outcome.events), ended: this.#ended },
      },
    );
  }

  /** Begins, or with no `cause` ends, a time in which the mesh cannot be seen. */
  setBlind(cause: string | undefined, time: number): void {
    const earlier = this.#blind?.incident;
    if (cause === earlier?.cause) return;
    const begun = earlier ?? newIncident("blind", { time });
    const incident = cause === undefined
      ? { ...begun, until: timestamp(Math.max(time, Date.parse(begun.since))) }
      : { ...begun, cause };
    this.#blind = incident.until
      ? undefined
      : { incident, members: [], changed: Date.parse(begun.since), widest: incident };
    this.#unsavedBlind.set(incident.id, incident);
    this.#mesh = undefined;
  }

  /** Takes a topology that was read after the last crawl, or visits, which may belong to that. Returns what has changed. */
  take(dump: Dump, askedBySource = new Map<string, string[]>()): Outcome {
    const [outcome, state] = stepToStore(this.#state, crawlOf(dump, [...this.#state.families.keys()]));
    this.#unsaved.push({ dump, outcome, follows: this.#time });
    [this.#state, this.#time, this.#mesh] = [state, outcome.time, undefined];
    if (dump.topology) mergeInto(this.#dump, dump);
    for (const [address, record] of dump.nodes) {
      this.#dump.nodes.set(address, mergeRecords(this.#dump.nodes.get(address), record));
    }
    if (dump.nodes.size > 0) linkPeers(this.#dump);
    for (const [source, routers] of askedBySource) this.#asked.set(source, routers);
    if (this.#unsaved.length > MOST_UNSAVED) this.#dropOne();
    return outcome;
  }

  /** Gives up one round. Its visits go on to the next, and what it meant is worked out again when the rest is stored. */
  #dropOne(): void {
    const idle = this.#unsaved.slice(0, -1).findIndex(({ outcome }) =>
      outcome.presence.length + outcome.incidents.length === 0
    );
    const [{ dump: { nodes } }] = this.#unsaved.splice(Math.max(0, idle), 1) as [Unsaved];
    const next = this.#unsaved[Math.max(0, idle)]!;
    for (const [address, record] of next.dump.nodes) {
      nodes.set(address, mergeRecords(nodes.get(address), record));
    }
    next.dump = { ...next.dump, nodes };
    this.#version = undefined;
  }

  #storeDump(catalogue: Catalogue, dump: Dump, { allFigures }: { allFigures: boolean }): Stored {
    if (dump.topology) return addDump(catalogue, dump, { kind: "crawl", allFigures });
    const stored = addDump(catalogue, dump, { kind: "visits" });
    // Where links are derived from peers, it is the visits that renew their figures.
    const { topology } = this.#dump;
    if (topology?.routers) {
      addPeerLinks(catalogue, topology, { visited: [...dump.nodes.keys()], time: toSeconds(dump.time!) });
    }
    return stored;
  }

  #areFiguresDue({ topology, time = "" }: Dump): boolean {
    if (!topology) return false;
    const isDue = ++this.#figures.rounds >= ROUNDS_TO_FIGURES ||
      toSeconds(time) - this.#figures.time >= FIGURES_EVERY;
    if (isDue) this.#figures = { time: toSeconds(time), rounds: 0 };
    return isDue;
  }

  /** Stores the rounds with what the step made of them. Returns the time from which that was wrong, if so. */
  #append(db: Database): number | undefined {
    const catalogue = this.#catalogue ??= catalogueOf(db);
    for (const { dump, outcome } of this.#unsaved) {
      this.#storeDump(catalogue, dump, { allFigures: this.#areFiguresDue(dump) });
      storeOutcome(db, outcome);
      catalogue.mayRegroup ||= outcome.presence.length > 0;
    }
    if (!catalogue.mayRegroup) return undefined;
    catalogue.mayRegroup = false;
    const { directory, since } = renewDirectory(db, this.#dump);
    this.#state = { ...this.#state, directory };
    return since;
  }

  #store(db: Database): void {
    const first = this.#unsaved[0];
    const follows = this.#isCurrent(db) && first?.follows === (lastCrawl(db, FOREVER) ?? 0) * 1000;
    let since = first && follows ? this.#append(db) : undefined;
    const fresh = new Set<number>();
    if (first && !follows) {
      const catalogue = catalogueOf(db);
      for (const { dump } of this.#unsaved) {
        fresh.add(this.#storeDump(catalogue, dump, { allFigures: true }).topology ?? 0);
      }
      since = toSeconds(first.outcome.time);
    }
    if (since !== undefined) replay(db, since, { fresh });
    storeAsked(db, this.#asked);
    for (const incident of [...this.#unsavedBlind.values(), ...this.#blind ? [this.#blind.incident] : []]) {
      storeIncident(db, incident);
    }
    if (since !== undefined) this.#load(db);
  }

  /** Stores all that is unsaved. If it rejects, with a `SpiderError`, the state goes on in memory. */
  async save(): Promise<void> {
    if (this.#unsaved.length + this.#unsavedBlind.size === 0 && !this.#blind) return;
    let taken: [Unsaved[], Map<string, Incident>] | undefined;
    try {
      await this.#history.write((db) => {
        this.#store(db);
        taken = [this.#unsaved.splice(0), this.#unsavedBlind];
        [this.#unsavedBlind, this.#mesh] = [new Map(), undefined];
      }, { patience: PATIENCE_MS });
    } catch (error) {
      // A full disk shows only at the commit.
      this.#unsaved.unshift(...taken?.[0] ?? []);
      this.#unsavedBlind = new Map([...taken?.[1] ?? [], ...this.#unsavedBlind]);
      this.#version = this.#mesh = this.#catalogue = undefined;
      throw error;
    }
  }
}
