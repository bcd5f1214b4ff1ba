/** Incidents as the page takes them, and the few words for them in its tab. */
import { compact } from "../../core/model/values.ts";
import { plural } from "../../core/text/format.ts";
import type { Incident } from "../../monitor/incidents/incident.ts";
import { extentIn, outagesOf } from "../../monitor/outages.ts";
import type { MeshWithPast } from "../../monitor/past.ts";
import { type CheckOptions, DEFAULTS } from "../../views/check/mod.ts";
import { isStale } from "../../views/check/rule.ts";
import { describeIncident, sitesDown } from "../../views/incidents.ts";
import type { Alarm, PageIncident } from "./types.ts";

/** Returns whether a time lies so far back that `check` no longer warns of what began then. */
export function isLongAgo(time: string | undefined, check: CheckOptions = {}): boolean {
  return isStale(time, { ...DEFAULTS, now: new Date(), ...compact(check) });
}

/** Returns the incident under the ids and names that its routers have now. */
export function pageIncident(
  mesh: MeshWithPast,
  incident: Omit<Incident, "since"> & { since?: string },
): PageIncident {
  const { id, kind, since, until, partOf } = incident;
  const name = (address: string): string => mesh.byAddress.get(address)?.hostname || address;
  const message = describeIncident(incident, name, sitesDown(mesh, incident));
  return { id, kind, since, until, partOf, message, ...extentIn(mesh, incident) };
}

/** Returns the incidents that last, the newest first. A merged dump has none, so its groups of gone routers stand in. */
export function downNow(mesh: MeshWithPast, check?: CheckOptions): PageIncident[] {
  const outages = outagesOf(mesh).map(({ incident, lastSeen, ...extent }) => ({
    ...pageIncident(mesh, incident ?? { ...extent, id: `outage-${extent.routers[0]}`, kind: "outage" }),
    lastSeen,
    isOld: isLongAgo(lastSeen, check),
  }));
  const others = (mesh.past?.open ?? []).filter(({ kind }) => kind !== "outage").map((incident) => ({
    ...pageIncident(mesh, incident),
    isOld: incident.kind === "no-gateway" && isLongAgo(incident.since, check),
  }));
  const startOf = ({ since, lastSeen = "" }: PageIncident): string => since ?? lastSeen;
  return [...others, ...outages].sort((a, b) => startOf(b).localeCompare(startOf(a)));
}

/** Returns what the tab says of a mesh that has these open incidents. */
export function alarmOf({ routers }: MeshWithPast, down: PageIncident[]): Alarm {
  const count = (wanted: Incident["kind"]): number => down.filter(({ kind }) => kind === wanted).length;
  const gone = [...routers.values()].filter(({ state }) => state === "gone").length;
  const halfGone = down.find(({ kind, family }) => kind === "outage" && family);
  const parts = [
    count("blind") && "blind",
    count("blackout") && "blackout",
    gone && `${gone} down`,
    halfGone && `outage in IPv${halfGone.family}`,
    count("no-gateway") && "no gateway",
    count("link-lost") && `${plural(count("link-lost"), "link")} lost`,
  ];
  const text = parts.filter(Boolean).join(", ");
  return { text, level: down.some(({ isOld }) => !isOld) ? "down" : text ? "quiet" : "up" };
}
