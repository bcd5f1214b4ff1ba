/** What a history adds to a mesh. Times are in milliseconds since 1970, but for those of events. */
import type { Change } from "../core/mesh/changes.ts";
import type { Mesh } from "../core/mesh/mesh.ts";

/** What happened. `node` is the address that the router went by then. */
export type Told =
  | { event: "came" | "returned" | "rebooted"; node: string }
  /** `behind` is the router whose loss cut this one off. */
  | { event: "went"; node: string; behind?: string }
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

/** Events that `watch` tells people of, as one cause. */
export type Alert =
  & { events: MeshEvent[] }
  & (
    /** The first of `routers` is the cause. */
    | { kind: "gone"; routers: string[] }
    /** `missing` went with them, and are still gone. */
    | { kind: "back"; routers: string[]; missing: string[] }
    | { kind: "blackout" | "blackout-over" }
  );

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

/** The history up to the state that the mesh shows. Routers are named by their ids in that mesh. */
export interface Past {
  /** The time of the last crawl of that state. */
  time: number;
  /** Since when crawls have been blackouts, if the last one was. The mesh is then as it was before. */
  blackoutSince?: number;
  /** Returns what happened, oldest first. For a router, that includes what happened under its past addresses. */
  events(query?: { router?: string; since?: number }): MeshEvent[];
  /** Returns the share of time, since it came, in which the topology named the router; undefined if none did. */
  availability(router: string): number | undefined;
  /** Returns the series that have a point in the range, each oldest first. A query of all routers is one scan. */
  series(query: SeriesQuery): Series[];
}

/** A mesh that may come from a history. */
export interface MeshWithPast extends Mesh {
  past?: Past;
}
