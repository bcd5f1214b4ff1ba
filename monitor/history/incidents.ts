/** The tables of incidents: each as it is told now, and the stages that it went through. */
import type { Family } from "../../core/graph/tables.ts";
import { compact } from "../../core/model/values.ts";
import { byStart, type Extent, type Incident, type IncidentKind } from "../incidents/incident.ts";
import type { OpenIncident, Outcome } from "../incidents/state.ts";
import type { Database, Value } from "./database.ts";
import { fromSeconds, toSeconds } from "./schema.ts";

type ExtentRow = Record<"routers" | "heads" | "links", string> & { family: Family | null };

interface IncidentRow extends ExtentRow {
  id: string;
  kind: IncidentKind;
  since: number;
  until: number | null;
  part_of: string | null;
  cause: string | null;
}

interface StageRow extends ExtentRow {
  time: number;
  grown: number;
  members: string;
}

function extentValues({ routers, heads, links, family }: Extent): Value[] {
  return [...[routers, heads, links].map((list) => JSON.stringify(list)), family];
}

function extentFrom({ routers, heads, links, family }: ExtentRow): Extent {
  return compact({
    routers: JSON.parse(routers),
    heads: JSON.parse(heads),
    links: JSON.parse(links),
    family: family ?? undefined,
  });
}

function incidentFrom(row: IncidentRow, extent: ExtentRow = row): Incident {
  const { id, kind, since, until, part_of, cause } = row;
  return compact({
    id,
    kind,
    since: fromSeconds(since),
    until: until === null ? undefined : fromSeconds(until),
    ...extentFrom(extent),
    partOf: part_of ?? undefined,
    cause: cause ?? undefined,
  });
}

/** Stores an incident as it is told now. */
export function storeIncident(db: Database, incident: Incident): void {
  const { id, kind, since, until, partOf, cause } = incident;
  db.run(
    "INSERT OR REPLACE INTO incidents VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?)",
    id,
    kind,
    toSeconds(since),
    until && toSeconds(until),
    ...extentValues(incident),
    partOf,
    cause,
  );
}

/** Stores an incident that the step has changed. */
export function storeStage(
  db: Database,
  { incident, members, changed, hasGrown }: Outcome["incidents"][number],
): void {
  storeIncident(db, incident);
  if (incident.until) return;
  db.run(
    "INSERT OR REPLACE INTO incident_stages VALUES (?, ?, ?, ?, ?, ?, ?, ?)",
    incident.id,
    toSeconds(changed),
    Number(!!hasGrown),
    ...extentValues(incident),
    JSON.stringify(members),
  );
}

/** Deletes an incident with its stages. */
export function deleteIncident(db: Database, id: string): void {
  db.run("DELETE FROM incidents WHERE id = ?", id);
  db.run("DELETE FROM incident_stages WHERE incident = ?", id);
}

/** Returns the incidents that lasted at a time, as they were then, oldest first. */
export function openAt(db: Database, time: number): OpenIncident[] {
  return db.all<IncidentRow>(
    "SELECT * FROM incidents WHERE (until IS NULL OR until > ?1) AND since <= ?1",
    time,
  ).map((row) => {
    const stages = db.all<StageRow>("SELECT * FROM incident_stages WHERE incident = ? ORDER BY time", row.id)
      // A blackout that came in stages was known as one only after its start.
      .filter((stage, index) => index === 0 || stage.time <= time);
    const last = stages.at(-1);
    const widest = stages.filter(({ grown }, index) => grown || index === 0).map(extentFrom)
      .reduce((wide, extent) => extent.routers.length >= wide.routers.length ? extent : wide, {
        routers: [],
        heads: [],
        links: [],
      });
    return {
      incident: incidentFrom({ ...row, until: null }, last),
      members: last ? JSON.parse(last.members) : [],
      changed: (last?.time ?? row.since) * 1000,
      widest,
    };
  }).sort((a, b) => byStart(a.incident, b.incident));
}

/** Returns the incidents that ended in a range of time, both ends included. */
export function endedBetween(db: Database, { since, until }: { since: number; until: number }): Incident[] {
  return db.all<IncidentRow>("SELECT * FROM incidents WHERE until BETWEEN ? AND ?", since, until).map((row) =>
    incidentFrom(row)
  );
}

/** Returns an incident as it is told now; undefined when there is none of that id. */
export function incidentById(db: Database, id: string): Incident | undefined {
  const row = db.get<IncidentRow>("SELECT * FROM incidents WHERE id = ?", id);
  return row && incidentFrom(row);
}
