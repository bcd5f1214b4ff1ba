import { nameOf } from "../../core/mesh/mesh.ts";
import { cutOffIn, soleHead } from "../../monitor/incidents/groups.ts";
import { outagesOf } from "../../monitor/outages.ts";
import { describeIncident, sitesDown } from "../incidents.ts";
import { minuteOf } from "../words.ts";
import { isStale, needsTopology, type Rule } from "./rule.ts";

/** Finds routers that have lost their path. Those that lost it together are one finding. */
export const routerGone: Rule = {
  name: "router-gone",
  summary: "a router to which there is no path any more",
  advice: "Look at the router, or the links, that the message names: those behind may be fine.",
  obstacle: needsTopology,
  find: (mesh, settings) =>
    outagesOf(mesh).map((outage) => {
      const { routers, links, lastSeen, linksKnown, incident } = outage;
      const name = (id: string): string => nameOf(mesh, id);
      const described = { ...outage, kind: "outage", since: incident?.since } as const;
      const hasCause = soleHead(outage) !== undefined || links.length === 0;
      return {
        severity: isStale(lastSeen, settings) ? "info" : "warning",
        message: describeIncident(described, name, sitesDown(mesh, described)),
        nodes: routers,
        ...lastSeen && { since: lastSeen },
        ...incident && { incident: incident.id },
        ...linksKnown && { cutOff: cutOffIn(outage) },
        evidence: [
          ...lastSeen ? [`last seen ${minuteOf(lastSeen)}`] : [],
          ...hasCause && links.length > 0
            ? [`it had a link to ${links.map(([id]) => name(id)).join(", ")}`]
            : [],
          ...hasCause
            ? routers.slice(1).map((id) => `${name(id)} went with it`)
            : routers.map((id) => `${name(id)} is cut off`),
        ],
      };
    }),
};
