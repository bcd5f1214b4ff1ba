/** The colour and shape of each kind of node and link, shared by the graph, its legend and the lists. */
import type { RouterState } from "../../core/mesh/mesh.ts";
import type { Grade } from "../data/types.ts";
import { crawled, data, type MeshNode } from "./mesh.ts";

/** Of a shape about as large as a circle of radius 1. */
export type Corners = [x: number, y: number][];

/** Without corners, a circle. */
export type Look = { label: string; colour: string; corners?: Corners };

export type Stroke = { colour: string; width: number; dashes: number[] };

/** Corners at even angles, whose distances from the middle go round `radii`. */
function polygon(count: number, { radii, turn = 0 }: { radii: number[]; turn?: number }): Corners {
  return Array.from({ length: count }, (_, i) => {
    const [angle, radius] = [2 * Math.PI * (i / count + turn), radii[i % radii.length] ?? 1];
    return [radius * Math.sin(angle), -radius * Math.cos(angle)];
  });
}

const SQUARE = polygon(4, { radii: [1.25], turn: 1 / 8 });
const DIAMOND = polygon(4, { radii: [1.3] });
const TRIANGLE = polygon(3, { radii: [1.4] });
const WEDGE = polygon(3, { radii: [1.4], turn: 1 / 2 });
const CROSS = polygon(12, { radii: [0.52, 1.3, 1.3] });

const SHAPES = [undefined, SQUARE, DIAMOND, TRIANGLE, WEDGE];
const SERIES = 7;
/** Seven colours and five shapes pair up in many more ways, but a longer legend helps nobody. */
const MOST_FIRMWARES = 12;

export const STATE_LOOKS: Record<RouterState, Look> = {
  ok: { label: "Read", colour: "ok" },
  stale: { label: "Stale", colour: "stale", corners: DIAMOND },
  error: { label: "Failed", colour: "error", corners: CROSS },
  // Grey sets them back behind the others, so a bare topology has no use for it.
  unvisited: { label: "Not crawled", colour: crawled ? "unvisited" : "series-0" },
  gone: { label: "Gone", colour: "error", corners: DIAMOND },
};

/** From the best to the worst, which is drawn on top. */
export const STROKES: Record<Grade, Stroke> = {
  unknown: { colour: "unknown", width: 1, dashes: [] },
  good: { colour: "good", width: 1, dashes: [] },
  fair: { colour: "fair", width: 1.4, dashes: [] },
  poor: { colour: "poor", width: 2.2, dashes: [] },
  bad: { colour: "bad", width: 2.2, dashes: [7, 3] },
  infinite: { colour: "infinite", width: 1.2, dashes: [2, 4] },
};

export const GRADES = Object.keys(STROKES) as Grade[];

const OTHER: Look = { label: "Other firmware", colour: "other", corners: SQUARE };

const FIRMWARE_LOOKS: Map<string, Look> = new Map(
  data.firmwares.slice(0, MOST_FIRMWARES).map((label, i) => [
    label,
    { label, colour: `series-${i % SERIES}`, corners: SHAPES[i % SHAPES.length] },
  ]),
);

/** Every look, in the legend's order. */
export const LOOKS = [...FIRMWARE_LOOKS.values(), OTHER, ...Object.values(STATE_LOOKS)];

/** The look of a firmware type. */
export function firmwareLook(type: string) {
  return FIRMWARE_LOOKS.get(type) ?? OTHER;
}

/** The look of a node. One with no known firmware shows its state. */
export function lookOf({ facts, state }: MeshNode, colouring: string) {
  return colouring === "firmware" && facts ? firmwareLook(facts.firmware.type) : STATE_LOOKS[state];
}
