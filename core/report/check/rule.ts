/** What a rule is, and what it finds. docs/check.md describes each field. */
import type { Mesh } from "../mesh.ts";

/** From the mildest to the worst. */
export const SEVERITIES = ["info", "warning", "error"] as const;

export type Severity = typeof SEVERITIES[number];

export interface Finding {
  rule: string;
  severity: Severity;
  /** One line. Like `evidence`, it holds text from routers, unescaped. */
  message: string;
  /** Ids of the mesh's routers. */
  nodes: string[];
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
}

export interface Rule {
  name: string;
  /** What it finds, for the help. */
  summary: string;
  /** Returns why the rule cannot judge this mesh, or undefined when it can. */
  obstacle?(mesh: Mesh): string | undefined;
  find(mesh: Mesh, settings: Settings): Iterable<Omit<Finding, "rule">>;
}
