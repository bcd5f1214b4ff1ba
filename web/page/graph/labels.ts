/** The text on the canvas: as many names as fit without covering anything, and the captions. */
import { shorten } from "../../../core/text/format.ts";
import type { Point } from "../../data/types.ts";
import { state } from "../state.ts";
import { colourOf } from "../theme.ts";
import type { Pen } from "./paint.ts";
import type { Mark, Scene } from "./scene.ts";
import { type Box, Space } from "./space.ts";

const FONT = "11.5px Inter, system-ui, sans-serif";
const HEIGHT = 12;
const LONGEST = 26;
/** Square pixels. With less than this for each node in view, ever fewer get a name. */
const ROOM_FOR_A_NAME = 6000;
/** The share of that many names that go to the busiest nodes even in a crowd. */
const HUB_SHARE = 0.04;

/** Writes with a halo, which keeps text legible over links. */
function write(pen: Pen, { text, at: [x, y] }: { text: string; at: Point }): void {
  pen.strokeText(text, x, y + HEIGHT / 2);
  pen.fillText(text, x, y + HEIGHT / 2);
}

/** Where a name may go: right, left, below or above, the side with the fewest links in the way first. */
function placesBeside(
  { node, at: [x, y], radius }: Mark,
  { scene, width }: { scene: Scene; width: number },
): Box[] {
  const gap = radius + (node.gateway ? 7 : 4);
  const ends = node.neighbours.map(({ node }) => scene.marks.get(node)?.at).filter((at) => at !== undefined);
  const sides: { box: Box; crosses: (end: Point) => boolean }[] = [
    { box: [x + gap, y - HEIGHT / 2, width, HEIGHT], crosses: ([u, v]) => u - x > Math.abs(v - y) * 2 },
    {
      box: [x - gap - width, y - HEIGHT / 2, width, HEIGHT],
      crosses: ([u, v]) => x - u > Math.abs(v - y) * 2,
    },
    { box: [x - width / 2, y + gap, width, HEIGHT], crosses: ([u, v]) => (v - y) * 4 > Math.abs(u - x) },
    {
      box: [x - width / 2, y - gap - HEIGHT, width, HEIGHT],
      crosses: ([u, v]) => (y - v) * 4 > Math.abs(u - x),
    },
  ];
  return sides.map(({ box, crosses }) => ({ box, links: ends.filter(crosses).length }))
    .sort((a, b) => a.links - b.links).map(({ box }) => box);
}

function writeNames(pen: Pen, { scene, space }: { scene: Scene; space: Space }): void {
  const { camera, ringed } = scene;
  const onCanvas = ([x, y, width]: Box) =>
    camera.shows([x, y], 0) && camera.shows([x + width, y + HEIGHT], 0);
  // `space` holds only text, which is never covered. Nodes are covered only by the names that matter most.
  const nodeSpace = new Space(camera);
  const writeName = (mark: Mark, important: boolean) => {
    const { name } = mark.node;
    const text = shorten(name, LONGEST);
    const places = placesBeside(mark, { scene, width: pen.measureText(text).width }).filter((place) =>
      onCanvas(place) && space.isFree(place)
    );
    const box = places.find((place) => nodeSpace.isFree(place)) ?? (important ? places[0] : undefined);
    if (!box) return;
    space.take([box[0] - 6, box[1] - 3, box[2] + 12, HEIGHT + 6]);
    write(pen, { text, at: [box[0], box[1]] });
  };

  const shown = state.drawn.byWeight.flatMap((node) => scene.marks.get(node) ?? []).filter((mark) =>
    mark.visible && !mark.faint
  );
  for (const { at: [x, y], radius } of shown) {
    nodeSpace.take([x - radius, y - radius, 2 * radius, 2 * radius]);
  }
  pen.fillStyle = colourOf("text");
  pen.font = `bold ${FONT}`;
  [...ringed].flatMap((node) => scene.marks.get(node) ?? []).forEach((mark, rank) => {
    if (mark.visible) writeName({ ...mark, radius: mark.radius * 1.25 + 5 }, rank < 3);
  });
  pen.font = FONT;
  // In a crowd, names would hide the shape of the mesh: only the busiest nodes get theirs.
  const room = camera.width * camera.height / ROOM_FOR_A_NAME;
  const hubs = Math.ceil(room * HUB_SHARE);
  const tries = Math.max(room ** 2 / shown.length, hubs);
  shown.slice(0, tries).forEach((mark, rank) => {
    if (!ringed.has(mark.node)) writeName(mark, rank < hubs);
  });
}

/** Draws all the text of a scene. */
export function paintLabels(pen: Pen, scene: Scene): void {
  const space = new Space(scene.camera);
  pen.textBaseline = "middle";
  pen.lineWidth = 3;
  pen.strokeStyle = colourOf("stage");
  pen.fillStyle = colourOf("muted");
  pen.font = `600 ${FONT}`;
  for (const { text, at } of scene.plan.captions) {
    const [x, y] = scene.camera.toScreen(at);
    write(pen, { text, at: [x - 4, y - HEIGHT / 2] });
    space.take([x - 4, y - HEIGHT / 2, pen.measureText(text).width, HEIGHT]);
  }
  writeNames(pen, { scene, space });
}
