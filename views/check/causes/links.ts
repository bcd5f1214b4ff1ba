/** Bad links. All findings about one link have one cause, and so have links that are bad alike at one router. */
import type { MeshLink } from "../../../core/graph/links.ts";
import { formatCost, type Mesh, nameOf, otherEnd } from "../../../core/mesh/mesh.ts";
import { groupBy } from "../../../core/model/values.ts";
import { percent, range } from "../../words.ts";
import { linkBetween } from "../links.ts";
import { sidesOf } from "../one_sided_link.ts";
import type { Finding } from "../rule.ts";
import { alike, type Group, type Grouping, ofRules } from "./group.ts";

interface Fault {
  rule: string;
  /** The ends of a link that may be to blame. */
  suspects(link: MeshLink): (string | undefined)[];
  /** What follows the router's name. */
  describe(links: MeshLink[]): string;
}

const bothEnds = ({ source, target }: MeshLink): string[] => [source, target];
const heard = (links: MeshLink[]): string => range(links.map((link) => sidesOf(link)?.worse ?? 0), percent);

/** Of the findings about one link, the first in this order says the most. */
const FAULTS: Fault[] = [
  {
    rule: "bssid-mismatch",
    suspects: bothEnds,
    describe: ({ length }) => `has another BSSID than ${length} of its neighbours`,
  },
  { rule: "fading-link", suspects: bothEnds, describe: ({ length }) => `has ${length} links that fade` },
  { rule: "infinite-link", suspects: bothEnds, describe: ({ length }) => `has ${length} infinite links` },
  {
    rule: "one-sided-link",
    suspects: (link) => [sidesOf(link)?.deaf],
    describe: (links) => `hears ${links.length} neighbours badly, at ${heard(links)}`,
  },
  {
    rule: "one-sided-link",
    suspects: (link) => [sidesOf(link)?.unheard],
    describe: (links) => `is heard badly by ${links.length} neighbours, at ${heard(links)}`,
  },
  {
    rule: "poor-link",
    suspects: bothEnds,
    describe: (links) =>
      `has ${links.length} poor links, with ETX ${range(links.map(({ cost }) => cost ?? 0), formatCost)}`,
  },
];

const RULES = FAULTS.map(({ rule }) => rule);

interface BadLink {
  link: MeshLink;
  members: [Finding, ...Finding[]];
}

/** Takes from `left` the links that a router has in common, the router with the most first. */
function* byRouter(left: Set<BadLink>, mesh: Mesh): Generator<Group> {
  const charges = FAULTS.flatMap((fault) => {
    const own = [...left].filter(({ members }) => members[0].rule === fault.rule)
      .flatMap((bad) => fault.suspects(bad.link).map((id = "") => ({ id, bad })));
    return Array.from(groupBy(own, ({ id }) => id), ([id, each]) => ({ fault, id, each }));
  }).sort((a, b) => b.each.length - a.each.length);
  for (const { fault, id, each } of charges) {
    const taken = each.map(({ bad }) => bad).filter((bad) => left.has(bad));
    if (taken.length < 2) continue;
    for (const bad of taken) left.delete(bad);
    const links = taken.map(({ link }) => link);
    yield {
      members: taken.flatMap(({ members }) => members),
      culprit: id,
      message: `${nameOf(mesh, id)} ${fault.describe(links)}`,
      detail: links.map((link) => nameOf(mesh, otherEnd(link, id))).join(", "),
    };
  }
}

export const badLinks: Grouping = (findings, mesh) => {
  const telling = ofRules(findings, RULES).sort((a, b) => RULES.indexOf(a.rule) - RULES.indexOf(b.rule));
  const left = new Set(
    alike(telling, ({ nodes }) => nodes.join("\n"))
      .map((members): BadLink => ({ link: linkBetween(mesh, members[0].nodes)!, members })),
  );
  return [...byRouter(left, mesh), ...Array.from(left, ({ members }) => ({ members }))];
};
