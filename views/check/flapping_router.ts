import { nameOf } from "../../core/mesh/mesh.ts";
import { DAY } from "../../core/model/types.ts";
import { groupBy } from "../../core/model/values.ts";
import { plural } from "../../core/text/format.ts";
import { extentIn } from "../../monitor/outages.ts";
import type { MeshWithPast } from "../../monitor/past.ts";
import { lengthOfTime, minuteOf } from "../words.ts";
import { needsTopology, type Rule } from "./rule.ts";

/**
 * A router flaps when it left so many `times` within the last `days`. A topology that is read every few minutes shows
 * each restart, so the long spans count only absences `lasting` for hours, as all of nightly crawls do.
 */
const LIMITS = [
  { days: 1, times: 3, lasting: 0 },
  { days: 7, times: 5, lasting: 0 },
  { days: 14, times: 3, lasting: DAY / 4 },
  { days: 30, times: 4, lasting: DAY / 4 },
];

interface Absence {
  id: string;
  from: number;
  until?: number;
  /** The routers that it took along. */
  behind: string[];
}

/** The outages that began since a time, and that one router is to blame for, oldest first. */
function absencesOf(mesh: MeshWithPast, since: number): Absence[] {
  return (mesh.past?.incidents({ since }) ?? []).flatMap((incident) => {
    const { heads: [id = "", other], routers } = extentIn(mesh, incident);
    // What is left of another outage has not left anew.
    if (incident.kind !== "outage" || incident.partOf || other !== undefined) return [];
    const until = incident.until ? Date.parse(incident.until) : undefined;
    return { id, from: Date.parse(incident.since), until, behind: routers.slice(1) };
  });
}

/** Finds routers that keep leaving the topology, the most restless first. */
export const flappingRouter: Rule = {
  name: "flapping-router",
  summary: "a router that keeps leaving and returning (history)",
  advice: "Look at its power supply and at its best link. If it restarts, its uptime shows that.",
  needsHistory: true,
  obstacle: needsTopology,
  find(mesh) {
    const end = mesh.past?.time ?? 0;
    const longest = Math.max(...LIMITS.map(({ days }) => days));
    return [...groupBy(absencesOf(mesh, end - longest * DAY), ({ id }) => id)]
      .flatMap(([id, absences]) => {
        const [reached] = LIMITS.flatMap(({ days, times, lasting }) => {
          const within = absences.filter(({ from }) => from > end - days * DAY);
          const counted = within.filter(({ from, until = Infinity }) => until - from >= lasting);
          return counted.length >= times ? { id, days, within } : [];
        }).sort((a, b) => b.within.length - a.within.length);
        return reached && mesh.routers.has(id) ? reached : [];
      })
      .sort((a, b) => b.within.length - a.within.length)
      .map(({ id, days, within }) => {
        const cutOff = new Set(within.flatMap(({ behind }) => behind)).size;
        return {
          severity: "warning",
          message: `${nameOf(mesh, id)} left ${within.length} times in ${plural(days, "day")}` +
            (cutOff > 0 ? `, and took ${plural(cutOff, "router")} along` : ""),
          nodes: [id],
          cutOff,
          evidence: within.toReversed().map(({ from, until }) =>
            `left at ${minuteOf(from)}, ${until ? `for ${lengthOfTime(until - from)}` : "and is not back"}`
          ),
        };
      });
  },
};
