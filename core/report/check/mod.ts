/** Runs the rules over a dump. */
import type { Dump } from "../../model.ts";
import { meshOf } from "../mesh.ts";
import type { Finding, Rule, Settings } from "./rule.ts";
import { staleData } from "./stale_data.ts";

export { type Finding, SEVERITIES, type Severity } from "./rule.ts";

export const RULES: readonly Rule[] = [staleData];

export interface CheckOptions extends Partial<Settings> {
  /** Names of rules to switch off. */
  skip?: readonly string[];
}

/** Returns the findings, the worst first. */
export function check(dump: Dump, options: CheckOptions = {}): Finding[] {
  const { now = new Date(), staleDays = 7, poorEtx = 10, skip = [] } = options;
  const mesh = meshOf(dump);
  return RULES.filter(({ name }) => !skip.includes(name)).flatMap((rule) =>
    Array.from(rule.find(mesh, { now, staleDays, poorEtx }), (found) => ({ rule: rule.name, ...found }))
  );
}
