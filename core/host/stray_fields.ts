/** The fields of a plugin's result that the record silently lacks, for the plugin's author. */
import * as v from "valibot";
import { asArray, asObject } from "../model/values.ts";
import { editDistance } from "../text/distance.ts";
import { shorten } from "../text/format.ts";
import { FactsSchema } from "./facts_schema.ts";

export interface StrayField {
  /** Such as `interfaces[].wlan.SSID`. */
  path: string;
  /** The field that was most likely meant, by its name, or by its path from there if it lies deeper. */
  meant?: string;
  /** All of it in a sentence. */
  message: string;
}

/** A schema, with the parts that valibot's objects, arrays and optional values have. */
type Shape = v.GenericSchema & { entries?: Record<string, Shape>; item?: Shape; wrapped?: Shape };

const MOST = 50;

/** Words that are too far from the right one for their spelling to tell. */
const SYNONYMS = new Map([
  ["lat", "latitude"],
  ["lon", "longitude"],
  ["lng", "longitude"],
  ["neighbors", "peers"],
  ["neighbours", "peers"],
  ["netmask", "prefix"],
  ["rssi", "signal"],
  ["ip", "address"],
  ["address", "ip"],
]);

function bare(shape: Shape): Shape {
  return shape.wrapped ? bare(shape.wrapped) : shape;
}

function nearest(name: string, entries: Record<string, Shape>): string | undefined {
  const word = name.slice(0, 40).toLowerCase().replace(/[_ -]/g, "");
  const paths = Object.keys(entries).concat(
    Object.entries(entries).flatMap(([outer, shape]) =>
      Object.keys(bare(shape).entries ?? {}).map((inner) => `${outer}.${inner}`)
    ),
  );
  const ranked = paths.map((path) => {
    const right = path.replace(/.*\./, "").toLowerCase();
    const overlaps = Math.min(word.length, right.length) >= 3 &&
      (word.startsWith(right) || right.startsWith(word));
    const far = SYNONYMS.get(word) === right
      ? 0
      : Math.min(editDistance(word, right), overlaps ? 1.5 : Infinity);
    return { path, far };
  });
  const most = word.length < 3 ? 1 : word.length < 5 ? 1.5 : 2;
  return ranked.filter(({ far }) => far <= most).sort((a, b) => a.far - b.far)[0]?.path;
}

function* walk(value: unknown, { shape, path }: { shape: Shape; path: string }): Generator<StrayField> {
  if (value === undefined || value === null) return;
  const { entries, item } = bare(shape);
  const misshapen = entries
    ? value !== asObject(value)
    : item
    ? !Array.isArray(value)
    : !v.is(bare(shape), value);
  if (misshapen && path) {
    yield {
      path,
      message: `${path} has the wrong shape, and is dropped; olsr-spider.d.ts has the right one`,
    };
  }
  if (item) { for (const each of asArray(value)) yield* walk(each, { shape: item, path: `${path}[]` }); }
  if (!entries) return;
  for (const [name, inner] of Object.entries(asObject(value))) {
    const here = (path && `${path}.`) + shorten(name, 60);
    const known = Object.hasOwn(entries, name) ? entries[name] : undefined;
    if (known) yield* walk(inner, { shape: known, path: here });
    else {
      const meant = nearest(name, entries);
      const advice = meant ? `did you mean ${meant}?` : "facts of your own go in extra";
      yield { path: here, meant, message: `${here} is not a known field, and is dropped; ${advice}` };
    }
  }
}

/** The unknown and the misshapen fields in what a plugin's `read` returned, each once. */
export function strayFields(result: unknown): StrayField[] {
  const found = new Map<string, StrayField>();
  for (const field of walk(result, { shape: FactsSchema, path: "" })) {
    if (found.set(field.path, field).size === MOST) break;
  }
  return [...found.values()];
}
