/** A dump in the formats of other tools. docs/export.md describes each. */
import type { Mesh } from "../../core/mesh/mesh.ts";
import { plural } from "../../core/text/format.ts";
import { toDot } from "./dot.ts";
import { toGeojson } from "./geojson.ts";
import { toJsonl } from "./jsonl.ts";
import { toMeshviewer } from "./meshviewer.ts";
import { toNetjson } from "./netjson.ts";
import { toPrometheus } from "./prometheus.ts";

export interface Format {
  /** Returns the file's text. */
  write(mesh: Mesh, now: Date): string;
  /** Returns what the file lacks for want of data, if the user would miss it. */
  caveat?(mesh: Mesh): string | undefined;
}

function withoutLinks(mesh: Mesh): string | undefined {
  return mesh.hasTopology
    ? undefined
    : "the dump has no topology, so there are no links (--topology SOURCE adds one)";
}

function withoutLocation(mesh: Mesh): string | undefined {
  const count = [...mesh.routers.values()].filter(({ location }) => !location).length;
  return count > 0 ? `left out ${plural(count, "router")} without a location` : withoutLinks(mesh);
}

export const FORMATS = {
  netjson: { write: toNetjson, caveat: withoutLinks },
  meshviewer: { write: toMeshviewer, caveat: withoutLinks },
  prometheus: { write: toPrometheus },
  geojson: { write: toGeojson, caveat: withoutLocation },
  dot: { write: toDot, caveat: withoutLinks },
  jsonl: { write: toJsonl },
} satisfies Record<string, Format>;

export type FormatName = keyof typeof FORMATS;
