/** A diff in one screen, with one entry for each cause. */
import { describeChange } from "../../core/mesh/changes.ts";
import { formatCost, type Mesh, nameOf } from "../../core/mesh/mesh.ts";
import { groupBy } from "../../core/model/values.ts";
import { plural, printable } from "../../core/text/format.ts";
import { describeIncident, type Namer, sitesDown } from "../incidents.ts";
import { fillScreen, SCREEN_LINES } from "../one_screen.ts";
import { linesToText, paint, type Screen, type Style, wrap } from "../terminal.ts";
import type { Diff, Movement, NodeRef } from "./mod.ts";
import { node } from "./text.ts";

type Entry = [text: string, detail?: string];

const KIND_WIDTH = 11;

function movements(
  groups: Movement[],
  { mesh, name, went }: { mesh: Mesh; name: Namer; went: boolean },
): Entry[] {
  return groups.map(({ nodes, heads, links }): Entry => {
    const [first = "", ...others] = nodes.map(name);
    const outage = { kind: "outage", routers: nodes, heads, links } as const;
    if (others.length === 0) return [first];
    if (went) {
      return [
        describeIncident(outage, name, sitesDown(mesh, outage)),
        (heads.length > 1 ? [first, ...others] : others).join(", "),
      ];
    }
    return [
      `${first}, and ${plural(others.length, "router")} ${heads.length === 1 ? "behind" : "with"} it`,
      others.join(", "),
    ];
  });
}

/** One entry for all routers of which the same is said, the most first; then one for all else about each router. */
function alike(statements: { router: NodeRef; text: string; more?: string }[]): Entry[] {
  const groups = [...groupBy(statements, ({ text }) => text)].sort(([, a], [, b]) => b.length - a.length);
  const own = groups.flatMap(([, same]) => same.length > 1 ? [] : same);
  return [
    ...groups.filter(([, same]) => same.length > 1).map(([text, same]): Entry => [
      `${same.length} routers: ${text}`,
      same.map(({ router }) => node(router)).join(", "),
    ]),
    ...Array.from(groupBy(own, ({ router }) => router), ([router, [first, ...others]]): Entry => [
      `${node(router)}: ${first!.text}${first!.more ?? ""}`,
      others.map(({ text }) => text).join("; "),
    ]),
  ];
}

function entriesOf(differences: Diff, mesh: Mesh): [kind: string, style: Style, entries: Entry[]][] {
  const { nodes, links, outages, arrivals } = differences;
  const moved = new Map([...nodes.went, ...nodes.came].map((router) => [router.id, node(router)]));
  const name = (id: string): string => moved.get(id) ?? nameOf(mesh, id);
  const isOwnNews = (link: { source: string; target: string }): boolean =>
    !moved.has(link.source) && !moved.has(link.target);
  const ends = (link: { source: string; target: string }): string =>
    `${nameOf(mesh, link.source)} - ${nameOf(mesh, link.target)}`;
  const costs = (isWorse: boolean): Entry[] =>
    links.changed.filter((link) => link.new > link.old === isWorse)
      .sort((a, b) => Math.abs(Math.log(b.new / b.old)) - Math.abs(Math.log(a.new / a.old)))
      .map((link) => [`${ends(link)}: ${formatCost(link.old)} -> ${formatCost(link.new)}`]);
  const failed = nodes.failed.map((router) => ({
    router,
    text: router.error.kind,
    more: `: ${router.error.message}`,
  }));
  const changed = nodes.changed.flatMap((router) =>
    router.changes.map((it) => ({ router, text: describeChange(it) }))
  );
  return [
    ["went", "red", movements(outages, { mesh, name, went: true })],
    ["came", "green", movements(arrivals, { mesh, name, went: false })],
    ["changed", "cyan", alike(changed)],
    [
      "link went",
      "red",
      links.went.filter(isOwnNews).map((link) => [ends(link) + (link.infinite ? ": now infinite" : "")]),
    ],
    ["link came", "green", links.came.filter(isOwnNews).map((link) => [ends(link)])],
    ["cost rose", "yellow", costs(true)],
    ["cost fell", "green", costs(false)],
    // These routers are up, and some visits fail in every crawl.
    ["failed", "yellow", alike(failed)],
    [
      "recovered",
      "green",
      alike(nodes.recovered.map((router) => ({ router, text: `was ${router.error.kind}` }))),
    ],
  ];
}

/** Returns the differences in one screen. `mesh` is the later side, and has the names of the links' ends. */
export function formatBriefDiff(differences: Diff, { mesh, screen }: { mesh: Mesh; screen: Screen }): string {
  const { columns } = screen;
  const blank = " ".repeat(KIND_WIDTH);
  const faint = (line: string): string => paint(line, "faint", screen);
  const sections = entriesOf(differences, mesh).map(([kind, style, entries]) => ({
    entries: entries.map(([text, detail]) => [
      ...wrap(printable(text), { columns, lead: kind.padEnd(KIND_WIDTH), hang: KIND_WIDTH + 4, most: 3 })
        .map((line, at) => at > 0 ? line : paint(kind, style, screen) + line.slice(kind.length)),
      ...detail ? wrap(printable(detail), { columns, lead: `${blank}  `, most: 2 }).map(faint) : [],
    ]),
    more: (count: number) => `${blank}and ${count} more`,
  }));
  const hint = wrap("--all prints every difference.", screen).map(faint);
  const { lines, isWhole } = fillScreen(sections, (screen.lines ?? SCREEN_LINES) - hint.length - 1);
  if (lines.length === 0) return "No differences\n";
  return linesToText(isWhole ? lines : [...lines, "", ...hint]);
}
