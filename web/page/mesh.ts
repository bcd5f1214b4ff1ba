/** The report's data, with each node joined to its links and findings. */
import type { OkRecord } from "../../core/model/types.ts";
import type { PageData, PageFinding, PageLink, PageNode } from "../data/types.ts";
import { byId } from "./dom.ts";

interface Joined {
  /** Its place in `nodes`, and in each layout. */
  index: number;
  /** The host name, or else the address. */
  name: string;
  facts: OkRecord | undefined;
  neighbours: { node: MeshNode; link: PageLink }[];
  findings: PageFinding[];
}

export type MeshNode = PageNode & Joined;

export const data: PageData = JSON.parse(byId("data").textContent ?? "");

export const links = data.links ?? [];

/** In address order. */
export const nodes: MeshNode[] = data.nodes.map((node, index) => {
  const facts = node.record?.status === "ok" ? node.record : undefined;
  return { ...node, index, name: facts?.hostname || node.id, facts, neighbours: [], findings: [] };
});

/** The node that a link, bar or finding refers to. */
export function nodeAt(index: number) {
  return nodes[index] as MeshNode;
}

for (const link of links) {
  nodeAt(link.source).neighbours.push({ node: nodeAt(link.target), link });
  nodeAt(link.target).neighbours.push({ node: nodeAt(link.source), link });
}
for (const finding of data.findings) {
  for (const index of finding.nodes) nodeAt(index).findings.push(finding);
}

/** Whether the dump has any record, or is a bare topology. */
export const crawled = nodes.some(({ record }) => record);

/** The nodes with the most neighbours first. */
export const busiest = nodes.toSorted((a, b) => b.neighbours.length - a.neighbours.length);

/** `Freifunk 1.6.37`, or nothing for a node that was not read. */
export function firmwareOf({ facts }: MeshNode) {
  return facts ? `${facts.firmware.type} ${facts.firmware.version ?? ""}`.trim() : "";
}

/** The channels of a node's radios, lowest first. */
export function channelsOf({ facts }: MeshNode) {
  return [...new Set(facts?.interfaces.flatMap(({ wlan }) => wlan?.channel ?? []))].sort((a, b) => a - b);
}
