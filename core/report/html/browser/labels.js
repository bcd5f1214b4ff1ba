// @ts-check
/// <reference lib="dom" />
/** The text on the canvas: as many names as fit without covering anything, the captions and the map's scale. */
/** @import { Point } from "../data.ts" */
/** @import { Mark, Scene } from "./scene.js" */
/** @import { Box } from "./space.js" */
/** @import { Pen } from "./paint.js" */
import { busiest } from "./mesh.js";
import { markOf } from "./scene.js";
import { Space } from "./space.js";
import { colourOf } from "./theme.js";

const FONT = "11.5px Inter, system-ui, sans-serif";
const HEIGHT = 12;
const LONGEST = 26;
/** With more nodes in view than this, ever fewer get a name. */
const MOST_NAMES = 100;

/** Writes with a halo, which keeps text legible over links. @param {Pen} pen @param {{ text: string, at: Point }} label */
function write(pen, { text, at: [x, y] }) {
  pen.strokeText(text, x, y + HEIGHT / 2);
  pen.fillText(text, x, y + HEIGHT / 2);
}

/** Where a name may go: right, left, below, above. @param {Mark} mark @param {number} width @returns {Box[]} */
function placesBeside({ at: [x, y], radius }, width) {
  const gap = radius + 4;
  return [
    [x + gap, y - HEIGHT / 2, width, HEIGHT],
    [x - gap - width, y - HEIGHT / 2, width, HEIGHT],
    [x - width / 2, y + gap - 1, width, HEIGHT],
    [x - width / 2, y - gap + 1 - HEIGHT, width, HEIGHT],
  ];
}

/** @param {Pen} pen @param {{ scene: Scene, space: Space }} options */
function writeNames(pen, { scene, space }) {
  const { camera, ringed } = scene;
  /** @param {Box} box */
  const onCanvas = ([x, y, width]) => camera.shows([x, y], 0) && camera.shows([x + width, y + HEIGHT], 0);
  /** @param {Mark} mark @param {boolean} always */
  const writeName = (mark, always) => {
    const { name } = mark.node;
    const text = name.length > LONGEST ? `${name.slice(0, LONGEST - 1)}…` : name;
    const places = placesBeside(mark, pen.measureText(text).width).filter(onCanvas);
    const box = places.find((place) => space.isFree(place)) ?? (always ? places[0] : undefined);
    if (!box) return;
    space.take([box[0] - 6, box[1] - 3, box[2] + 12, HEIGHT + 6]);
    write(pen, { text, at: [box[0], box[1]] });
  };

  const shown = busiest.map(({ index }) => markOf(scene, index)).filter((mark) =>
    mark.visible && !mark.faint
  );
  for (const { at: [x, y], radius } of shown) space.take([x - radius, y - radius, 2 * radius, 2 * radius]);
  pen.fillStyle = colourOf("text");
  pen.font = `bold ${FONT}`;
  for (const mark of new Set(ringed.map(({ index }) => markOf(scene, index)))) {
    if (mark.visible) writeName({ ...mark, radius: mark.radius * 1.25 + 5 }, true);
  }
  pen.font = FONT;
  // In a crowd, names would hide the shape of the mesh: only the busiest nodes get theirs.
  const tries = shown.length > MOST_NAMES ? Math.round(MOST_NAMES ** 2 / shown.length) : MOST_NAMES;
  for (const mark of shown.slice(0, tries)) if (!ringed.includes(mark.node)) writeName(mark, false);
}

/** A bar of a round length in the lower right corner. @param {Pen} pen @param {Scene} scene */
function drawScale(pen, { camera, layout }) {
  if (!layout.metresPerUnit) return;
  const metresPerPixel = layout.metresPerUnit / camera.scale;
  const power = 10 ** Math.floor(Math.log10(120 * metresPerPixel));
  const metres = power * ([5, 2].find((step) => step * power <= 120 * metresPerPixel) ?? 1);
  const text = metres >= 1000 ? `${metres / 1000} km` : `${Number(metres.toPrecision(1))} m`;
  const length = metres / metresPerPixel;
  pen.fillRect(camera.width - 14 - length, camera.height - 14, length, 2);
  write(pen, { text, at: [camera.width - 14 - length, camera.height - 30] });
}

/** Draws all the text of a scene. @param {Pen} pen @param {Scene} scene */
export function paintLabels(pen, scene) {
  const space = new Space(scene.camera);
  pen.textBaseline = "middle";
  pen.lineWidth = 3;
  pen.strokeStyle = colourOf("stage");
  pen.fillStyle = colourOf("muted");
  pen.font = `600 ${FONT}`;
  for (const { text, at } of scene.layout.captions) {
    const [x, y] = scene.camera.toScreen(at);
    write(pen, { text, at: [x - 4, y - HEIGHT / 2] });
    space.take([x - 4, y - HEIGHT / 2, pen.measureText(text).width, HEIGHT]);
  }
  drawScale(pen, scene);
  writeNames(pen, { scene, space });
}
