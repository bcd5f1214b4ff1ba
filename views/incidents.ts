/** Incidents in words. Every command, the page and the alerts take them from here. */
import type { Mesh } from "../core/mesh/mesh.ts";
import { wholeSites } from "../core/mesh/register.ts";
import { plural, printable } from "../core/text/format.ts";
import { zonedTimestamp } from "../core/text/zone.ts";
import { soleHead } from "../monitor/incidents/groups.ts";
import type { Extent, Incident, IncidentKind } from "../monitor/incidents/incident.ts";
import { lengthOfIncident } from "./words.ts";

/** Returns how a router is called in a text. */
export type Namer = (address: string) => string;

type Described = Extent & Pick<Incident, "kind" | "cause">;

const MOST_NAMED = 4;

/** `a`, `a and b`, `a, b, c and 2 more`. */
export function listed(items: string[]): string {
  const shown = items.length > MOST_NAMED
    ? [...items.slice(0, MOST_NAMED - 1), `${items.length - MOST_NAMED + 1} more`]
    : items;
  return [shown.slice(0, -1).join(", "), shown.at(-1)].filter(Boolean).join(" and ");
}

function lostLinks({ links }: Extent, name: Namer): string {
  const all = listed(links.map((ends) => ends.map(name).join(" - ")));
  return links.length === 1 ? `the link ${all} is lost` : `the links ${all} are lost`;
}

function outage(extent: Extent, name: Namer): string {
  const { routers, links, family } = extent;
  const [head, from] = [soleHead(extent), family ? ` from IPv${family}` : ""];
  if (head === undefined && links.length > 0) {
    return `${routers.length} routers are cut off${from}: ${lostLinks(extent, name)}`;
  }
  const others = routers.length > 1
    ? `, and ${plural(routers.length - 1, "router")} ${head === undefined ? "with" : "behind"} it`
    : "";
  return `${name(head ?? routers[0] ?? "")} is gone${from}${others}`;
}

const WORDS: Record<IncidentKind, (incident: Described, name: Namer) => string> = {
  outage,
  "blackout": (incident, name) =>
    `Blackout${incident.family ? ` in IPv${incident.family}` : ""}: ${
      plural(incident.routers.length, "router")
    } out of sight` +
    (incident.links.length > 0 ? `, as ${lostLinks(incident, name)}` : ""),
  "no-gateway": ({ routers }, name) =>
    `no router announces a default route; the last ${routers.length === 1 ? "was" : "were"} ${
      listed(routers.map(name))
    }`,
  "link-lost": (incident, name) =>
    `${lostLinks(incident, name)}, and the way round costs at least three times as much`,
  "blind": ({ cause }) => `watch is blind: ${cause ?? "the topology cannot be read"}`,
};

/** Returns what is, or was, wrong: `tower is gone, and 4 routers behind it`. `sites` are those of `sitesDown`. */
export function describeIncident(incident: Described, name: Namer, sites: string[] = []): string {
  const down = sites.length === 1
    ? `; the site ${sites[0]} is down`
    : `; the sites ${listed(sites)} are down`;
  return WORDS[incident.kind](incident, name) + (sites.length > 0 ? down : "");
}

/** Returns the sites that an incident has taken whole. */
export function sitesDown(mesh: Mesh, incident: Described & { since?: string }): string[] {
  return mesh.register && incident.kind === "outage" && !incident.family ? wholeSites(mesh, incident) : [];
}

/** Returns a namer that gives an address with the name of the router that goes, or went, by it. */
export function namerOf(mesh: Mesh): Namer {
  return (address) => {
    const hostname = mesh.byAddress.get(address)?.hostname;
    return hostname === undefined ? address : `${address} (${hostname})`;
  };
}

/** Returns an incident as JSON has it. */
export function incidentObject(mesh: Mesh, incident: Incident): Incident & { message: string } {
  const { id, kind, since, until, ...rest } = incident;
  return {
    id,
    kind,
    since,
    ...until && { until },
    ...rest,
    message: printable(describeIncident(incident, namerOf(mesh), sitesDown(mesh, incident))),
  };
}

/** Returns a line for each incident: its start, its kind, for how long it lasted, and what it was. */
export function incidentLines(mesh: Mesh, incidents: Incident[]): string[] {
  return incidents.map((incident) => {
    const { since, until, kind, message } = incidentObject(mesh, incident);
    const length = until ? lengthOfIncident(Date.parse(until) - Date.parse(since)) : "open";
    return `${zonedTimestamp(since)}  ${kind.padEnd(10)}  ${length.padEnd(8)}  ${message}`;
  });
}
