/** What is worth telling people: an outage once it has lasted, and its end. Each is told once, with its cause. */
import { familyOf } from "../../core/graph/tables.ts";
import { LINGERING, outagesOfGroup } from "../../core/mesh/outages.ts";
import { isIp } from "../../core/model/address.ts";
import { DAY, timestamp } from "../../core/model/types.ts";
import { groupBy } from "../../core/model/values.ts";
import type { Standing } from "../history/state_topology.ts";
import type { Alert, MeshEvent, MeshWithPast } from "../past.ts";

/**
 * What has been told. From a gone router's address to that of its outage's cause; and under `blackout` and `start`,
 * since when a blackout lasts and when watching began.
 */
export type Ledger = Map<string, string>;

const START = "start";
const BLACKOUT = "blackout";

/** An outage that could not be told for so long is no news any more. */
const OLD_NEWS = 7 * DAY;

export interface Situation {
  mesh: MeshWithPast;
  ledger: Ledger;
  /** When each address family's topology was last read. */
  standings: Standing[];
  /** The milliseconds between two rounds. */
  every: number;
}

function lastEvent({ mesh }: Situation, router: string, kind: MeshEvent["event"]): MeshEvent | undefined {
  return mesh.past?.events({ router }).findLast(({ event }) => event === kind);
}

/** For how long the topologies of an event's own kind have kept showing it. */
function ageOf({ standings }: Situation, event: MeshEvent): number {
  const times = standings.map(({ family, last, settled }) =>
    "node" in event ? (family === familyOf(event.node) ? settled : 0) : (last > settled ? last : 0)
  );
  return Math.max(...times) - Date.parse(event.time);
}

/**
 * Whether events are worth telling: each has held for a second round, as one missed round is often no more than
 * olsrd's restart. That also waits for the last router of an outage, but not for ever. Rounds are told by their time,
 * since other crawls may add topologies in between.
 */
function haveLasted(situation: Situation, events: MeshEvent[]): boolean {
  const ages = events.map((event) => ageOf(situation, event));
  const lasted = ages.filter((age) => age >= situation.every / 2);
  return lasted.length > 0 && (lasted.length === ages.length || lasted.some((age) => age >= LINGERING));
}

function blackouts(situation: Situation): Alert[] {
  const since = situation.mesh.past?.blackoutSince;
  if (situation.ledger.has(BLACKOUT)) {
    return since === undefined ? [{ kind: "blackout-over", events: [] }] : [];
  }
  const event: MeshEvent | undefined = since === undefined
    ? undefined
    : { time: timestamp(since), event: "blackout" };
  return event && haveLasted(situation, [event]) ? [{ kind: "blackout", events: [event] }] : [];
}

function losses(situation: Situation): Alert[] {
  const { mesh, mesh: { past }, ledger } = situation;
  const untold = [...mesh.routers.values()].filter(({ id, state }) => state === "gone" && !ledger.has(id));
  if (!past || untold.length === 0) return [];
  const since = Math.max(Date.parse(ledger.get(START) ?? ""), past.time - OLD_NEWS);
  const went = new Map(
    past.events({ since }).flatMap((event) =>
      event.event === "went" ? [[mesh.byAddress.get(event.node), event]] : []
    ),
  );
  return outagesOfGroup(mesh, untold.filter((router) => went.has(router)))
    .map(({ routers }) => ({
      kind: "gone" as const,
      routers,
      events: routers.map((id) => went.get(mesh.routers.get(id))!),
    }))
    .filter(({ events }) => haveLasted(situation, events));
}

/** Those behind a router come back a little after it, so they get a round's time. */
function recoveries(situation: Situation): Alert[] {
  const { mesh, ledger } = situation;
  const told = [...ledger].filter(([address]) => mesh.byAddress.has(address));
  return [...groupBy(told, ([, cause]) => cause)].flatMap(([cause, members]): Alert[] => {
    const all = members.sort(([a], [b]) => Number(b === cause) - Number(a === cause)).map(([address]) =>
      mesh.byAddress.get(address)!
    );
    const [routers, missing] = [false, true].map((gone) =>
      all.filter(({ state }) => (state === "gone") === gone).map(({ id }) => id)
    ) as [string[], string[]];
    const events = routers.flatMap((id) =>
      lastEvent(situation, id, "returned") ?? lastEvent(situation, id, "moved") ?? []
    );
    return missing.length === 0 || haveLasted(situation, events)
      ? [{ kind: "back", routers, missing, events }]
      : [];
  });
}

/** Brings a ledger up to date with the mesh. Who was gone before the first watch was `started` is no news. */
export function tidy({ mesh, ledger }: Situation, started: number): void {
  if (!ledger.has(START)) ledger.set(START, timestamp(started));
  // A router may have been forgotten or pruned.
  for (const [key, cause] of ledger) {
    if (isIp(key) && !mesh.byAddress.has(key)) ledger.delete(key);
    else if (isIp(cause) && !mesh.byAddress.has(cause)) ledger.set(key, key);
  }
}

/** Returns what has not been told yet. */
export function alertsOf(situation: Situation): Alert[] {
  return [...blackouts(situation), ...recoveries(situation), ...losses(situation)];
}

/** Notes in the ledger that an alert has been told. */
export function enter(alert: Alert, { mesh, ledger }: Pick<Situation, "mesh" | "ledger">): void {
  if (alert.kind === "blackout") ledger.set(BLACKOUT, alert.events[0]?.time ?? "");
  if (alert.kind === "blackout-over") ledger.delete(BLACKOUT);
  if (alert.kind === "gone") { for (const id of alert.routers) ledger.set(id, alert.routers[0] ?? id); }
  if (alert.kind === "back") {
    for (const address of [...ledger.keys()]) {
      if (alert.routers.includes(mesh.byAddress.get(address)?.id ?? "")) ledger.delete(address);
    }
  }
}
