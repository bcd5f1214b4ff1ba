/** Runs the step over stored crawls, and stores what it returns. That is why the order of adding does not matter. */
import { familyOf } from "../../core/graph/tables.ts";
import { groupBy } from "../../core/model/values.ts";
import { AT_ONCE } from "../incidents/groups.ts";
import { type Crawl, type Directory, linkKey, type Outcome, type State } from "../incidents/state.ts";
import { step } from "../incidents/step.ts";
import type { Database } from "./database.ts";
import { directoryOf, renewDirectory } from "./directory.ts";
import { deleteEvent, storeEvent } from "./events.ts";
import { deleteIncident, storeIncident, storeStage } from "./incidents.ts";
import { storePresence } from "./presence.ts";
import { FOREVER, toSeconds } from "./schema.ts";
import { dumpAt } from "./state.ts";
import { StoredCrawls, type StoredReading } from "./stored_crawls.ts";
import { stateAt } from "./stored_state.ts";

export interface ReplayOptions {
  /** The times of the topologies that the step has never seen. If absent, that is all of them. */
  fresh?: Set<number>;
  /** For a history of version 1, whose events stay as they are. If it is read-only, only the later tables are written. */
  migration?: "write" | "read-only";
}

/** What the step has returned for the crawl of a time, with the families that are then in a blackout. */
export type StepResult = Outcome & { time: number; dark: number[] };

function darkFamilies({ open }: State): number[] {
  return [...open.values()].flatMap(({ incident, members }) =>
    incident.kind === "blackout" ? [...new Set(members.map(familyOf))] : []
  );
}

/** Stores what the step has returned. */
export function storeOutcome(db: Database, outcome: StepResult): void {
  const time = toSeconds(outcome.time);
  for (const event of outcome.withdrawn.events) deleteEvent(db, event);
  for (const id of outcome.withdrawn.incidents) deleteIncident(db, id);
  for (const event of outcome.events) storeEvent(db, event);
  for (const stage of outcome.incidents) storeStage(db, stage);
  for (const [address, presence] of outcome.presence) storePresence(db, address, presence);
  if (outcome.gateways) {
    db.run("INSERT OR REPLACE INTO gateways VALUES (?, ?)", time, JSON.stringify(outcome.gateways));
  }
  for (const family of outcome.dark) {
    db.run("UPDATE topologies SET blackout = 1 WHERE family = ? AND time = ?", family, time);
  }
}

/** Returns what `storeOutcome` takes, and the next state. */
export function stepToStore(state: State, crawl: Crawl): [StepResult, State] {
  const { state: next, ...outcome } = step(state, crawl);
  return [{ ...outcome, time: crawl.time, dark: darkFamilies(next) }, next];
}

/** A loss that grows changes what was stored of its start, so a replay has to begin before that. */
function safeStart(db: Database, time: number): number {
  const sql = `SELECT min(since) FROM incident_stages CROSS JOIN incidents ON id = incident
    WHERE grown AND time >= ?1 AND since - ${AT_ONCE / 1000} < ?1`;
  let start = time;
  for (let since: number | undefined = time; since !== undefined; since = db.value(sql, start)) {
    start = since - AT_ONCE / 1000;
  }
  return start;
}

/** Returns a test of whether the history has a link as lost at a time. */
function storedLostLinks(db: Database, since: number): (key: string, time: number) => boolean {
  const rows = db.all<{ members: string; since: number; until: number | null }>(
    "SELECT members, since, until FROM incidents CROSS JOIN incident_stages ON incident = id WHERE kind = 'link-lost' AND coalesce(until, ?1) >= ?1",
    since,
  );
  const byLink = groupBy(rows, ({ members }) => linkKey(...JSON.parse(members) as [string, string]));
  return (key, time) =>
    !!byLink.get(key)?.some(({ since, until }) => since <= time && time < (until ?? Infinity));
}

function* replayFrom(
  db: Database,
  since: number,
  { directory, fresh, migration }: ReplayOptions & { directory: Directory },
): Generator<void> {
  const crawls = new StoredCrawls(db);
  const wasLost = storedLostLinks(db, since);
  for (
    const id of db.column<string>("SELECT id FROM incidents WHERE since >= ? AND kind != 'blind'", since)
  ) deleteIncident(db, id);
  for (const table of ["presence", "incident_stages", "gateways", ...migration ? [] : ["events"]]) {
    db.run(`DELETE FROM ${table} WHERE time >= ?`, since);
  }
  if (migration !== "read-only") {
    db.run("UPDATE topologies SET blackout = 0 WHERE family IN (4, 6) AND time >= ? AND blackout", since);
  }
  let state = stateAt(db, since - 1, { crawls, directory });
  for (const { incident } of state.open.values()) storeIncident(db, incident);

  // Where routers are only listed, their visits tell who was whose neighbour.
  const withVisits = !migration || !!db.value("SELECT 1 FROM entries WHERE kind = 'listed'");
  for (const crawl of crawls.from(since, { withVisits })) {
    const time = toSeconds(crawl.time);
    const readings = [...crawl.readings].flatMap(([family, reading]) =>
      [reading, state.families.get(family)?.reading ?? []].flat()
    );
    // What was decided by costs that are thinned, or were never stored, stands.
    const wasLinkLost = (key: string): boolean | undefined =>
      !fresh || fresh.has(time) || readings.every((reading) => (reading as StoredReading).hasExactCosts())
        ? undefined
        : wasLost(key, time);
    const [outcome, next] = stepToStore(state, { ...crawl, wasLinkLost });
    if (migration) outcome.events = outcome.withdrawn.events = [];
    if (migration === "read-only") outcome.dark = [];
    storeOutcome(db, outcome);
    state = next;
    yield;
  }
}

/** As `replay`, but stops after each crawl, so that the caller can pause. */
export function* replaySteps(
  db: Database,
  since: number,
  options: ReplayOptions & { isAppended?: boolean },
): Generator<void> {
  yield* replayFrom(db, options.isAppended ? since : safeStart(db, since), {
    ...options,
    directory: directoryOf(db),
  });
  const isReadOnly = options.migration === "read-only";
  const { directory, since: regrouped } = renewDirectory(db, dumpAt(db, FOREVER, { readings: false }), {
    isReadOnly,
  });
  if (regrouped !== undefined) yield* replayFrom(db, safeStart(db, regrouped), { ...options, directory });
}

/** Works out all that follows from the crawls again, from a time on: who was up, the events and the incidents. */
export function replay(db: Database, since: number, options: ReplayOptions = {}): void {
  Array.from(replaySteps(db, since, options));
}
