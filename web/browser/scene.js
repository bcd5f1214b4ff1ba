// @ts-check
/** What one frame of the graph shows: where each node lies on the canvas, how large, and whether it stands out. */
/** @import { Layout, Point } from "../data.ts" */
/** @import { Camera } from "./camera.js" */
/** @import { MeshNode } from "./mesh.js" */
import { data, nodes } from "./mesh.js";
import { state } from "./state.js";

/** @typedef {{ node: MeshNode, at: Point, radius: number, visible: boolean, faint: boolean }} Mark */
/**
 * @typedef {object} Scene
 * @property {Camera} camera
 * @property {Layout} layout
 * @property {Mark[]} marks One for each node.
 * @property {MeshNode[]} ringed The node under the pointer and the chosen one.
 */

/** The layout that the reader has asked for. */
export function currentLayout() {
  return data.layouts[state.placement] ?? data.layouts.links;
}

/** The nodes that stand out, or undefined when all are alike. */
function highlighted() {
  const { chosen, matches } = state;
  if (matches || !chosen) return matches;
  return new Set(chosen.neighbours.map(({ node }) => node));
}

/** The scene for the camera as it is now. @param {Camera} camera @param {MeshNode} [hovered] @returns {Scene} */
export function sceneOf(camera, hovered) {
  const layout = currentLayout();
  const strong = highlighted();
  const ringed = [state.chosen ?? [], hovered ?? []].flat();
  // Marks grow more slowly than the drawing, so zooming in opens up a crowd.
  const size = Math.min(Math.max(4.6 * camera.scale ** 0.6, 1.3), 7);
  const marks = nodes.map((node) => {
    const at = camera.toScreen(layout.points[node.index] ?? [0, 0]);
    const radius = size * Math.min(0.8 + Math.sqrt(node.neighbours.length) * 0.17, 1.9);
    const faint = strong !== undefined && !strong.has(node) && !ringed.includes(node);
    return { node, at, radius, visible: camera.shows(at, -2 * radius), faint };
  });
  return { camera, layout, marks, ringed };
}

/** The mark of a node. @param {Scene} scene @param {number} index */
export function markOf({ marks }, index) {
  return /** @type {Mark} */ (marks[index]);
}

/** The nearest node whose edge is within `reach`. @param {Scene} scene @param {{ pixel: Point, reach: number }} aim */
export function nodeNear({ marks }, { pixel: [x, y], reach }) {
  let nearest, least = reach;
  for (const { node, at, radius } of marks) {
    const distance = Math.hypot(at[0] - x, at[1] - y) - radius;
    if (distance < least) [nearest, least] = [node, distance];
  }
  return nearest;
}
