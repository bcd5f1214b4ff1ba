/** Draws a scene's links and nodes. */
import { groupBy } from "../../../core/model/values.ts";
import { GRADES, lookOf, ROUTE, type Stroke, STROKES } from "../looks.ts";
import { state } from "../state.ts";
import { colourOf } from "../theme.ts";
import type { Line, Mark, Scene } from "./scene.ts";

export type Pen = CanvasRenderingContext2D;

const FAINT = 0.25;

function strokeLines(pen: Pen, { lines, colour, width, dashes }: Stroke & { lines: Line[] }): void {
  pen.strokeStyle = colourOf(colour);
  pen.lineWidth = width;
  pen.setLineDash(dashes);
  pen.beginPath();
  for (const { from, to } of lines) {
    pen.moveTo(...from);
    pen.lineTo(...to);
  }
  pen.stroke();
  pen.setLineDash([]);
}

function strokeByGrade(pen: Pen, { lines, weight }: { lines: Line[]; weight: number }): void {
  const groups = groupBy(lines, ({ link }) => link.grade);
  for (const grade of GRADES) {
    strokeLines(pen, {
      ...STROKES[grade],
      width: STROKES[grade].width * weight,
      lines: groups.get(grade) ?? [],
    });
  }
}

function paintLinks(pen: Pen, { camera, plan, lines, bold, route }: Scene): void {
  const weight = Math.min(Math.max((camera.scale * plan.unit) ** 0.5 * 1.2, plan.isMap ? 1 : 0.5), 1.4);
  pen.globalAlpha = state.chosen?.kind === "incident" ? 0.6 : state.chosen || state.matches ? 0.35 : 1;
  strokeByGrade(pen, { lines: lines.filter(({ link }) => !bold.has(link)), weight });
  pen.globalAlpha = 1;
  strokeLines(pen, { lines: lines.filter(({ link }) => route.has(link)), ...ROUTE });
  strokeByGrade(pen, {
    lines: lines.filter(({ link }) => bold.has(link)),
    weight: Math.max(weight * 1.7, 1.8),
  });
}

function circle(pen: Pen, { at: [x, y], radius }: Mark, gap: number): void {
  pen.beginPath();
  pen.arc(x, y, radius * 1.25 + gap, 0, 2 * Math.PI);
}

function strokeRing(pen: Pen, { mark, gap, width }: { mark: Mark; gap: number; width: number }): void {
  pen.strokeStyle = colourOf("text");
  pen.lineWidth = width;
  circle(pen, mark, gap);
  pen.stroke();
}

function paintNode(pen: Pen, mark: Mark): void {
  const { node, at: [x, y] } = mark;
  const { colour, corners, hollow } = lookOf(node, state.colouring);
  // A router that is gone must be seen at once, also in a crowd.
  const radius = hollow && !node.longGone ? Math.max(mark.radius, 4) : mark.radius;
  pen.beginPath();
  if (corners) { for (const [dx, dy] of corners) pen.lineTo(x + dx * radius, y + dy * radius); }
  else pen.arc(x, y, radius, 0, 2 * Math.PI);
  pen.closePath();
  pen.fillStyle = colourOf(hollow ? "stage" : colour);
  pen.fill();
  if (hollow || radius > 3.5) {
    pen.strokeStyle = colourOf(hollow ? colour : "stage");
    pen.lineWidth = hollow && !node.longGone ? 2.4 : 1;
    pen.stroke();
  }
  if (node.gateway) strokeRing(pen, { mark, gap: 1.5, width: 1 });
}

/** Draws the links, then the nodes; what stands out goes on top. */
export function paintMesh(pen: Pen, scene: Scene): void {
  const marks = [...scene.marks.values()].filter(({ visible }) => visible);
  pen.lineJoin = "round";
  pen.fillStyle = colourOf("cut-off");
  for (const mark of marks.filter(({ node }) => scene.cutOff.has(node))) {
    circle(pen, mark, 6);
    pen.fill();
  }
  paintLinks(pen, scene);
  const layerOf = ({ faint, node }: Mark) => faint ? 0 : node.state === "gone" ? 2 : 1;
  for (const mark of marks.sort((a, b) => layerOf(a) - layerOf(b))) {
    pen.globalAlpha = mark.faint ? FAINT : 1;
    paintNode(pen, mark);
  }
  pen.globalAlpha = 1;
  const width = scene.ringed.size > 4 ? 1.2 : 2.5;
  for (const mark of marks) if (scene.ringed.has(mark.node)) strokeRing(pen, { mark, gap: 4, width });
}
