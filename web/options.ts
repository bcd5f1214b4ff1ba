/** What can be asked of the page. The command line reads this without loading the rest of web/. */
import type { CheckOptions } from "../views/check/mod.ts";

export const DEFAULT_TITLE = "Mesh report";

export const PLACEMENTS = ["links", "coordinates"] as const;

export type Placement = typeof PLACEMENTS[number];

export interface PageOptions {
  title?: string;
  /** How the nodes lie when the page opens. Without any coordinates it is always by links. */
  placement?: Placement;
  /** The URL of a background map, or `osm`. Without it, the page asks no other host. */
  tiles?: string;
  attribution?: string;
  check?: CheckOptions;
}
