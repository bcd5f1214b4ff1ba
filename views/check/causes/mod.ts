/** From findings to their causes: what an operator would mend in one go. */
import { failureOf, type Mesh, nameOf, presentRouters } from "../../../core/mesh/mesh.ts";
import { rowsAround } from "../../../core/mesh/register.ts";
import { compact } from "../../../core/model/values.ts";
import { printable, shorten } from "../../../core/text/format.ts";
import { minuteOf } from "../../words.ts";
import { type Finding, rankOf, type Severity } from "../rule.ts";
import { alike, type Group, type Grouping, ofRules } from "./group.ts";
import { badLinks } from "./links.ts";
import { chains, splits } from "./splits.ts";

export interface Cause {
  /** The rule of the finding that says the most. */
  rule: string;
  /** That of its worst finding. */
  severity: Severity;
  /** One line each. They hold text from routers, as a finding's message does. */
  message: string;
  detail?: string;
  /** The routers of all its findings. The one to look at comes first. */
  nodes: string[];
  cutOff?: number;
  /** Indexes into the list of findings. */
  findings: number[];
  advice: string;
}

const LONGEST_DETAIL = 300;

function namesOf(mesh: Mesh, ids: string[]): string {
  return ids.map((id) => nameOf(mesh, id)).join(", ");
}

/** A copied configuration repeats addresses, MACs and networks, all on the same routers. */
const copies: Grouping = (findings, mesh) =>
  alike(
    ofRules(findings, ["duplicate-address", "duplicate-mac", "duplicate-network"]),
    ({ nodes }) => nodes.join("\n"),
  ).map((members) => {
    const shared = members.slice(1).flatMap(({ about = [] }) => about);
    const also = shared.length > 0 ? `; they also share ${shared.join(", ")}` : "";
    return { members, detail: namesOf(mesh, members[0].nodes) + also };
  });

/** A router that announces wide networks overlaps all that lie within them. */
const overlaps: Grouping = (findings, mesh) =>
  alike(ofRules(findings, ["overlapping-network"]), ({ nodes }) => nodes[1])
    .filter(({ length }) => length > 1).map((members) => {
      const culprit = members[0].nodes[1] ?? "";
      const wider = new Set(members.map(({ about }) => about?.[1]));
      return {
        members,
        culprit,
        message: `others announce ${members.length} parts of the networks of ${nameOf(mesh, culprit)}`,
        detail: `it announces ${[...wider].join(", ")}`,
      };
    });

/** An outage with the infinite links that it has left, which may be one of many of a router that flaps; or a lost link. */
const absences: Grouping = (findings, mesh) => {
  const left = new Set(ofRules(findings, ["flapping-router", "infinite-link"]));
  return ofRules(findings, ["router-gone", "link-lost"]).map((lost) => {
    const { rule, since, nodes, cutOff } = lost;
    const isRelated = (other: Finding): boolean =>
      other.rule === "flapping-router"
        ? rule === "router-gone" && other.nodes[0] === nodes[0]
        : other.nodes[rule === "link-lost" ? "every" : "some"]((id) => nodes.includes(id));
    const related = [...left].filter((other) => isRelated(other) && left.delete(other));
    if (rule === "link-lost") return { members: [lost, ...related], detail: lost.evidence.join("; ") };
    const isBlamed = cutOff === undefined || cutOff === nodes.length - 1;
    const parts = [
      since && `last seen ${minuteOf(since)}`,
      ...related.map(({ message }) => message),
      nodes.length > 1 && (isBlamed ? `with it: ${namesOf(mesh, nodes.slice(1))}` : namesOf(mesh, nodes)),
    ];
    return { members: [lost, ...related], detail: parts.filter(Boolean).join("; ") };
  });
};

/** Routers whose visits keep failing in the same way. */
const failures: Grouping = (findings, mesh) => {
  const kindOf = ({ nodes: [id = "", other] }: Finding): string | undefined =>
    other === undefined ? failureOf(mesh.routers.get(id) ?? {})?.kind : undefined;
  return alike(ofRules(findings, ["stale-data"]).filter(kindOf), kindOf).filter(({ length }) => length > 1)
    .map((members) => ({
      members,
      message: `${members.length} routers are stale, and their visits fail with ${kindOf(members[0])}`,
      detail: namesOf(mesh, members.flatMap(({ nodes }) => nodes)),
    }));
};

/** The unused rows of one site. Where routers are up there, the rows are more likely spare than forgotten. */
const unusedSites: Grouping = (findings, mesh) => {
  const siteOf = ({ about: [address = ""] = [] }: Finding): string | undefined =>
    rowsAround(mesh.register!)(address)[0]?.site;
  const alive = new Set(presentRouters(mesh).map(({ site }) => site));
  return alike(ofRules(findings, ["unseen"]).filter(siteOf), siteOf).filter(({ length }) => length > 1).map((
    members,
  ) => ({
    members,
    message: `${members.length} rows of ${siteOf(members[0])} have not been seen, ${
      alive.has(siteOf(members[0])) ? "though routers are up there" : "and no router is up there"
    }`,
    detail: members.flatMap(({ about = [] }) => about).join(", "),
  }));
};

const singles: Grouping = (findings) =>
  findings.map((finding) => ({ members: [finding], detail: finding.evidence.join("; ") }));

/** Each takes from what those before it have left. */
const GROUPINGS: Grouping[] = [
  absences,
  splits,
  chains,
  badLinks,
  copies,
  overlaps,
  failures,
  unusedSites,
  singles,
];

function causeOf({ members, message, detail, culprit, cutOff }: Group, places: Map<Finding, number>): Cause {
  const lead = members[0]!;
  return compact({
    rule: lead.rule,
    severity: members.map(({ severity }) => severity).reduce((a, b) => rankOf(b) > rankOf(a) ? b : a),
    message: printable(message ?? lead.message),
    detail: detail ? shorten(printable(detail), LONGEST_DETAIL) : undefined,
    nodes: [...new Set([...culprit ? [culprit] : [], ...members.flatMap(({ nodes }) => nodes)])],
    cutOff: cutOff ?? lead.cutOff,
    findings: members.map((member) => places.get(member)!).sort((a, b) => a - b),
    advice: lead.advice,
  });
}

/**
 * Returns the causes by severity, then by rule in the order of the findings, then with the most routers cut off or
 * the most findings first. Each finding is in exactly one.
 */
export function causesOf(mesh: Mesh, findings: Finding[]): Cause[] {
  const places = new Map(findings.map((finding, place) => [finding, place]));
  const left = new Set(findings);
  const causes = GROUPINGS.flatMap((grouping) =>
    grouping([...left], mesh).map((group) => {
      for (const member of group.members) left.delete(member);
      return causeOf(group, places);
    })
  );
  const rules = [...new Set(findings.map(({ severity, rule }) => `${severity} ${rule}`))];
  const turnOf = ({ severity, rule }: Cause): number => rules.indexOf(`${severity} ${rule}`);
  return causes.sort((a, b) =>
    rankOf(b.severity) - rankOf(a.severity) || turnOf(a) - turnOf(b) || (b.cutOff ?? 0) - (a.cutOff ?? 0) ||
    b.findings.length - a.findings.length || a.findings[0]! - b.findings[0]!
  );
}
