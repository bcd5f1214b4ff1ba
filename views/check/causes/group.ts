/** What the ways of grouping findings share. */
import type { Mesh } from "../../../core/mesh/mesh.ts";
import { groupBy } from "../../../core/model/values.ts";
import type { Finding } from "../rule.ts";

/** Findings with one cause. The first speaks for them all, where the group does not say otherwise. */
export interface Group {
  members: Finding[];
  message?: string;
  detail?: string;
  /** The router to look at, if that is not the first finding's first. */
  culprit?: string;
  cutOff?: number;
}

/** Returns groups for the findings that it knows how to explain, and leaves out the rest. */
export type Grouping = (findings: Finding[], mesh: Mesh) => Group[];

/** Returns the findings of these rules, in the order given. */
export function ofRules(findings: Finding[], rules: string[]): Finding[] {
  return findings.filter(({ rule }) => rules.includes(rule));
}

/** Returns a function from an id to the one that stands for all ids which the lists join to it. */
export function joined(lists: Iterable<string[]>): (id: string) => string {
  const parents = new Map<string, string>();
  const rootOf = (id: string): string => {
    for (let parent; (parent = parents.get(id)) !== undefined; id = parent) {
      parents.set(id, parents.get(parent) ?? parent);
    }
    return id;
  };
  for (const [first = "", ...others] of lists) {
    for (const other of others) {
      if (rootOf(other) !== rootOf(first)) parents.set(rootOf(other), rootOf(first));
    }
  }
  return rootOf;
}

/** Returns the findings in lists, one for each key. */
export function alike(findings: Finding[], keyOf: (finding: Finding) => unknown): [Finding, ...Finding[]][] {
  return [...groupBy(findings, keyOf).values()] as [Finding, ...Finding[]][];
}
