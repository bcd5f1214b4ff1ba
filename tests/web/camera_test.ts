import assert from "node:assert/strict";
import { Camera } from "../../web/page/camera.ts";
import type { Point } from "../../web/data/types.ts";

const CORNERS: Point[] = [[-500, -100], [1500, 700]];

function fitted(points: Point[]): Camera {
  const camera = Object.assign(new Camera(), { width: 800, height: 600, smallestScale: 0.1 });
  camera.fit(points);
  return camera;
}

Deno.test("fitting shows every point, even when there is only one", () => {
  for (const points of [CORNERS, CORNERS.slice(1)]) {
    const camera = fitted(points);
    assert.ok(points.every((point) => camera.shows(camera.toScreen(point), 20)));
  }
});

Deno.test("zooming keeps the point under the pointer where it is", () => {
  const camera = fitted(CORNERS);
  const pixel = camera.toScreen([100, 200]);
  camera.zoom(3, pixel);
  assert.deepEqual(camera.toScreen([100, 200]).map(Math.round), pixel.map(Math.round));
});

Deno.test("zooming says when it has reached its limit", () => {
  const camera = fitted(CORNERS);
  assert.deepEqual([camera.zoom(0.001), camera.zoom(0.5), camera.scale], [true, false, 0.1]);
});
