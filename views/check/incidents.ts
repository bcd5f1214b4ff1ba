/** The rules that tell a history's open incidents. Outages have router_gone.ts, since a merged dump shows those too. */
import { nameOf } from "../../core/mesh/mesh.ts";
import type { Incident, IncidentKind } from "../../monitor/incidents/incident.ts";
import { extentIn, openIncidents } from "../../monitor/outages.ts";
import { describeIncident } from "../incidents.ts";
import { minuteOf } from "../words.ts";
import { isStale, type Rule, type Settings, type Severity } from "./rule.ts";

function incidentRule(
  kind: IncidentKind,
  { severity, evidence = [], ...texts }: Pick<Rule, "summary" | "advice"> & {
    severity(incident: Incident, settings: Settings): Severity;
    evidence?: string[];
  },
): Rule {
  return {
    name: kind,
    ...texts,
    needsHistory: true,
    find: (mesh, settings) =>
      openIncidents(mesh, kind).map((incident) => {
        const extent = extentIn(mesh, incident);
        return {
          severity: severity(incident, settings),
          message: describeIncident({ ...incident, ...extent }, (id) => nameOf(mesh, id)),
          nodes: extent.routers,
          since: incident.since,
          incident: incident.id,
          evidence: [`since ${minuteOf(incident.since)}`, ...evidence],
        };
      }),
  };
}

export const blind: Rule = incidentRule("blind", {
  summary: "watch cannot see the mesh (history)",
  advice: "Look at the source of the topology, and at this machine's link and clock.",
  severity: () => "error",
  evidence: ["all other findings are about the mesh as it was last seen"],
});

export const blackout: Rule = incidentRule("blackout", {
  summary: "more than half of the mesh went out of sight at once (history)",
  advice: "Look at this machine's own link into the mesh first.",
  severity: () => "warning",
  evidence: ["those routers are shown as they were before"],
});

export const noGateway: Rule = incidentRule("no-gateway", {
  summary: "no router announces a default route any more (history)",
  advice: "Look at the uplink of the last gateway: without one, the mesh has no Internet.",
  severity: ({ since }, settings) => isStale(since, settings) ? "info" : "error",
});

export const linkLost: Rule = incidentRule("link-lost", {
  summary: "a lasting link is gone, and the way round is much worse (history)",
  advice: "Look at the radios, antennas and cables at both ends: traffic takes a detour meanwhile.",
  severity: () => "warning",
});
