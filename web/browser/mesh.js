// @ts-check
/// <reference lib="dom" />
/** The report's data, with each node joined to its links and findings. */
/** @import { PageData, PageFinding, PageLink, PageNode } from "../data.ts" */
/** @import { OkRecord } from "../../core/model/types.ts" */
import { byId } from "./dom.js";

/**
 * @typedef {object} Joined
 * @property {number} index Its place in `nodes`, and in each layout.
 * @property {string} name The host name, or else the address.
 * @property {OkRecord | undefined} facts
 * @property {{ node: MeshNode, link: PageLink }[]} neighbours
 * @property {PageFinding[]} findings
 */
/** @typedef {PageNode & Joined} MeshNode */

/** @type {PageData} */
export const data = JSON.parse(byId("data").textContent ?? "");

export const links = data.links ?? [];

/** In address order. @type {MeshNode[]} */
export const nodes = data.nodes.map((node, index) => {
  const facts = node.record?.status === "ok" ? node.record : undefined;
  return { ...node, index, name: facts?.hostname || node.id, facts, neighbours: [], findings: [] };
});

/** The node that a link, bar or finding refers to. @param {number} index */
export function nodeAt(index) {
  return /** @type {MeshNode} */ (nodes[index]);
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

/** `Freifunk 1.6.37`, or nothing for a node that was not read. @param {MeshNode} node */
export function firmwareOf({ facts }) {
  return facts ? `${facts.firmware.type} ${facts.firmware.version ?? ""}`.trim() : "";
}

/** The channels of a node's radios, lowest first. @param {MeshNode} node */
export function channelsOf({ facts }) {
  return [...new Set(facts?.interfaces.flatMap(({ wlan }) => wlan?.channel ?? []))].sort((a, b) => a - b);
}
