/** Runs one rule at a fixed time. */
import type { Dump } from "../../../../core/model.ts";
import { check, type CheckOptions, type Finding } from "../../../../core/report/check/mod.ts";
import { NOW } from "../mesh_fixtures.ts";

/** Returns a function that gives a dump's findings by that rule alone. */
export function ruleNamed(name: string): (dump: Dump, options?: CheckOptions) => Finding[] {
  return (dump, options) => check(dump, { now: NOW, only: [name], ...options });
}

/** Returns each finding as `severity: message`. */
export function headlines(findings: Finding[]): string[] {
  return findings.map(({ severity, message }) => `${severity}: ${message}`);
}
