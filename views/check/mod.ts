/** Runs the rules over a mesh. A new rule is one file, and one line in `RULES`. */
import { failureOf, nameOf, presentRouters } from "../../core/mesh/mesh.ts";
import { rowOf, rowsAround } from "../../core/mesh/register.ts";
import { UsageError } from "../../core/model/errors.ts";
import { compact, tally } from "../../core/model/values.ts";
import { printable } from "../../core/text/format.ts";
import type { MeshWithPast } from "../../monitor/past.ts";
import { type Acceptance, acceptor } from "./accept.ts";
import { bssidMismatch } from "./bssid_mismatch.ts";
import { type Cause, causesOf } from "./causes/mod.ts";
import { criticalLink } from "./critical_link.ts";
import { criticalRouter } from "./critical_router.ts";
import { duplicateAddress } from "./duplicate_address.ts";
import { duplicateMac } from "./duplicate_mac.ts";
import { duplicateNetwork } from "./duplicate_network.ts";
import { fadingLink } from "./fading_link.ts";
import { flappingRouter } from "./flapping_router.ts";
import { blackout, blind, linkLost, noGateway } from "./incidents.ts";
import { infiniteLink } from "./infinite_link.ts";
import { nothingRead } from "./nothing_read.ts";
import { oneSidedLink } from "./one_sided_link.ts";
import { overlappingNetwork } from "./overlapping_network.ts";
import { poorLink } from "./poor_link.ts";
import { twoSites, unregistered, unseen } from "./register.ts";
import { routerGone } from "./router_gone.ts";
import { type Finding, rankOf, type Rule, type Settings, type Severity } from "./rule.ts";
import { splitMesh } from "./split_mesh.ts";
import { staleData } from "./stale_data.ts";

export type { Cause };
export { type Finding, SEVERITIES, type Severity } from "./rule.ts";

/** In the order in which findings of one severity are listed. */
export const RULES: readonly Rule[] = [
  nothingRead,
  blind,
  blackout,
  noGateway,
  routerGone,
  linkLost,
  flappingRouter,
  duplicateAddress,
  duplicateMac,
  duplicateNetwork,
  overlappingNetwork,
  bssidMismatch,
  splitMesh,
  unregistered,
  twoSites,
  fadingLink,
  infiniteLink,
  poorLink,
  oneSidedLink,
  criticalRouter,
  criticalLink,
  staleData,
  unseen,
];

export const DEFAULTS = { staleDays: 7, poorEtx: 10, minCutOff: 1 } as const;

const EVIDENCE_LINES = 10;

export interface CheckOptions extends Partial<Settings> {
  /** Names of the rules to run; by default all. */
  only?: readonly string[];
  /** Names of rules to switch off. */
  skip?: readonly string[];
  /** The findings to leave out. */
  accept?: readonly Acceptance[];
  /** Whether the evidence says whom to ask. That is personal, and so only for the operator's own terminal. */
  withOwners?: boolean;
}

/** What `check --format json` prints. */
export interface Verdict {
  findings: Finding[];
  /** Rules that were asked for, but for which the dump lacks the data. */
  notRun: { rule: string; reason: string }[];
  /** Each finding belongs to one cause. The worst comes first. */
  causes: Cause[];
  /** How many findings were left out as accepted. */
  accepted: number;
  /** The routers of the mesh whose last visit failed, by the kind of error, the most frequent first. */
  unread: { kind: string; count: number }[];
}

/** Returns the rules that the options select. Throws a `UsageError` for a name that no rule has. */
export function selectRules({ only, skip = [] }: CheckOptions): Rule[] {
  const names = RULES.map(({ name }) => name);
  const unknown = [...only ?? [], ...skip].find((name) => !names.includes(name));
  if (unknown !== undefined) {
    throw new UsageError(`there is no rule "${unknown}"; choose from ${names.join(", ")}`);
  }
  return RULES.filter(({ name }) => (only?.includes(name) ?? true) && !skip.includes(name));
}

/** Returns whether a finding is at or above `severity`. */
export function reaches(finding: Finding, severity: Severity): boolean {
  return rankOf(finding.severity) >= rankOf(severity);
}

function abridge(lines: string[]): string[] {
  if (lines.length <= EVIDENCE_LINES) return lines;
  return [...lines.slice(0, EVIDENCE_LINES - 1), `and ${lines.length - EVIDENCE_LINES + 1} more`];
}

function ownerOf(
  mesh: MeshWithPast,
  { rule, nodes: [id = ""], about: [address = ""] = [] }: Omit<Finding, "advice">,
): string[] {
  if (!mesh.register || !["router-gone", "flapping-router", "unseen"].includes(rule)) return [];
  const { owner } = rowOf(mesh, mesh.routers.get(id)) ?? rowsAround(mesh.register)(address)[0] ?? {};
  return owner ? [`${id ? nameOf(mesh, id) : "it"} belongs to ${owner}`] : [];
}

/** Returns the findings and their causes, the worst first. Throws as `selectRules` does. */
export function examine(mesh: MeshWithPast, options: CheckOptions = {}): Verdict {
  const settings: Settings = { ...DEFAULTS, now: new Date(), ...compact(options) };
  const all: Finding[] = [];
  const notRun: Verdict["notRun"] = [];
  for (const rule of selectRules(options)) {
    const lack = rule.needsHistory && !mesh.past
      ? "a dump has no past (give a history)"
      : rule.needsRegister && !mesh.register
      ? "there is no register (--register FILE adds one)"
      : undefined;
    if (lack && !options.only) continue;
    const reason = lack ?? rule.obstacle?.(mesh, settings);
    if (reason !== undefined) {
      notRun.push({ rule: rule.name, reason: printable(reason) });
      continue;
    }
    for (const found of [...rule.find(mesh, settings)].sort((a, b) => (b.cutOff ?? 0) - (a.cutOff ?? 0))) {
      const [message, evidence] = [
        printable(found.message),
        [
          ...abridge(found.evidence),
          ...options.withOwners ? ownerOf(mesh, { ...found, rule: rule.name }) : [],
        ].map(printable),
      ];
      all.push({ rule: rule.name, ...found, message, evidence, advice: rule.advice });
    }
  }
  const isAccepted = acceptor(mesh, options.accept ?? []);
  const findings = all.filter((finding) => !isAccepted(finding))
    .sort((a, b) => rankOf(b.severity) - rankOf(a.severity));
  return {
    findings,
    notRun,
    causes: causesOf(mesh, findings),
    accepted: all.length - findings.length,
    unread: tally(presentRouters(mesh).flatMap((router) => failureOf(router)?.kind ?? []))
      .map(([kind, count]) => ({ kind, count })),
  };
}
