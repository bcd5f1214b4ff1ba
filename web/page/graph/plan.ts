/** Where each node lies on Leaflet's map: at its coordinates, or where the layout by links has put it. */
import type { Location } from "../../../core/model/types.ts";
import type { Layout, Point } from "../../data/types.ts";
import { LINK_LENGTH } from "../../layout/graph.ts";
import { boxOf } from "../../layout/pack.ts";
import { beside } from "../../layout/sketch.ts";
import type { PageMesh } from "../mesh.ts";
import { state } from "../state.ts";
import { metresBetween, worldPoint } from "./leaflet.ts";

/** Its points are pixels of Leaflet's world at zoom 0. */
export interface Plan {
  isMap: boolean;
  /** One for each node that has a place. */
  points: (Point | undefined)[];
  /** How far each node steps aside, in marks, so that those on one roof can all be chosen. */
  nudges: Point[];
  captions: Layout["captions"];
  /** What the first view shows. */
  focus: Point[];
  /** How many nodes lie so far off that the first view leaves them out. */
  strays: number;
  /** A fortieth of a typical link, from which the marks take their size. */
  unit: number;
  /** Fitting magnifies no further, so that a mesh of three nodes does not fill the screen. */
  closestFit: number;
}

/** The zoom at which a unit of the layout is a pixel. */
const LAYOUT_ZOOM = 12;
const WORLD_MIDDLE = 128;
/** About 200 m. A mesh on one roof spans nothing, and its marks would have no size. */
const LEAST_SPAN = 0.002;

function planByLinks({ data: { layout } }: PageMesh): Plan {
  const unit = 2 ** -LAYOUT_ZOOM;
  const inWorld = ([x, y]: Point): Point => [WORLD_MIDDLE + x * unit, WORLD_MIDDLE + y * unit];
  const points = layout.points.map(inWorld);
  const captions = layout.captions.map(({ text, at }) => ({ text, at: inWorld(at) }));
  const focus = points.concat(captions.map(({ at }) => at));
  return {
    isMap: false,
    points,
    nudges: [],
    captions,
    focus,
    strays: 0,
    unit,
    closestFit: LAYOUT_ZOOM + 1.8,
  };
}

function quantile(values: number[], share: number): number {
  return values.toSorted((a, b) => a - b)[Math.floor((values.length - 1) * share)]!;
}

function planByCoordinates({ nodes }: PageMesh): Plan | undefined {
  const locations = nodes.flatMap(({ location }) => location ?? []);
  if (locations.length === 0) return undefined;
  const middle = {
    latitude: quantile(locations.map(({ latitude }) => latitude), 0.5),
    longitude: quantile(locations.map(({ longitude }) => longitude), 0.5),
  };
  // Longitudes count from the middle, so that a mesh across the 180th meridian stays in one piece.
  const place = ({ latitude, longitude }: Location) =>
    worldPoint({ latitude, longitude: middle.longitude + (longitude - middle.longitude + 540) % 360 - 180 });
  // One owner who swaps latitude and longitude would shrink the town to a dot.
  const reach = Math.max(quantile(locations.map((at) => metresBetween(middle, at)), 0.8) * 8, 20_000);
  const focus = locations.filter((at) => metresBetween(middle, at) <= reach).map(place);
  const roofs = new Map<string, number>();
  const nudges = nodes.map(({ location }) => {
    const roof = `${location?.latitude.toFixed(4)} ${location?.longitude.toFixed(4)}`;
    const turn = roofs.get(roof) ?? 0;
    roofs.set(roof, turn + 1);
    return beside([0, 0], { turn, distance: Math.sqrt(turn) });
  });
  const { width, height } = boxOf(focus);
  return {
    isMap: true,
    points: nodes.map(({ location }) => location && place(location)),
    nudges,
    captions: [],
    focus,
    strays: locations.length - focus.length,
    unit: Math.max(width, height, LEAST_SPAN) / (LINK_LENGTH * 1.5 * Math.sqrt(focus.length)),
    closestFit: 17,
  };
}

let last: { mesh: PageMesh; placement: string; plan: Plan } | undefined;

/** The plan that the reader has asked for. Without any coordinates it is by links. */
export function currentPlan(): Plan {
  const { mesh, placement } = state;
  if (last?.mesh !== mesh || last.placement !== placement) {
    last = {
      mesh,
      placement,
      plan: (placement === "coordinates" && planByCoordinates(mesh)) || planByLinks(mesh),
    };
  }
  return last.plan;
}
