/** What is worth telling people: an outage once it has lasted, and its end. Each is told once, with its cause. */
import type { Mesh } from "../mesh/mesh.ts";
import { outagesAmong } from "../mesh/outages.ts";
import type { Alert, MeshEvent } from "../mesh/past.ts";
import { timestamp } from "../model/types.ts";
import { groupBy } from "../model/values.ts";

/**
 * What has been told. From a gone router's address to that of its outage's cause; and under `blackout` and `start`,
 * since when a blackout lasts and when watching began.
 */
export type Ledger = Map<string, string>;

export const START = "start";
const BLACKOUT = "blackout";

/** One missed round is often no more than olsrd's restart. */
const ROUNDS = 2;

export interface Situation {
  mesh: Mesh;
  ledger: Ledger;
  /** Returns how many topologies there have been from a time on: those that were blackouts, or the others. */
  roundsSince(time: number, options: { blackout: boolean }): number;
}

function lastEvent({ mesh }: Situation, router: string, kind: MeshEvent["event"]): MeshEvent | undefined {
  return mesh.past?.events({ router }).findLast(({ event }) => event === kind);
}

function hasLasted({ roundsSince }: Situation, { time, event }: MeshEvent): boolean {
  return roundsSince(Date.parse(time), { blackout: event === "blackout" }) >= ROUNDS;
}

function blackouts(situation: Situation): Alert[] {
  const since = situation.mesh.past?.blackoutSince;
  if (situation.ledger.has(BLACKOUT)) {
    return since === undefined ? [{ kind: "blackout-over", events: [] }] : [];
  }
  const event: MeshEvent | undefined = since === undefined
    ? undefined
    : { time: timestamp(since), event: "blackout" };
  return event && hasLasted(situation, event) ? [{ kind: "blackout", events: [event] }] : [];
}

/** olsrd forgets the routers of one outage one by one, so those that went in the last round are told with the others. */
function losses(situation: Situation): Alert[] {
  const { mesh, ledger } = situation;
  const start = ledger.get(START) ?? "";
  const untold = [...mesh.routers.values()].filter(({ id, state }) => state === "gone" && !ledger.has(id));
  const since = Date.parse(
    untold.map(({ lastSeen = start }) => lastSeen > start ? lastSeen : start).sort()[0] ?? "",
  );
  const went = new Map(
    (untold.length > 0 ? mesh.past?.events({ since }) ?? [] : [])
      .flatMap((event) => event.event === "went" ? [[mesh.byAddress.get(event.node), event]] : []),
  );
  const fresh = untold.filter((router) => went.has(router));
  const counts = (id: string): boolean => {
    const router = mesh.routers.get(id)!;
    return router.state !== "gone" || fresh.includes(router);
  };
  return outagesAmong(
    new Map(fresh.map(({ id, lastNeighbours = [] }) => [id, lastNeighbours.filter(counts)])),
  )
    .map(({ routers }) => ({
      kind: "gone" as const,
      routers,
      events: routers.map((id) => went.get(mesh.routers.get(id))!),
    }))
    .filter(({ events }) => events.some((event) => hasLasted(situation, event)));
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
    return missing.length === 0 || events.some((event) => hasLasted(situation, event))
      ? [{ kind: "back", routers, missing, events }]
      : [];
  });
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
