/** Runs one rule at a fixed time. */
import { meshOf } from "../../../core/mesh/build.ts";
import type { Dump } from "../../../core/model/types.ts";
import { type CheckOptions, examine, type Finding } from "../../../views/check/mod.ts";
import { NOW } from "../../helpers/dumps.ts";

/** Returns a function that gives a dump's findings by that rule alone. */
export function ruleNamed(name: string): (dump: Dump, options?: CheckOptions) => Finding[] {
  return (dump, options) => check(dump, { now: NOW, only: [name], ...options });
}

/** Returns each finding as `severity: message`. */
export function headlines(findings: Finding[]): string[] {
  return findings.map(({ severity, message }) => `${severity}: ${message}`);
}

/** The findings for a dump. */
export function check(dump: Dump, options?: CheckOptions): Finding[] {
  return examine(meshOf(dump), options).findings;
}
