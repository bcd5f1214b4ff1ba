/** Wheel, drag, pinch and tap on the canvas. */
import type { Point } from "../data/types.ts";
import type { Camera } from "./camera.ts";

/** A press that wanders no more pixels than this is a tap. */
const TAP_SLACK = 6;
/** The pixels in one step of the wheel, by its `deltaMode`: a pixel, a line, a page. */
const WHEEL_STEPS = [1, 30, 400];

interface Handlers {
  camera: Camera;
  /** Called when the camera has changed. */
  moved: () => void;
  /** `reach` is how many pixels it may have missed by. */
  tap: (pixel: Point, reach: number) => void;
  hover: (pixel: Point | undefined) => void;
}

/** The middle of the fingers, and how far they are from it. */
function gripOf(pressed: Map<number, Point>) {
  const [[x1, y1] = [0, 0], [x2, y2] = [x1, y1]] = pressed.values();
  return { x: (x1 + x2) / 2, y: (y1 + y2) / 2, spread: Math.hypot(x2 - x1, y2 - y1) };
}

/** Lets mouse, pen and fingers move the camera. */
export function followGestures(canvas: HTMLElement, { camera, moved, tap, hover }: Handlers) {
  const pressed: Map<number, Point> = new Map();
  let travel = 0;
  const pixelOf = (event: MouseEvent): Point => [event.offsetX, event.offsetY];

  canvas.onpointerdown = (event) => {
    if (event.button !== 0) return;
    canvas.setPointerCapture(event.pointerId);
    pressed.set(event.pointerId, pixelOf(event));
    travel = pressed.size > 1 ? Infinity : 0;
  };
  canvas.onpointermove = (event) => {
    if (!pressed.has(event.pointerId)) return hover(pixelOf(event));
    const before = gripOf(pressed);
    const { x, y, spread } = gripOf(pressed.set(event.pointerId, pixelOf(event)));
    travel += Math.hypot(x - before.x, y - before.y);
    camera.pan([x - before.x, y - before.y]);
    if (spread > 0 && before.spread > 0) camera.zoom(spread / before.spread, [x, y]);
    moved();
  };
  canvas.onpointerup = (event) => {
    const reach = event.pointerType === "touch" ? 20 : 8;
    if (pressed.delete(event.pointerId) && travel <= TAP_SLACK) tap(pixelOf(event), reach);
  };
  canvas.onpointercancel = (event) => pressed.delete(event.pointerId);
  canvas.onpointerleave = () => hover(undefined);
  canvas.addEventListener("wheel", (event) => {
    // A pinch on a touchpad arrives as small steps with Ctrl held.
    const pixels = event.deltaY * (WHEEL_STEPS[event.deltaMode] ?? 1) * (event.ctrlKey ? 5 : 1);
    const zoomed = camera.zoom(2 ** (-Math.max(-300, Math.min(pixels, 300)) / 300), pixelOf(event));
    // Once there is no more to zoom out, the wheel scrolls the page, so the graph is no trap.
    if (zoomed || event.ctrlKey || pixels < 0) event.preventDefault();
    moved();
  }, { passive: false });
}
