/** What a rule is, and what it finds. docs/check.md describes each field. */
import { DAY } from "../../core/model/types.ts";
import type { MeshWithPast } from "../../monitor/past.ts";

/** From the mildest to the worst. */
export const SEVERITIES = ["info", "warning", "error"] as const;

export type Severity = typeof SEVERITIES[number];

/** Returns a number that is the higher, the worse a severity is. */
export function rankOf(severity: Severity): number {
  return SEVERITIES.indexOf(severity);
}

export interface Finding {
  rule: string;
  severity: Severity;
  /** One line. Like `evidence`, it holds text from routers: free of control characters, but not of markup. */
  message: string;
  /** Ids of the mesh's routers. */
  nodes: string[];
  /** What it is about besides routers: addresses, MACs or networks. */
  about?: string[];
  /** When a gone router was last seen, or when another incident began. */
  since?: string;
  /** The id of the incident that it tells. */
  incident?: string;
  /** How many routers are, or would be, cut off. Only from the rules about splits and outages. */
  cutOff?: number;
  /** The facts behind the message, a line each. */
  evidence: string[];
  advice: string;
}

export interface Settings {
  now: Date;
  /** Data older than this is stale. */
  staleDays: number;
  /** A link with this ETX or more is poor. */
  poorEtx: number;
  /** A router or link is critical when its loss cuts off this many routers or more. */
  minCutOff: number;
}

export interface Rule {
  name: string;
  /** What it finds, for the help. */
  summary: string;
  advice: string;
  /** Whether it looks at the past. A dump has none, and that is worth a word only to one who asks for the rule. */
  needsHistory?: true;
  needsRegister?: true;
  /** Returns why the rule cannot judge this mesh, or undefined when it can. */
  obstacle?(mesh: MeshWithPast, settings: Settings): string | undefined;
  find(mesh: MeshWithPast, settings: Settings): Iterable<Omit<Finding, "rule" | "advice">>;
}

/** Returns whether a time lies more than `staleDays` back. */
export function isStale(time: string | undefined, { now, staleDays }: Settings): boolean {
  return time !== undefined && now.getTime() - Date.parse(time) > staleDays * DAY;
}

/** The obstacle of every rule that looks at links or announcements. */
export function needsTopology(mesh: MeshWithPast): string | undefined {
  return mesh.hasTopology ? undefined : "the dump has no topology (--topology SOURCE adds one)";
}

/** Returns how bad a weak spot is. Every real mesh has many small ones, which must not fail a check. */
export function severityOfCut(cutOff: number): Severity {
  return cutOff >= 10 ? "warning" : "info";
}
