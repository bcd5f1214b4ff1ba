/** What one frame of the graph shows: where each node lies on the canvas, how large, and whether it stands out. */
import type { Layout, Point } from "../data/types.ts";
import type { Camera } from "./camera.ts";
import type { MeshNode } from "./mesh.ts";
import { data, nodes } from "./mesh.ts";
import { state } from "./state.ts";

export type Mark = { node: MeshNode; at: Point; radius: number; visible: boolean; faint: boolean };

export interface Scene {
  camera: Camera;
  layout: Layout;
  /** One for each node. */
  marks: Mark[];
  /** The node under the pointer and the chosen one. */
  ringed: MeshNode[];
}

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

/** The scene for the camera as it is now. */
export function sceneOf(camera: Camera, hovered?: MeshNode): Scene {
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

/** The mark of a node. */
export function markOf({ marks }: Scene, index: number) {
  return marks[index] as Mark;
}

/** The nearest node whose edge is within `reach`. */
export function nodeNear({ marks }: Scene, { pixel: [x, y], reach }: { pixel: Point; reach: number }) {
  let nearest, least = reach;
  for (const { node, at, radius } of marks) {
    const distance = Math.hypot(at[0] - x, at[1] - y) - radius;
    if (distance < least) [nearest, least] = [node, distance];
  }
  return nearest;
}
