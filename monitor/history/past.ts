/** A history's state as a mesh with its past. */
import { meshOf } from "../../core/mesh/build.ts";
import type { Dump } from "../../core/model/types.ts";
import { byStart, type Incident } from "../incidents/incident.ts";
import type { OpenIncident } from "../incidents/state.ts";
import type { MeshEvent, MeshWithPast } from "../past.ts";
import { clashesBetween } from "./clashes.ts";
import type { Database } from "./database.ts";
import { eventsBetween } from "./events.ts";
import { endedBetween, incidentById } from "./incidents.ts";
import { linkDays } from "./link_days.ts";
import { networksUntil } from "./networks.ts";
import { availabilities, type Stretch, stretchesOf } from "./presence.ts";
import { toSeconds } from "./schema.ts";
import { seriesReader } from "./series.ts";
import { endOfVisits, shownDumpAt } from "./state.ts";

/** How things stand after a crawl. `watch` has this in memory, also while the disk is full. */
export interface Standing {
  /** That of the crawl, in milliseconds. */
  time: number;
  /** What ended until this time is over. Blindness can end after the last crawl. */
  now: number;
  open: OpenIncident[];
  /** What the history does not have yet. */
  unsaved?: { events: MeshEvent[]; ended: Incident[] };
}

/** Returns the mesh of `dump`. `read` runs a query, whenever its past is asked. */
export function meshWithPast(
  db: Database,
  dump: Dump,
  { standing, read }: { standing: Standing; read: <T>(work: () => T) => T },
): MeshWithPast {
  const mesh: MeshWithPast = meshOf(dump);
  const [time, { unsaved }] = [toSeconds(standing.time), standing];
  const open = standing.open.map(({ incident }) => incident).sort(byStart);
  const addressesOf = (id: string): string[] => {
    const { aliases = [], formerAddresses = [] } = mesh.routers.get(id) ?? {};
    return [id, ...aliases, ...formerAddresses];
  };
  const timesOf = (wanted: Stretch["state"]) => (router: string) =>
    read(() => stretchesOf(db, addressesOf(router), time)).filter(({ state }) => state === wanted)
      .map(({ state: _, ...span }) => span);
  const availability = availabilities(db, time);
  const series = seriesReader(db, mesh);
  mesh.past = {
    time: standing.time,
    open,
    incidents({ router, since = 0 } = {}) {
      const stored = read(() =>
        endedBetween(db, { since: Math.ceil(since / 1000), until: toSeconds(standing.now) })
      );
      const ended = unsaved?.ended.filter(({ until = "" }) => Date.parse(until) >= since) ?? [];
      const addresses = router === undefined ? undefined : addressesOf(router);
      return [...new Map([...stored, ...ended, ...open].map((incident) => [incident.id, incident])).values()]
        .filter(({ routers }) => !addresses || routers.some((address) => addresses.includes(address))).sort(
          byStart,
        );
    },
    incident: (id) =>
      [...open, ...unsaved?.ended ?? []].find((incident) => incident.id === id) ??
        read(() => incidentById(db, id)),
    meshAt: (earlier) => meshOf(read(() => shownDumpAt(db, Math.min(toSeconds(earlier), time)))),
    events({ router, since = 0 } = {}) {
      const nodes = router === undefined ? undefined : addressesOf(router);
      const stored = read(() => eventsBetween(db, { since: Math.ceil(since / 1000), until: time, nodes }));
      const isAsked = (event: MeshEvent): boolean =>
        Date.parse(event.time) >= since && (!nodes || ("node" in event && nodes.includes(event.node)));
      return [...stored, ...unsaved?.events.filter(isAsked) ?? []];
    },
    networks: () => read(() => networksUntil(db, time)),
    upTimes: timesOf("up"),
    absences: timesOf("gone"),
    availability: (router, since) => read(() => availability(addressesOf(router), since)),
    clashes: (since) => read(() => clashesBetween(db, [toSeconds(since), endOfVisits(db, time)])),
    series: ({ to, ...query }) =>
      read(() => series({ ...query, to: Math.min(to ?? Infinity, endOfVisits(db, time) * 1000) })),
    linkDays: (links, from) => read(() => linkDays(db, links, { mesh, range: [toSeconds(from), time] })),
  };
  return mesh;
}
