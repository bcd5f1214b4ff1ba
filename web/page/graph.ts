/** The graph: keeps the canvas drawn, and ties pointer, buttons and keys to the camera. */
import type { Point } from "../data/types.ts";
import { Camera } from "./camera.ts";
import { choose } from "./choice.ts";
import { byId } from "./dom.ts";
import { followGestures } from "./gestures.ts";
import { paintLabels } from "./labels.ts";
import type { MeshNode } from "./mesh.ts";
import { nodes } from "./mesh.ts";
import { paintMesh } from "./paint.ts";
import { currentLayout, nodeNear, sceneOf } from "./scene.ts";
import { state, watch } from "./state.ts";

const ZOOM_STEP = 1.5;
const PAN_STEP = 80;

const canvas = byId("canvas") as HTMLCanvasElement;
const pen = canvas.getContext("2d") as CanvasRenderingContext2D;
const camera = new Camera();
let hovered: MeshNode | undefined;
let frame = 0;

function draw() {
  cancelAnimationFrame(frame);
  frame = 0;
  const [width, height] = [camera.width, camera.height].map((side) => Math.round(side * devicePixelRatio));
  if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
  pen.setTransform(devicePixelRatio, 0, 0, devicePixelRatio, 0, 0);
  pen.clearRect(0, 0, camera.width + 1, camera.height + 1);
  const scene = sceneOf(camera, hovered);
  paintMesh(pen, scene);
  paintLabels(pen, scene);
}

/** However many events come, the canvas is drawn once a frame. */
function redraw() {
  frame ||= requestAnimationFrame(draw);
}

function fit() {
  const { points, captions, focus } = currentLayout();
  camera.fit(points);
  const whole = camera.scale;
  const wanted = focus?.map((index) => points[index] ?? [0, 0] as Point) ?? points;
  camera.fit(wanted.concat(captions.map(({ at }) => at)));
  camera.smallestScale = Math.min(whole, camera.scale) / ZOOM_STEP;
}

/** Brings the chosen node into view, if it is not there. */
function reveal() {
  const point = state.chosen && currentLayout().points[state.chosen.index];
  if (point && camera.width > 0 && !camera.shows(camera.toScreen(point), 8)) camera.centre(point);
}

/** Zooms round the chosen node if it is in view, so that it stays there. */
function zoom(factor: number) {
  const point = state.chosen && currentLayout().points[state.chosen.index];
  const pixel = point && camera.toScreen(point);
  camera.zoom(factor, pixel && camera.shows(pixel, 0) ? pixel : camera.middle);
}

/** Chooses the next or previous node in address order, among those that the search found. */
function walk(step: 1 | -1) {
  const stops = state.matches ? [...state.matches] : nodes;
  const place = state.chosen ? stops.indexOf(state.chosen) : -1;
  choose(stops.at(place < 0 ? Math.min(step, 0) : (place + step) % stops.length), { passing: true });
}

function openNode() {
  if (!state.chosen) choose(nodeNear(sceneOf(camera), { pixel: camera.middle, reach: Infinity }));
  byId("panel").focus({ preventScroll: true });
}

const KEYS: Record<string, () => void> = {
  "arrowleft": () => camera.pan([PAN_STEP, 0]),
  "arrowright": () => camera.pan([-PAN_STEP, 0]),
  "arrowup": () => camera.pan([0, PAN_STEP]),
  "arrowdown": () => camera.pan([0, -PAN_STEP]),
  "+": () => zoom(ZOOM_STEP),
  "=": () => zoom(ZOOM_STEP),
  "-": () => zoom(1 / ZOOM_STEP),
  "0": fit,
  "n": () => walk(1),
  "p": () => walk(-1),
  "enter": openNode,
};

/** Does what a key stands for; returns whether it stands for anything. */
function press(key: string) {
  KEYS[key]?.();
  redraw();
  return key in KEYS;
}

function hover(pixel: Point | undefined) {
  const node = pixel && nodeNear(sceneOf(camera), { pixel, reach: 8 });
  if (node === hovered) return;
  hovered = node;
  canvas.classList.toggle("over-node", node !== undefined);
  redraw();
}

function resize() {
  Object.assign(camera, { width: canvas.clientWidth, height: canvas.clientHeight });
  if (!camera.moved) {
    fit();
    reveal();
  }
  draw();
}

/** Draws the graph, and lets the reader move about in it. */
export function startGraph() {
  followGestures(canvas, {
    camera,
    hover,
    moved: redraw,
    tap: (pixel, reach) => choose(nodeNear(sceneOf(camera), { pixel, reach })),
  });
  canvas.onkeydown = (event) => {
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    if (press(event.key.toLowerCase())) event.preventDefault();
  };
  byId("zoom-in").onclick = () => press("+");
  byId("zoom-out").onclick = () => press("-");
  byId("zoom-fit").onclick = () => press("0");
  watch(["placement"], fit);
  watch(["chosen", "placement"], reveal);
  watch(["chosen", "matches", "colouring", "placement", "theme"], redraw);
  new ResizeObserver(resize).observe(canvas);
}
