/** What a history adds to a mesh. Times are in milliseconds since 1970, but for those of events. */
import type { MeshLink } from "../core/graph/links.ts";
import type { Family } from "../core/graph/tables.ts";
import type { Change } from "../core/mesh/changes.ts";
import type { Mesh } from "../core/mesh/mesh.ts";
import type { OkRecord } from "../core/model/types.ts";
import type { Incident } from "./incidents/incident.ts";

/** What happened. `node` is the address that the router went by then. */
export type Told =
  | { event: "came" | "rebooted"; node: string }
  /** `behind` is the router whose loss cut this one off. With `family`, it has a path in the other address family. */
  | { event: "went"; node: string; behind?: string; family?: Family }
  | { event: "returned"; node: string; family?: Family }
  | { event: "moved"; node: string; from: string }
  | {
    event: "changed";
    node: string;
    field: Change["field"];
    interface?: string;
    from: Change["old"];
    to: Change["new"];
  }
  | { event: "blackout" };

/** `time` is that of the crawl that showed it. */
export type MeshEvent = { time: string } & Told;

/** The readings of one step of time, which starts at `time`. */
export interface Point {
  time: number;
  low: number;
  mean: number;
  high: number;
}

/** What was measured, and where. `router` and `peer` are ids of the mesh's routers, where it has them. */
export type Subject =
  /** `router` is the link's `source`, and receives the share `lq`. A time at which it was infinite has no `cost`. */
  | { of: "link"; router: string; peer: string; reading: "lq" | "nlq" | "cost" }
  /** `memory` is the free memory, in bytes. */
  | { of: "router"; router: string; reading: "load" | "memory" }
  | { of: "radio"; router: string; interface: string; reading: "signal" | "noise" }
  | {
    of: "peer";
    router: string;
    peer: string;
    interface?: string;
    reading: "signal" | "noise" | "txRate" | "rxRate";
  };

export type Series = Subject & { points: Point[] };

export interface SeriesQuery {
  from: number;
  /** By default the time of the state. */
  to?: number;
  /** Readings within one step of this length become one point. By default each is a point of its own. */
  step?: number;
  /** Only series of these kinds. */
  of?: Subject["of"][];
  /** Only this router's series, those of its links included. */
  router?: string;
  /** With `router`: only the series of the link between the two, and what each says of the other as its peer. */
  peer?: string;
}

export interface LinkDay {
  time: number;
  /** The product of the link's two qualities. */
  quality?: number;
  cost?: number;
}

/** The history up to the state that the mesh shows. Routers are named by their ids in that mesh. */
export interface Past {
  /** The time of the last crawl of that state. */
  time: number;
  /** The incidents that last at that time, oldest first. */
  open: Incident[];
  /** Returns the incidents that had not ended before `since`, oldest first. A router counts under its past addresses too. */
  incidents(query?: { router?: string; since?: number }): Incident[];
  /** Returns the incident with this id, as it stands at that time. */
  incident(id: string): Incident | undefined;
  /** Returns the mesh as it was at an earlier time. */
  meshAt(time: number): Mesh;
  /** Returns when a router was up, oldest first. The last may have no end. */
  upTimes(router: string): { from: number; to?: number }[];
  /** Returns when a router was gone, oldest first. The last may have no end. */
  absences(router: string): { from: number; to?: number }[];
  /** Returns what happened, oldest first. For a router, that includes what happened under its past addresses. */
  events(query?: { router?: string; since?: number }): MeshEvent[];
  /** Returns each network that was ever announced, with the last time at which it was. */
  networks(): Map<string, number>;
  /** Returns the share of time, since it came or from `since` on, in which the router was up; undefined if it never was. */
  availability(router: string, since?: number): number | undefined;
  /** Returns the addresses on which two boxes have answered in turn since a time, each with the latest records of both. */
  clashes(since: number): Map<string, [OkRecord, OkRecord]>;
  /** Returns the series that have a point in the range, each oldest first. A query of all routers is one scan. */
  series(query: SeriesQuery): Series[];
  /** Returns the mean figures of some links on each day from `from` on, by a few of the day's readings. */
  linkDays(links: MeshLink[], from: number): Map<MeshLink, LinkDay[]>;
}

/** A mesh that may come from a history. */
export interface MeshWithPast extends Mesh {
  past?: Past;
}
