/** The only module that knows Leaflet. It pans, zooms and shows the tiles; the mesh is drawn on a canvas above. */
// @ts-types="@types/leaflet"
import * as L from "leaflet";
import type { Location } from "../../../core/model/types.ts";
import type { Point } from "../../data/types.ts";

/** Pixels round a fitted drawing. The buttons lie in the margin at the top. */
const MARGINS = { top: 60, bottom: 30, side: 60 };
/** Most tile servers end here. Beyond it, their last tiles are magnified. */
const LAST_TILES = 19;

const latLng = ({ latitude, longitude }: Location) => L.latLng(latitude, longitude);

/** Where a location lies in Leaflet's world at zoom 0, in pixels. */
export function worldPoint(location: Location): Point {
  const { x, y } = L.CRS.EPSG3857.latLngToPoint(latLng(location), 0);
  return [x, y];
}

export function metresBetween(one: Location, other: Location): number {
  return latLng(one).distanceTo(latLng(other));
}

/** What is in view at one moment. */
export interface Camera {
  /** In CSS pixels. */
  width: number;
  height: number;
  /** Pixels on the screen for one of the world. */
  scale: number;
  toScreen(point: Point): Point;
  /** Whether a pixel is in view, `inset` or more from the edge. */
  shows(pixel: Point, inset: number): boolean;
}

export interface Handlers {
  moved(): void;
  /** `reach` is how many pixels the tap may have missed by. */
  tap(pixel: Point, reach: number): void;
  hover(pixel: Point | undefined): void;
}

export class Viewport {
  /** Whether the reader has left the view that `fit` gave. */
  moved = false;
  readonly #map: L.Map;
  readonly #scale = L.control.scale({ imperial: false });
  readonly #tiles?: L.TileLayer;

  constructor(frame: HTMLElement, { tiles, moved, tap, hover }: Handlers & { tiles?: string }) {
    this.#map = L.map(frame, {
      center: [0, 0],
      zoom: 0,
      maxZoom: LAST_TILES + 2,
      zoomSnap: 0,
      wheelPxPerZoomLevel: 40,
      // Leaflet animates a zoom in CSS, where the canvas could not follow.
      zoomAnimation: false,
      fadeAnimation: false,
      trackResize: false,
      zoomControl: false,
      attributionControl: false,
    });
    // OpenStreetMap wants a Referer. A picture's own policy outranks the one that a reverse proxy sets for the page.
    const referrerPolicy = "strict-origin";
    if (tiles) {
      this.#tiles = L.tileLayer(tiles, {
        maxZoom: LAST_TILES + 2,
        maxNativeZoom: LAST_TILES,
        referrerPolicy,
      });
    }
    const reach = matchMedia("(pointer: coarse)").matches ? 20 : 8;
    this.#map.on("move", moved)
      .on("movestart", () => this.moved = true)
      .on("click", ({ containerPoint: { x, y } }) => tap([x, y], reach))
      .on("mousemove", ({ containerPoint: { x, y } }) => hover([x, y]))
      .on("mouseout", () => hover(undefined));
  }

  get camera(): Camera {
    const { x: width, y: height } = this.#map.getSize();
    const { x: left, y: top } = this.#map.getPixelBounds().getTopLeft();
    const scale = 2 ** this.#map.getZoom();
    return {
      width,
      height,
      scale,
      toScreen: ([x, y]) => [x * scale - left, y * scale - top],
      shows: ([x, y], inset) => x >= inset && y >= inset && x <= width - inset && y <= height - inset,
    };
  }

  /** Shows or hides what only a real map has: its tiles and its scale. */
  showEarth(shown: boolean): void {
    for (const part of [this.#tiles, this.#scale]) shown ? part?.addTo(this.#map) : part?.remove();
  }

  /** Shows all these points of the world, as large as they go up to `maxZoom`. */
  show(points: readonly Point[], maxZoom = this.#map.getZoom()): void {
    if (points.length === 0 || this.#map.getSize().y === 0) return;
    const side = Math.min(MARGINS.side, this.#map.getSize().x / 14);
    this.#map.fitBounds(L.latLngBounds(points.map((point) => this.#map.unproject(point, 0))), {
      paddingTopLeft: [side, MARGINS.top],
      paddingBottomRight: [side, MARGINS.bottom],
      maxZoom,
      animate: false,
    });
  }

  /** As `show`, and this is from now on the view that the reader has not left. */
  fit(points: readonly Point[], maxZoom: number): void {
    this.show(points, maxZoom);
    this.moved = false;
  }

  /** Zooms in by so many levels, round a pixel or else the middle. */
  zoom(levels: number, pixel?: Point): void {
    const round = pixel ? L.point(pixel) : this.#map.getSize().divideBy(2);
    this.#map.setZoomAround(round, this.#map.getZoom() + levels, { animate: false });
  }

  /** Takes note that the frame has a new size. */
  resize(): void {
    this.#map.invalidateSize();
  }
}
