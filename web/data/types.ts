/** What the page is given, as JSON. Nodes refer to each other by their place in `PageData.nodes`. */
import type { Progress as VisitProgress } from "../../core/crawl/visit_targets.ts";
import type { MeshLink } from "../../core/graph/links.ts";
import type { MeshRouter, RouterState } from "../../core/mesh/mesh.ts";
import type { Firmware } from "../../core/model/types.ts";
import type { Extent, Incident } from "../../monitor/incidents/incident.ts";
import type { MeshEvent } from "../../monitor/past.ts";
import type { Cause, Finding, Verdict } from "../../views/check/mod.ts";
import type { Placement } from "../options.ts";

/** `x` grows to the right and `y` downwards. */
export type Point = [x: number, y: number];

export interface Layout {
  /** One for each node. */
  points: Point[];
  /** Headings of the groups that stand apart from the mesh. */
  captions: { text: string; at: Point }[];
}

/** In milliseconds. */
export interface Span {
  from: number;
  to: number;
}

/** How a router has fared in the last so many days. */
export interface Period {
  days: number;
  availability?: number;
  outages: number;
}

/** What a page may publish of a router. */
export const ROUTER_FIELDS = [
  "id",
  "state",
  "hostname",
  "location",
  "site",
  "aliases",
  "formerAddresses",
  "firstSeen",
  "lastSeen",
  "record",
  "networks",
  "linksUnknown",
] as const;

export interface PageNode extends Pick<MeshRouter, typeof ROUTER_FIELDS[number]> {
  /** With its common name, and in `family` that name without the release: `OpenWrt`. */
  firmware?: Firmware & { family: string };
  /** Whether it announces a default route. */
  gateway: boolean;
  /** The router's own web page, if its id is an address. */
  url?: string;
  /** On the way to its cheapest gateway. */
  nextHop?: number;
  /** The first router of each piece that its loss would cut off. Whole lists would grow with the square of a chain. */
  cutsOff?: number[];
  /** For each of its record's `peers`, which node that is. */
  peerNodes?: (number | null)[];
  availability?: number;
  /** A day, a week and a month; absent when it had no outage in any. */
  periods?: Period[];
}

/** `lost` is a link that a gone router last had. */
export type Grade = "good" | "fair" | "poor" | "bad" | "infinite" | "unknown" | "lost";

export interface PageLink extends Pick<MeshLink, "cost" | "metric" | "type"> {
  source: number;
  target: number;
  grade: Grade;
  /** The share of the other end's packets that arrives at each end. */
  toTarget?: number;
  toSource?: number;
  /** The cost that each end gives, where the two differ. */
  costs?: { source?: number | null; target?: number | null };
  /** The end on the side that its loss would cut off. */
  cutsOff?: number[];
  /** Further links between its ends, of other types. */
  spares?: PageLink[];
}

export interface Bar {
  label: string;
  nodes: number[];
  /** The family of firmware whose colour the bar takes. */
  family?: string;
}

export interface Chart {
  id: "firmware" | "channels" | "errors";
  title: string;
  /** Shown in place of the bars when there are none. */
  empty: string;
  bars: Bar[];
}

export interface PageFinding extends Omit<Finding, "nodes" | "advice"> {
  nodes: number[];
}

export interface PageCause extends Omit<Cause, "nodes" | "advice"> {
  nodes: number[];
}

export interface PageEvent extends Pick<MeshEvent, "time" | "event"> {
  /** The id that the router has now. */
  router?: string;
  /** Follows the router's name. */
  text: string;
}

/** One reading over time. With `peer`, it is what `router` receives from that one. */
export interface Trace {
  reading: "quality" | "cost" | "signal" | "noise" | "load";
  router: string;
  peer?: string;
  radio?: string;
  /** For each value, the steps since the one before, or since the chronicle's start. */
  gaps: number[];
  values: number[];
}

/** A stretch of the history, of one router or of all. It names them by id, and its times are in milliseconds. */
export interface Chronicle extends Span {
  /** A value is the mean of a step. */
  step: number;
  /** The newest first. */
  events: PageEvent[];
  /** When routers were gone, the other ends of the traces too. */
  absences: (Span & { router: string })[];
  traces: Trace[];
}

/** It names routers by id, so it outlasts a refresh. */
export interface PageIncident extends Extent, Pick<Incident, "id" | "kind" | "until" | "partOf"> {
  message: string;
  /** A merged dump does not say when an outage began, only when its first router was last seen. */
  since?: string;
  lastSeen?: string;
  /** Whether it has lasted for so long that `check` no longer warns of it. */
  isOld?: boolean;
}

/** So many routers were up from this time on. */
export type Count = [time: number, up: number];

export interface Timeline {
  up: Count[];
  /** The newest first. */
  incidents: PageIncident[];
  /** How many older ones there was no room for. */
  leftOut: number;
}

/** The mesh when an incident began. Its links refer to its own `routers`. */
export interface Moment {
  incident: PageIncident;
  /** `id` is absent for one that the page does not have. */
  routers: { id?: string; state: RouterState; gateway?: true; longGone?: true }[];
  links: [source: number, target: number, grade: Grade, type?: MeshLink["type"]][];
}

/** What the tab's title and icon say. `quiet` is a mesh whose troubles are all old. */
export interface Alarm {
  text: string;
  level: "up" | "quiet" | "down";
}

export interface PagePast {
  /** Of the first crawl, and of the last crawl or visit. */
  from: number;
  to: number;
  /** The latest events of the whole mesh that no incident tells, the newest first. */
  recent: PageEvent[];
  /** Only in a file. A page that is served asks for what it needs. */
  chronicle?: Chronicle;
  timeline?: Timeline;
  moments?: Moment[];
}

export interface PageData extends Pick<Verdict, "notRun" | "accepted" | "unread"> {
  nodes: PageNode[];
  /** Absent when the dump has no topology. */
  links?: PageLink[];
  /** The name of the links' cost, and the costs that each grade stands for. */
  costs: { metric: string; labels: Record<Grade, string> };
  layout: Layout;
  placement: Placement;
  tiles?: { url: string; attribution: string };
  charts: Chart[];
  /** The open incidents, the newest first. */
  down: PageIncident[];
  alarm: Alarm;
  findings: PageFinding[];
  causes: PageCause[];
  /** By rule. */
  advice: Record<string, string>;
  past?: PagePast;
  /** Only in a page that `watch` serves: the round that this data is from. */
  round?: string;
}

/** How `watch` is doing. */
export interface Health {
  /** When the last round ended. */
  lastRound?: string;
  /** What is wrong with each part that fails, such as `topology`, `history` or `webhook`. */
  failures: Record<string, string | undefined>;
}

/** Of the first visits. Those that `failed` are among those that are `done`. */
export type Progress = Omit<VisitProgress, "waiting">;

/** What an open page asks its server for, every few seconds. */
export interface Status extends Health {
  round?: string;
  progress?: Progress;
}
