/** Draws a scene's links and nodes. */
import type { PageLink } from "../data/types.ts";
import { GRADES, lookOf, STROKES } from "./looks.ts";
import { links } from "./mesh.ts";
import type { Mark, Scene } from "./scene.ts";
import { markOf } from "./scene.ts";
import { state } from "./state.ts";
import { colourOf } from "./theme.ts";

export type Pen = CanvasRenderingContext2D;

const FAINT = 0.25;
const LINKS_BY_GRADE = GRADES.map((grade) => ({
  ...STROKES[grade],
  all: links.filter((link) => link.grade === grade),
}));

function strokeLinks(
  pen: Pen,
  { scene, wanted, weight }: { scene: Scene; wanted: (link: PageLink) => boolean; weight: number },
) {
  const { width: right, height: bottom } = scene.camera;
  for (const { all, colour, width, dashes } of LINKS_BY_GRADE) {
    pen.strokeStyle = colourOf(colour);
    pen.lineWidth = width * weight;
    pen.setLineDash(dashes);
    pen.beginPath();
    for (const link of all) {
      const [[x1, y1], [x2, y2]] = [markOf(scene, link.source).at, markOf(scene, link.target).at];
      const outside = Math.max(x1, x2) < 0 || Math.max(y1, y2) < 0 || Math.min(x1, x2) > right ||
        Math.min(y1, y2) > bottom;
      if (outside || !wanted(link)) continue;
      pen.moveTo(x1, y1);
      pen.lineTo(x2, y2);
    }
    pen.stroke();
  }
  pen.setLineDash([]);
}

function paintLinks(pen: Pen, scene: Scene) {
  const weight = Math.min(Math.max(scene.camera.scale ** 0.5 * 1.2, 0.5), 1.4);
  const ringed = (link: PageLink) =>
    scene.ringed.some(({ index }) => index === link.source || index === link.target);
  pen.globalAlpha = state.chosen || state.matches ? 0.35 : 1;
  strokeLinks(pen, { scene, wanted: (link) => !ringed(link), weight });
  pen.globalAlpha = 1;
  if (scene.ringed.length > 0) {
    strokeLinks(pen, { scene, wanted: ringed, weight: Math.max(weight * 1.7, 1.8) });
  }
}

function strokeRing(
  pen: Pen,
  { mark: { at: [x, y], radius }, gap, width }: { mark: Mark; gap: number; width: number },
) {
  pen.strokeStyle = colourOf("text");
  pen.lineWidth = width;
  pen.beginPath();
  pen.arc(x, y, radius * 1.25 + gap, 0, 2 * Math.PI);
  pen.stroke();
}

function paintNode(pen: Pen, mark: Mark) {
  const { node, at: [x, y], radius } = mark;
  const { colour, corners } = lookOf(node, state.colouring);
  const hollow = state.placement === "coordinates" && !node.facts?.location;
  pen.beginPath();
  if (corners) { for (const [dx, dy] of corners) pen.lineTo(x + dx * radius, y + dy * radius); }
  else pen.arc(x, y, radius, 0, 2 * Math.PI);
  pen.closePath();
  pen.fillStyle = colourOf(hollow ? "stage" : colour);
  pen.fill();
  if (hollow || radius > 3.5) {
    pen.strokeStyle = colourOf(hollow ? colour : "stage");
    pen.lineWidth = hollow && radius > 3.5 ? 1.5 : 1;
    pen.stroke();
  }
  if (node.gateway) strokeRing(pen, { mark, gap: 1.5, width: 1 });
}

/** Draws the links, then the nodes; what stands out goes on top. */
export function paintMesh(pen: Pen, scene: Scene) {
  pen.lineJoin = "round";
  paintLinks(pen, scene);
  for (const faint of [true, false]) {
    pen.globalAlpha = faint ? FAINT : 1;
    for (const mark of scene.marks) if (mark.visible && mark.faint === faint) paintNode(pen, mark);
  }
  for (const { index } of scene.ringed) strokeRing(pen, { mark: markOf(scene, index), gap: 4, width: 2.5 });
}
