/** Findings for a terminal. */
import { groupBy } from "../../core/model/values.ts";
import { plural } from "../../core/text/format.ts";
import type { Finding } from "./rule.ts";

/** Returns the findings under a heading for each severity and rule, with the rule's advice once. */
export function formatFindings(findings: Finding[]): string {
  const groups = groupBy(findings, ({ severity, rule }) => `${severity}: ${rule}`);
  const sections = Array.from(groups, ([heading, group]) =>
    [
      heading,
      ...group.flatMap(({ message, evidence }) => [`  ${message}`, ...evidence.map((line) => `    ${line}`)]),
      `  Advice: ${group[0]?.advice}`,
    ].join("\n"));
  const counts = Array.from(
    groupBy(findings, ({ severity }) => severity),
    ([severity, { length }]) => plural(length, severity, severity === "info" ? severity : undefined),
  );
  const total = findings.length > 0
    ? `${plural(findings.length, "finding")}: ${counts.join(", ")}`
    : "No findings";
  return `${[...sections, total].join("\n\n")}\n`;
}
