/** What a reader can choose: a router, a link, an incident, or a cause of findings. Each has an address, which is a part of the URL. */
import type { PageCause, PageIncident } from "../data/types.ts";
import {
  hangingOn,
  type JoinedLink,
  linkBetween,
  type MeshNode,
  nodeCalled,
  nodesAt,
  type PageMesh,
} from "./mesh.ts";

export type Subject =
  | { kind: "node"; node: MeshNode }
  | { kind: "link"; link: JoinedLink }
  | { kind: "incident"; incident: PageIncident }
  | { kind: "cause"; cause: PageCause };

/** The keys of the URL that make up an address. */
export const ADDRESS_KEYS = ["node", "link", "to", "incident", "cause", "of"];

export function nodeAddress({ id }: MeshNode): string {
  return String(new URLSearchParams({ node: id }));
}

export function linkAddress({ ends: [source, target] }: JoinedLink): string {
  return String(new URLSearchParams({ link: source.id, to: target.id }));
}

export function incidentAddress({ id }: PageIncident): string {
  return String(new URLSearchParams({ incident: id }));
}

/** The one router or link that a finding or a cause is about, if it is about no more. */
export function soleSubject(
  mesh: PageMesh,
  { rule, nodes }: { rule: string; nodes: number[] },
): Subject | undefined {
  const [node, second, third] = nodesAt(mesh, nodes.slice(0, 3));
  const link = rule.endsWith("-link") && !third && linkBetween(node, second);
  return link ? { kind: "link", link } : node && !second ? { kind: "node", node } : undefined;
}

/** A cause goes by its rule and what it is about first, which mostly stays the same from one round to the next. */
function causeAddress(mesh: PageMesh, { rule, nodes, findings: [first = -1] }: PageCause): string {
  const ids = nodesAt(mesh, nodes.slice(0, 2)).map(({ id }) => id);
  const about = ids.length > 0 ? ids : mesh.data.findings[first]?.about?.slice(0, 2) ?? [];
  return String(new URLSearchParams([["cause", rule], ...about.map((item) => ["of", item])]));
}

/** The address of a subject; empty for none. */
export function addressOf(mesh: PageMesh, subject: Subject | undefined): string {
  if (subject?.kind === "incident") return incidentAddress(subject.incident);
  if (subject?.kind === "cause") return causeAddress(mesh, subject.cause);
  return subject?.kind === "link" ? linkAddress(subject.link) : subject ? nodeAddress(subject.node) : "";
}

/** Returns what an address stands for in this mesh, if anything. It may name a router by an alias or its name. */
export function subjectAt(mesh: PageMesh, address: string, incidents: PageIncident[]): Subject | undefined {
  const keys = new URLSearchParams(address);
  const [node, one, other] = ["node", "link", "to"].map((key) => nodeCalled(mesh, keys.get(key) ?? ""));
  if (node) return { kind: "node", node };
  const link = linkBetween(one, other);
  if (link) return { kind: "link", link };
  const incident = incidents.find(({ id }) => id === keys.get("incident"));
  if (incident) return { kind: "incident", incident };
  const cause = keys.has("cause") && mesh.data.causes.find((one) => causeAddress(mesh, one) === address);
  return cause ? { kind: "cause", cause } : undefined;
}

/** The routers that a subject is about. */
export function nodesOf(mesh: PageMesh, subject: Subject | undefined): MeshNode[] {
  if (subject?.kind === "incident") {
    const { routers, links } = subject.incident;
    return (routers.length > 0 ? routers : links.flat()).flatMap((id) => mesh.byId.get(id) ?? []);
  }
  if (subject?.kind === "cause") return nodesAt(mesh, subject.cause.nodes);
  return subject?.kind === "link" ? subject.link.ends : subject ? [subject.node] : [];
}

/** The routers that the loss of a subject would cut off. For a chain of weak spots, that is the loss of its worst. */
export function cutOffBy(mesh: PageMesh, subject: Subject | undefined): MeshNode[] {
  if (subject?.kind === "incident") return [];
  if (subject?.kind !== "cause") {
    return subject ? hangingOn(mesh, subject.kind === "link" ? subject.link : subject.node) : [];
  }
  const { findings, cutOff } = subject.cause;
  const worst = findings.map((place) => mesh.data.findings[place]!)
    .find((finding) => finding.rule.startsWith("critical-") && finding.cutOff === cutOff);
  return cutOffBy(mesh, worst && soleSubject(mesh, worst));
}
