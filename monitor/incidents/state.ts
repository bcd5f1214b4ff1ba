/** What the step takes and returns. Times are in milliseconds since 1970, and routers go by their main addresses. */
import type { Graph } from "../../core/graph/reach.ts";
import type { Family } from "../../core/graph/tables.ts";
import type { OkRecord } from "../../core/model/types.ts";
import type { MeshEvent } from "../past.ts";
import type { Extent, Incident } from "./incident.ts";

/** One address family's topology. */
export interface Reading {
  graph: Graph;
  /** The links' costs, by `linkKey`. They are seldom needed, and a history has to look them up. */
  costs(): Map<string, number>;
}

/** A visit that read its router. */
export interface Visit {
  address: string;
  time: number;
  /** Visits that showed the same may share one object, which spares the comparison. */
  facts: OkRecord;
  uptime?: number;
  /** The addresses of the neighbours that it named. */
  peers(): string[];
  /** ff-spider leaves out private interfaces. */
  byFfSpider: boolean;
}

export interface Crawl {
  time: number;
  /** None when it only visited. */
  readings: Map<Family, Reading>;
  /** In the order of their times. */
  visits: Visit[];
  /** Set for what a merge of several crawls holds. That does not tell when anything happened, so it gives no events. */
  isArchive?: boolean;
  /** Answers where the links' costs of that time are no longer stored: whether this link was found to be missed then. */
  wasLinkLost?(key: string): boolean | undefined;
}

/** How a main address stands from a time on. It has none until it first has a path. */
export interface Presence {
  state: "up" | "gone" | "blackout";
  since: number;
  /** Those that went at one of its neighbours just as it first came, or that came and went while it was away. */
  replaces?: string[];
  /** Unless it is up. */
  loss?: {
    /** The times of the last topology in which it had a path, and of the first in which it had none. */
    lastSeen: number;
    time: number;
    /** Those to which it had a link, each with its cost where that is known. */
    neighbours: Record<string, number | null>;
  };
}

export interface FamilyState {
  /** The times of its first and its last topology. */
  first: number;
  time: number;
  reading: Reading;
  up: Set<string>;
  /** For each link, the times at which it became usable and ceased to be, in turn. */
  links: Map<string, number[]>;
  /** What each router announces, by the last topology that showed networks. */
  networks?: { time: number; byRouter: Map<string, string[]> };
}

export interface OpenIncident {
  incident: Incident;
  /** The addresses that have lost their path, or a lost link's ends. A router with two families can have two. */
  members: string[];
  /** When those last changed. */
  changed: number;
  /** What it is told as once it is over. */
  widest: Extent;
}

/** What visits have shown of a router under one address. */
export interface Known {
  last: Visit;
  /** With the facts of earlier visits that the last did not show. */
  facts: OkRecord;
  /** The last uptime that it gave, in seconds, and when. */
  uptime?: { seconds: number; time: number };
}

/** Which addresses are one router. A visit can show that long after the topology, so it is known with hindsight. */
export interface Directory {
  /** For each router that has several, all its addresses, under each of them. */
  addresses: Map<string, string[]>;
  /** When merged archives say that an address was first named. */
  archived: Map<string, number>;
}

export interface State {
  directory: Directory;
  families: Map<Family, FamilyState>;
  /** For each address, its first entry and at least what has held in the last `MEMORY`, oldest first. */
  presence: Map<string, Presence[]>;
  open: Map<string, OpenIncident>;
  /** The last routers that were up and announced a default route. */
  gateways: string[];
  known: Map<string, Known>;
}

/** What a crawl has changed, for the history to store. */
export interface Outcome {
  events: MeshEvent[];
  /** Those that began, changed or ended. `hasGrown` is set when one has taken in further routers. */
  incidents: (OpenIncident & { hasGrown?: boolean })[];
  /** An entry with the time of an earlier one replaces that. */
  presence: [address: string, Presence][];
  gateways?: string[];
  /** What was told of a loss that has since turned out to be larger. It goes before anything is added. */
  withdrawn: { events: MeshEvent[]; incidents: string[] };
}

/** Returns the state before any crawl. */
export function emptyState(directory: Directory = { addresses: new Map(), archived: new Map() }): State {
  return {
    directory,
    families: new Map(),
    presence: new Map(),
    open: new Map(),
    gateways: [],
    known: new Map(),
  };
}

/** Returns the key of the link between two addresses, whichever comes first. */
export function linkKey(a: string, b: string): string {
  return a < b ? `${a}\n${b}` : `${b}\n${a}`;
}

/** Returns the addresses that `linkKey` was given. */
export function endsOf(key: string): [string, string] {
  return key.split("\n") as [string, string];
}

/** Where a forgotten router was, a nameless junction stays, so that those behind it keep their path. */
export const JUNCTION = "forgotten:";

/** Returns whether an address is that of a `JUNCTION`. */
export function isJunction(address: string): boolean {
  return address.startsWith(JUNCTION);
}
