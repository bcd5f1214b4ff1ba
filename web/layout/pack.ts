/** Sets drawings below the main one in rows, like words in a paragraph. */
import type { Layout, Point } from "../data/types.ts";
import { LINK_LENGTH } from "./graph.ts";

/** Some nodes, and a point for each. */
export interface Drawing {
  nodes: readonly number[];
  points: readonly Point[];
}

/** Drawings that share a caption. */
export interface Shelf {
  caption: string;
  drawings: Drawing[];
}

export interface Box {
  left: number;
  top: number;
  width: number;
  height: number;
}

/** The smallest box round the points. */
export function boxOf(points: readonly Point[]): Box {
  let [left, top] = points[0] ?? [0, 0];
  let [right, bottom] = [left, top];
  for (const [x, y] of points) {
    [left, right] = [Math.min(left, x), Math.max(right, x)];
    [top, bottom] = [Math.min(top, y), Math.max(bottom, y)];
  }
  return { left, top, width: right - left, height: bottom - top };
}

const round = ([x, y]: Point): Point => [Math.round(x * 10) / 10, Math.round(y * 10) / 10];

/** One layout of all the drawings. `main` stays where it is, and the shelves go below it. */
export function pack(shelves: Shelf[], main: Drawing): Layout {
  const box = boxOf(main.points);
  const size = shelves.flatMap(({ drawings }) => drawings).reduce((n, { nodes }) => n + nodes.length, 0);
  const layout: Layout = { points: new Array(size + main.nodes.length).fill([0, 0]), captions: [] };
  const put = ({ nodes, points }: Drawing, [dx, dy]: Point) =>
    points.forEach(([x, y], i) => layout.points[nodes[i]!] = round([x + dx, y + dy]));
  put(main, [0, 0]);

  // Captions keep their size on the screen, so the room for them grows with the drawing.
  const gap = Math.max(LINK_LENGTH, box.width / 40);
  const width = Math.max(box.width, gap * Math.sqrt(size * 1.6));
  const captionRoom = Math.max(width, box.height * 1.6, LINK_LENGTH * 6) / 30;
  const left = box.left + (box.width - width) / 2;
  let bottom = box.top + box.height;
  let [x, y] = [Infinity, bottom];
  for (const { caption, drawings } of shelves.filter(({ drawings }) => drawings.length > 0)) {
    const boxes = drawings.map(({ points }) => boxOf(points));
    const length = boxes.reduce((total, own) => total + own.width + gap, 0);
    // A short shelf goes beside the last one, if that took a single row.
    x = Math.max(x + gap / 2, captionRoom * 6);
    if (x + length - gap > width) [x, y] = [0, bottom + captionRoom * 3];
    layout.captions.push({ text: caption, at: round([left + x, y - captionRoom]) });
    const top = y;
    boxes.forEach((own, i) => {
      if (x > 0 && x + own.width > width) [x, y] = [0, bottom + gap];
      put(drawings[i]!, [left + x - own.left, y - own.top]);
      x += own.width + gap;
      bottom = Math.max(bottom, y + own.height);
    });
    if (y > top) x = Infinity;
  }
  return layout;
}
