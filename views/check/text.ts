/** Every finding as text. Scripts read this, so its layout stays as it is. */
import { groupBy } from "../../core/model/values.ts";
import { plural } from "../../core/text/format.ts";
import { paint, type Screen, type Style } from "../terminal.ts";
import type { Finding, Severity } from "./rule.ts";

export const SEVERITY_STYLES: Record<Severity, Style> = { error: "red", warning: "yellow", info: "cyan" };

/** Returns how many findings there are of each severity, as in `1 error, 2 info`. */
export function countBySeverity(findings: Finding[]): string {
  return Array.from(
    groupBy(findings, ({ severity }) => severity),
    ([severity, { length }]) => plural(length, severity, severity === "info" ? severity : undefined),
  ).join(", ");
}

/** Returns the findings under a heading for each severity and rule, with the rule's advice once. */
export function formatFindings(
  findings: Finding[],
  screen: Screen = { columns: Infinity, colour: false },
): string {
  const groups = groupBy(findings, ({ severity, rule }) => `${severity}: ${rule}`);
  const sections = Array.from(groups, ([heading, group]) =>
    [
      paint(heading, SEVERITY_STYLES[group[0]!.severity], screen),
      ...group.flatMap(({ message, evidence }) => [
        `  ${message}`,
        ...evidence.map((line) => `    ${paint(line, "faint", screen)}`),
      ]),
      `  Advice: ${group[0]?.advice}`,
    ].join("\n"));
  const total = findings.length > 0
    ? `${plural(findings.length, "finding")}: ${countBySeverity(findings)}`
    : "No findings";
  return `${[...sections, total].join("\n\n")}\n`;
}
