/** What is wrong with a mesh for a time. docs/incidents.md describes each kind and field. */
import type { Family } from "../../core/graph/tables.ts";
import { timestamp } from "../../core/model/types.ts";

export const INCIDENT_KINDS = ["outage", "blackout", "no-gateway", "link-lost", "blind"] as const;

export type IncidentKind = typeof INCIDENT_KINDS[number];

/** Whom an incident concerns. Routers go by their main addresses of that time. */
export interface Extent {
  /** Of an outage, the heads come first, and then the others by their distance from those. */
  routers: string[];
  /** The lost routers' own ends of `links`. */
  heads: string[];
  /** Of an outage or a blackout, each link leads from a router that is up to a head. */
  links: [string, string][];
  /** Set when routers have lost their path in this address family only. */
  family?: Family;
}

export interface Incident extends Extent {
  id: string;
  kind: IncidentKind;
  since: string;
  /** Absent while it lasts. */
  until?: string;
  /** The id of the incident that this is a leftover of. */
  partOf?: string;
  /** Why `watch` is blind. */
  cause?: string;
}

/** Returns a new incident. Its id follows from its kind, its start and the `addresses` that tell it from others. */
export function newIncident(
  kind: IncidentKind,
  { time, addresses = [] }: { time: number; addresses?: string[] },
): Incident {
  const since = timestamp(time);
  return {
    id: [kind, since.replace(/[-:]/g, ""), ...addresses].join("-"),
    kind,
    since,
    routers: [],
    heads: [],
    links: [],
  };
}

/** Returns whether an incident is about routers that have lost their path. */
export function isLoss({ kind }: Incident): boolean {
  return kind === "outage" || kind === "blackout";
}

/** Orders incidents by their start, and those of one time by their kind and size. */
export function byStart(a: Incident, b: Incident): number {
  const order = (x: string, y: string): number => x < y ? -1 : Number(x > y);
  return order(a.since, b.since) || INCIDENT_KINDS.indexOf(a.kind) - INCIDENT_KINDS.indexOf(b.kind) ||
    b.routers.length - a.routers.length || order(a.id, b.id);
}
