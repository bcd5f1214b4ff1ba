/** A verdict in one screen: the state of the mesh, a count for each rule, then the worst causes. */
import { type Mesh, presentRouters } from "../../core/mesh/mesh.ts";
import { groupBy } from "../../core/model/values.ts";
import { plural } from "../../core/text/format.ts";
import { fillScreen, SCREEN_LINES, type Section } from "../one_screen.ts";
import { linesToText, paint, type Screen, table, wrap } from "../terminal.ts";
import type { Cause, Severity, Verdict } from "./mod.ts";
import { countBySeverity, SEVERITY_STYLES } from "./text.ts";

/** What is down comes before all else. */
const DOWN = ["blind", "blackout", "no-gateway", "router-gone"];

/** Errors have a head start. Info gets the room that is left. */
const WAITS: Record<Severity, number> = { error: 0, warning: 3, info: SCREEN_LINES };

/** Returns the lines that say how large the mesh is, what could not be read of it, and what was left out. */
export function summaryOf(mesh: Mesh, { unread, accepted }: Verdict, { columns }: Screen): string[] {
  const present = presentRouters(mesh);
  const gone = mesh.routers.size - present.length;
  const unvisited = present.filter(({ state }) => state === "unvisited").length;
  const failed = unread.reduce((sum, { count }) => sum + count, 0);
  const size = [
    plural(present.length, "router") + (mesh.hasTopology ? ` and ${plural(mesh.links.length, "link")}` : ""),
    gone > 0 && `${gone} more ${gone === 1 ? "is" : "are"} gone`,
    unvisited > 0 && `${unvisited === present.length ? "none was" : `${unvisited} not`} visited`,
  ];
  const reasons = unread.map(({ kind, count }) => `${count} ${kind}`).join(", ");
  return [
    size.filter(Boolean).join("; "),
    ...failed > 0 ? [`${plural(failed, "router")} could not be read: ${reasons}`] : [],
    ...accepted > 0 ? [`${plural(accepted, "accepted finding")} left out`] : [],
  ].flatMap((line) => wrap(line, { columns, hang: 2 }));
}

/** On a screen with fewer lines, the counts of all rules share two. */
const SHORT_SCREEN = 40;

function countsOf({ findings, causes }: Verdict, screen: Screen): string[] {
  if (findings.length === 0) return [paint("No findings", "green", screen)];
  const total = `${plural(findings.length, "finding")} from ${plural(causes.length, "cause")}: ` +
    countBySeverity(findings);
  const byRule = [...groupBy(findings, ({ rule }) => rule)];
  const inner = { ...screen, columns: screen.columns - 2 };
  const rules = (screen.lines ?? SCREEN_LINES) < SHORT_SCREEN
    ? wrap(byRule.map(([rule, { length }]) => `${length} ${rule}`).join(", "), { ...inner, most: 2 })
    : table(byRule, [
      { title: "", cell: ([, { length }]) => String(length), alignRight: true },
      { title: "", cell: ([rule]) => rule, style: ([, [worst]]) => worst && SEVERITY_STYLES[worst.severity] },
      { title: "", cell: ([, own]) => countBySeverity(own), style: () => "faint", spare: 1 },
    ], inner);
  return [
    ...wrap(total, { columns: screen.columns, hang: 2 }).map((line) => paint(line, "bold", screen)),
    ...rules.map((line) => `  ${line}`),
  ];
}

/** A roomy section has its advice, and longer details. */
function sectionOf(
  [heading, causes]: [string, Cause[]],
  { screen, isRoomy }: { screen: Screen; isRoomy: boolean },
): Section {
  const { columns } = screen;
  const { rule, severity, advice } = causes[0]!;
  const faint = (line: string): string => paint(line, "faint", screen);
  return {
    waits: severity !== "info" && DOWN.includes(rule) ? -1 : WAITS[severity],
    before: ["", paint(heading, SEVERITY_STYLES[severity], screen)],
    entries: causes.map(({ message, detail }) => [
      ...wrap(message, { columns, lead: "  ", hang: 6, most: 3 }),
      ...detail ? wrap(detail, { columns, lead: "    ", most: isRoomy ? 2 : 1 }).map(faint) : [],
    ]),
    more: (count) => `  and ${plural(count, "more cause")}`,
    after: isRoomy ? wrap(advice, { columns, lead: "  Advice: ", hang: 4 }) : [],
  };
}

/** Returns the verdict in one screen, at any width from 40 columns. */
export function formatBrief(mesh: Mesh, verdict: Verdict, screen: Screen): string {
  const top = [...summaryOf(mesh, verdict, screen), ...countsOf(verdict, screen)];
  if (verdict.causes.length === 0) return linesToText(top);
  const hint = wrap("--all prints every finding, with its evidence and advice.", screen);
  const groups = [...groupBy(verdict.causes, ({ severity, rule }) => `${severity}: ${rule}`)];
  const fill = (roomy: number): { lines: string[]; isWhole: boolean } =>
    fillScreen(
      groups.map((group, at) => sectionOf(group, { screen, isRoomy: at < roomy })),
      (screen.lines ?? SCREEN_LINES) - top.length - hint.length - 1,
    );
  // Where room is short, advice on every rule would crowd out the causes themselves.
  const ample = fill(groups.length);
  const { lines } = ample.isWhole ? ample : fill(1);
  return linesToText([...top, ...lines, "", ...hint.map((line) => paint(line, "faint", screen))]);
}
