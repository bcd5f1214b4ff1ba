/** What the page is given, as JSON. Nodes refer to each other by their place in `PageData.nodes`. */
import type { RouterState } from "../../core/mesh/mesh.ts";
import type { NodeRecord } from "../../core/model/types.ts";
import type { Finding, Verdict } from "../../views/check/mod.ts";
import type { Placement } from "../options.ts";

/** `x` grows to the right and `y` downwards. */
export type Point = [x: number, y: number];

export interface Layout {
  /** One for each node. */
  points: Point[];
  /** Headings of the groups that stand apart from the mesh. */
  captions: { text: string; at: Point }[];
  /** The nodes that the first view shows, when some lie so far off that the rest would shrink to a dot. */
  focus?: number[];
  /** Only in a layout by coordinates. */
  metresPerUnit?: number;
}

export interface PageNode {
  id: string;
  state: RouterState;
  aliases: string[];
  /** The networks that it announces. */
  networks: string[];
  /** Whether one of them is a default route. */
  gateway: boolean;
  record?: NodeRecord;
}

export type Grade = "good" | "fair" | "poor" | "bad" | "infinite" | "unknown";

export interface PageLink {
  source: number;
  target: number;
  grade: Grade;
  /** `null` is infinite. */
  cost?: number | null;
  /** The share of the other end's packets that arrives at each end. */
  toTarget?: number;
  toSource?: number;
}

export interface Bar {
  label: string;
  nodes: number[];
  /** The firmware whose colour the bar takes. */
  firmware?: string;
}

export interface Chart {
  id: "firmware" | "channels" | "errors";
  title: string;
  /** Shown in place of the bars when there are none. */
  empty: string;
  bars: Bar[];
}

export interface PageFinding extends Omit<Finding, "nodes"> {
  nodes: number[];
}

export interface PageData {
  nodes: PageNode[];
  /** Absent when the dump has no topology. */
  links?: PageLink[];
  /** The name of the links' cost, and the costs that each grade stands for. */
  costs: { metric: string; labels: Record<Grade, string> };
  /** The firmware types, the most frequent first. */
  firmwares: string[];
  layouts: { links: Layout; coordinates?: Layout };
  placement: Placement;
  charts: Chart[];
  findings: PageFinding[];
  notRun: Verdict["notRun"];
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

/** What an open page asks its server for, every few seconds. */
export interface Status extends Health {
  round?: string;
}
