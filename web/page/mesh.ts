/** The page's data, with each node joined to its links and findings. */
import type { OkRecord } from "../../core/model/types.ts";
import type { PageData, PageFinding, PageLink, PageNode } from "../data/types.ts";

export interface MeshNode extends PageNode {
  /** Its place in `nodes`, and in the layout. */
  index: number;
  /** The host name, or else the address. */
  name: string;
  facts: OkRecord | undefined;
  /** Those of lost links too. */
  neighbours: Hop[];
  /** How many links it has now. */
  degree: number;
  /** Gone for so long that `check` no longer warns of it. */
  longGone?: boolean;
  /** Only in the mesh of an earlier time, which did not have it. */
  isMissing?: boolean;
  findings: PageFinding[];
}

export interface JoinedLink extends PageLink {
  ends: [source: MeshNode, target: MeshNode];
}

/** A link, and the node to which it leads. */
export interface Hop {
  node: MeshNode;
  link: JoinedLink;
}

export interface PageMesh {
  data: PageData;
  /** In address order. */
  nodes: MeshNode[];
  byId: Map<string, MeshNode>;
  links: JoinedLink[];
  /** In the order in which they get a label: those that have just gone, then those with the most neighbours. */
  byWeight: MeshNode[];
  /** False for a bare topology. */
  crawled: boolean;
}

/** Returns the data with its references followed. */
export function join(data: PageData): PageMesh {
  const nodes = data.nodes.map((node, index): MeshNode => {
    const facts = node.record?.status === "ok" ? node.record : undefined;
    return { ...node, index, name: node.hostname || node.id, facts, neighbours: [], degree: 0, findings: [] };
  });
  const links = (data.links ?? []).map((link): JoinedLink => ({
    ...link,
    ends: [nodes[link.source]!, nodes[link.target]!],
  }));
  for (const link of links) {
    for (const [end, node] of [link.ends, link.ends.toReversed()]) {
      end!.neighbours.push({ node: node!, link });
      if (link.grade !== "lost") end!.degree++;
    }
  }
  for (const finding of data.findings) {
    for (const index of finding.nodes) nodes[index]!.findings.push(finding);
  }
  for (const node of nodes.filter(({ state }) => state === "gone")) {
    node.longGone ||= node.findings.some(({ rule, severity }) =>
      rule === "router-gone" && severity === "info"
    );
  }
  const isMissed = ({ state, longGone }: MeshNode) => Number(state === "gone" && !longGone);
  const byWeight = nodes.toSorted((a, b) =>
    isMissed(b) - isMissed(a) || b.neighbours.length - a.neighbours.length
  );
  const byId = new Map(nodes.map((node) => [node.id, node]));
  return { data, nodes, byId, links, byWeight, crawled: nodes.some(({ state }) => state !== "unvisited") };
}

/** The nodes that each count in the page's head stands for, by its label. Those of a blackout may be up or down. */
export function standingsOf({ nodes, data }: PageMesh): Map<string, MeshNode[]> {
  const dark = new Set(
    data.down.flatMap(({ kind, family, routers }) => kind === "blackout" && !family ? routers : []),
  );
  const present = nodes.filter(({ state }) => state !== "gone");
  const standings = new Map([
    ["up", present.filter(({ id }) => !dark.has(id))],
    ["down", nodes.filter(({ state }) => state === "gone")],
  ]);
  return dark.size > 0 ? standings.set("out of sight", present.filter(({ id }) => dark.has(id))) : standings;
}

/** The nodes that a bar, a finding or a weak spot refers to. */
export function nodesAt({ nodes }: PageMesh, places: readonly number[] = []): MeshNode[] {
  return places.map((index) => nodes[index]!);
}

/** The node that has this address or, failing that, this name. Of namesakes, one that is not gone. */
export function nodeCalled({ nodes }: PageMesh, text: string): MeshNode | undefined {
  const wanted = text.trim().toLowerCase();
  const namesakes = nodes.filter(({ name }) => name.toLowerCase() === wanted);
  return nodes.find(({ id }) => id === text) ??
    nodes.find(({ id, aliases, formerAddresses }) => [id, ...aliases, ...formerAddresses].includes(wanted)) ??
    namesakes.find(({ state }) => state !== "gone") ?? namesakes[0];
}

export function linkBetween(one?: MeshNode, other?: MeshNode): JoinedLink | undefined {
  return one?.neighbours.find(({ node }) => node === other)?.link;
}

/** The hops from a node to its cheapest gateway. A gateway has none, and nor has a node that reaches none. */
export function routeOf({ nodes }: PageMesh, start: MeshNode): Hop[] {
  const hops: Hop[] = [];
  for (let from = start; from.nextHop !== undefined; from = nodes[from.nextHop]!) {
    const node = nodes[from.nextHop]!;
    hops.push({ node, link: linkBetween(from, node)! });
  }
  return hops;
}

/** The routers that the loss of a node or a link would cut off. */
export function hangingOn(mesh: PageMesh, lost: MeshNode | JoinedLink): MeshNode[] {
  const reached = new Set(nodesAt(mesh, lost.cutsOff));
  for (const { neighbours } of reached) {
    for (const { node, link } of neighbours) {
      if (node !== lost && link !== lost && link.cost !== null && link.grade !== "lost") reached.add(node);
    }
  }
  return [...reached];
}

/** When the topology last named a router or, where none did, when it was last read. */
export function lastSeenOf({ lastSeen, facts }: MeshNode): string | undefined {
  return lastSeen ?? facts?.time;
}

/** A router's uptime, unless that is from a read that no longer holds. */
export function uptimeOf({ state, facts }: MeshNode): number | undefined {
  return state === "ok" && !facts?.carried?.uptime ? facts?.uptime : undefined;
}
