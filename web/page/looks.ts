/** The colour and shape of each kind of node and link, shared by the graph, its legend and the lists. */
import type { RouterState } from "../../core/mesh/mesh.ts";
import type { Grade } from "../data/types.ts";
import type { MeshNode } from "./mesh.ts";

/** Of a shape about as large as a circle of radius 1. */
export type Corners = [x: number, y: number][];

/** Without corners, a circle. */
export type Look = { label: string; colour: string; corners?: Corners; hollow?: boolean };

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
const PENTAGON = polygon(5, { radii: [1.2] });

const SHAPES = [undefined, SQUARE, DIAMOND, TRIANGLE, WEDGE];
const SERIES = 7;

/** A router whose web page cannot be read still routes, so only one that is gone looks alarming. */
export const STATE_LOOKS: Record<RouterState, Look> = {
  ok: { label: "Up", colour: "ok" },
  stale: { label: "Up, stale", colour: "stale", corners: DIAMOND },
  error: { label: "Up, not read", colour: "unread", corners: PENTAGON },
  unvisited: { label: "Up, not crawled", colour: "unvisited" },
  gone: { label: "Gone", colour: "gone", hollow: true },
};

/** Over the years these pile up, and must not hide what is wrong today. */
export const LONG_GONE: Look = { label: "Long gone", colour: "unvisited", hollow: true };

/** From the best to the worst, which is drawn on top. */
export const STROKES: Record<Grade, Stroke> = {
  unknown: { colour: "unknown", width: 1, dashes: [] },
  good: { colour: "good", width: 1, dashes: [] },
  fair: { colour: "fair", width: 1.4, dashes: [] },
  poor: { colour: "poor", width: 2.2, dashes: [] },
  bad: { colour: "bad", width: 2.2, dashes: [7, 3] },
  infinite: { colour: "infinite", width: 1.2, dashes: [2, 4] },
  lost: { colour: "gone", width: 1.2, dashes: [4, 3] },
};

export const GRADES = Object.keys(STROKES) as Grade[];

/** Lies under the links of a route. */
export const ROUTE: Stroke = { colour: "route", width: 9, dashes: [] };

/** Those that share a mesh come in a row, so that they differ most. New ones go to the end. */
const FAMILIES = [
  "OpenWrt",
  "Freifunk Firmware",
  "AREDN",
  "EdgeOS",
  "AirOS",
  "Falter",
  "olsrd",
  "LEDE",
  "Opennet",
  "Gluon",
  "Weimarnetz",
  "olsrd-status-plugin",
];

/** Seven colours and five shapes pair up in 35 ways. A name that is not listed picks one of those that are left. */
function numberOf(family: string): number {
  if (FAMILIES.includes(family)) return FAMILIES.indexOf(family);
  const hash = Array.from(family).reduce((sum, char) => (sum * 31 + char.charCodeAt(0)) % 1_000_003, 0);
  return SERIES * SHAPES.length - 1 - hash % 19;
}

const firmwareLooks = new Map<string, Look>();

/** The look of a family of firmware. It follows from the name alone, so it is the same in every report. */
export function firmwareLook(family: string): Look {
  const number = numberOf(family);
  const look = firmwareLooks.get(family) ??
    { label: family, colour: `series-${number % SERIES}`, corners: SHAPES[number % SHAPES.length] };
  firmwareLooks.set(family, look);
  return look;
}

/** The look of a node. One that is gone, or has no known firmware, shows its state. */
export function lookOf({ firmware, state, longGone }: MeshNode, colouring: string): Look {
  if (state === "gone") return longGone ? LONG_GONE : STATE_LOOKS.gone;
  return colouring === "firmware" && firmware ? firmwareLook(firmware.family) : STATE_LOOKS[state];
}
