/** The graph and the map: keeps the canvas drawn, and ties pointer, buttons and keys to the view. */
import type { Point } from "../../data/types.ts";
import { byId } from "../elements/dom.ts";
import { state, watch } from "../state.ts";
import { addressOf, cutOffBy, nodeAddress, nodesOf, type Subject } from "../subject.ts";
import { choose } from "../url.ts";
import { paintLabels } from "./labels.ts";
import { Viewport } from "./leaflet.ts";
import { startLegend } from "./legend.ts";
import { paintMesh } from "./paint.ts";
import { currentPlan } from "./plan.ts";
import { sceneOf, subjectNear } from "./scene.ts";
import { startSurroundings } from "./surroundings.ts";

const frame = byId("map");
const canvas = byId("canvas") as HTMLCanvasElement;
const pen = canvas.getContext("2d")!;
const viewport = new Viewport(frame, { tiles: state.mesh.data.tiles?.url, moved: redraw, tap, hover });
let hovered: Subject | undefined;
let request = 0;

function draw(): void {
  cancelAnimationFrame(request);
  request = 0;
  const { camera } = viewport;
  const [width, height] = [camera.width, camera.height].map((side) => Math.round(side * devicePixelRatio));
  if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
  pen.setTransform(devicePixelRatio, 0, 0, devicePixelRatio, 0, 0);
  pen.clearRect(0, 0, camera.width + 1, camera.height + 1);
  const scene = sceneOf(camera, hovered);
  paintMesh(pen, scene);
  paintLabels(pen, scene);
}

/** However many events come, the canvas is drawn once a frame. */
function redraw(): void {
  request ||= requestAnimationFrame(draw);
}

function tap(pixel: Point, reach: number): void {
  choose(addressOf(state.mesh, subjectNear(sceneOf(viewport.camera), { pixel, reach })));
}

function hover(pixel: Point | undefined): void {
  const subject = pixel && subjectNear(sceneOf(viewport.camera), { pixel, reach: 8 });
  if (addressOf(state.mesh, subject) === addressOf(state.mesh, hovered)) return;
  hovered = subject;
  frame.classList.toggle("over-subject", subject !== undefined);
  redraw();
}

function fit(): void {
  const { focus, closestFit } = currentPlan();
  viewport.fit(focus, closestFit);
}

/** The places of what is chosen, and of those who hang on it. */
function chosenPoints(): Point[] {
  const { mesh, chosen } = state;
  return [...nodesOf(mesh, chosen), ...cutOffBy(mesh, chosen)].map(({ index }) => currentPlan().points[index])
    .filter((point) => point !== undefined);
}

/** Brings what is chosen into view, if it is not there. */
function reveal(): void {
  const [points, { camera }] = [chosenPoints(), viewport];
  if (!points.every((point) => camera.shows(camera.toScreen(point), 8))) viewport.show(points);
}

/** Zooms round what is chosen if it is in view, so that it stays there. */
function zoom(levels: number): void {
  const [[point], { camera }] = [chosenPoints(), viewport];
  const pixel = point && camera.toScreen(point);
  viewport.zoom(levels, pixel && camera.shows(pixel, 0) ? pixel : undefined);
}

/** Chooses the next or previous node in address order, among those that the search found. */
function walk(step: 1 | -1): void {
  const stops = [...state.matches ?? state.mesh.nodes];
  const place = state.chosen?.kind === "node" ? stops.indexOf(state.chosen.node) : -1;
  const node = stops.at(place < 0 ? Math.min(step, 0) : (place + step) % stops.length);
  if (node) choose(nodeAddress(node), { passing: true });
}

function openDetails(): void {
  if (!state.chosen) tap([frame.clientWidth / 2, frame.clientHeight / 2], Infinity);
  byId("panel").focus({ preventScroll: true });
}

/** Leaflet has the arrows, plus and minus. */
const KEYS: Record<string, () => void> = { 0: fit, n: () => walk(1), p: () => walk(-1), enter: openDetails };

/** The wheel scrolls the page, and zooms only with Ctrl or ⌘. A pinch on a touchpad arrives with Ctrl held. */
function guardWheel(event: WheelEvent): void {
  if (event.ctrlKey || event.metaKey) return;
  event.stopPropagation();
  byId("wheel-hint").animate({ visibility: ["visible", "visible"] }, 1200);
}

function resize(): void {
  const { moved } = viewport;
  viewport.resize();
  if (!moved) {
    fit();
    reveal();
  }
  draw();
}

/** Draws the graph, and lets the reader move about in it. */
export function startGraph(): void {
  startSurroundings();
  startLegend();
  frame.parentElement?.addEventListener("wheel", guardWheel, { capture: true, passive: true });
  frame.onkeydown = (event) => {
    const action = !(event.ctrlKey || event.metaKey || event.altKey) && KEYS[event.key.toLowerCase()];
    if (!action) return;
    event.preventDefault();
    action();
  };
  byId("zoom-in").onclick = () => zoom(1);
  byId("zoom-out").onclick = () => zoom(-1);
  byId("zoom-fit").onclick = fit;
  let wasMap: boolean | undefined;
  watch(["mesh", "placement"], () => {
    const { isMap } = currentPlan();
    hovered = undefined;
    if (isMap === wasMap) return;
    wasMap = isMap;
    // Tiles are off while the view moves, so that none is fetched of some other place.
    viewport.showEarth(false);
    viewport.resize();
    fit();
    viewport.showEarth(isMap);
  });
  watch(["address", "moment", "placement"], reveal);
  watch(["mesh", "chosen", "matches", "colouring", "placement", "tunnels", "theme"], redraw);
  new ResizeObserver(resize).observe(frame);
}
