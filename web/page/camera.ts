/** Which part of a layout the canvas shows. */
import type { Point } from "../data/types.ts";

/** Pixels round a fitted drawing. The buttons lie in the margin at the top. */
const MARGINS = { top: 60, bottom: 30, side: 60 };
/** Fitting magnifies no further, so that a mesh of three nodes does not fill the screen. */
const LARGEST_FIT = 3.5;
const LARGEST_SCALE = 40;

export class Camera {
  /** The canvas, in CSS pixels. */
  width = 0;
  height = 0;
  /** The point of the layout that lies in the middle of the canvas. */
  x = 0;
  y = 0;
  /** Pixels for one unit of the layout. */
  scale = 1;
  smallestScale = 0;
  /** Whether the reader has left the view that `fit` gave. */
  moved = false;

  get middle(): Point {
    return [this.width / 2, this.height / 2];
  }

  /** Where a point of the layout lies on the canvas. */
  toScreen([x, y]: Point): Point {
    return [(x - this.x) * this.scale + this.width / 2, (y - this.y) * this.scale + this.height / 2];
  }

  /** Whether a pixel is on the canvas, `inset` or more from its edge. */
  shows([x, y]: Point, inset: number) {
    return x >= inset && y >= inset && x <= this.width - inset && y <= this.height - inset;
  }

  /** Shows all the points, as large as they go. */
  fit(points: readonly Point[]) {
    let [left, top] = points[0] ?? [0, 0];
    let [right, bottom] = [left, top];
    for (const [x, y] of points) {
      [left, top, right, bottom] = [
        Math.min(left, x),
        Math.min(top, y),
        Math.max(right, x),
        Math.max(bottom, y),
      ];
    }
    const side = Math.min(MARGINS.side, this.width / 14);
    const across = Math.max(this.width - 2 * side, 1) / (right - left);
    const down = Math.max(this.height - MARGINS.top - MARGINS.bottom, 1) / (bottom - top);
    this.scale = Math.min(across, down, LARGEST_FIT);
    this.centre([(left + right) / 2, (top + bottom) / 2]);
    this.pan([0, (MARGINS.top - MARGINS.bottom) / 2]);
    this.moved = false;
  }

  /** Puts a point of the layout in the middle. */
  centre([x, y]: Point) {
    [this.x, this.y, this.moved] = [x, y, true];
  }

  /** Moves the drawing by some pixels. */
  pan([dx, dy]: Point) {
    this.centre([this.x - dx / this.scale, this.y - dy / this.scale]);
  }

  /** Magnifies round a pixel; returns false when already at the limit. */
  zoom(factor: number, [x, y]: Point = this.middle) {
    const scale = Math.min(Math.max(this.scale * factor, this.smallestScale), LARGEST_SCALE);
    if (scale === this.scale) return false;
    const growth = scale / this.scale - 1;
    this.scale = scale;
    this.pan([(this.width / 2 - x) * growth, (this.height / 2 - y) * growth]);
    return true;
  }
}
