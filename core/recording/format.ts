/** A recording: a folder with `node.json` and a file for each page. docs/plugins.md describes it. */
import * as fs from "node:fs";
import { join } from "node:path";
import * as v from "valibot";
import { normaliseIp } from "../model/address.ts";
import { SpiderError, withContext } from "../model/errors.ts";
import { ERROR_RANKS, type ErrorKind } from "../model/types.ts";
import { asObject } from "../model/values.ts";
import type { Request } from "../net/transport.ts";
import { decodeFile } from "../text/decode.ts";
import { parseSavedJson } from "../text/json.ts";
import { validate } from "../text/validate.ts";

export const RECORDING_VERSION = 1;
export const MANIFEST = "node.json";

const asked = {
  path: v.string(),
  port: v.optional(v.number(), 80),
  method: v.optional(v.string(), "GET"),
  bodyIncludes: v.optional(v.array(v.string())),
  /** The names of the headers that the plugin added, such as `cookie`. */
  sentHeaders: v.optional(v.array(v.string())),
};

const ManifestSchema = v.object({
  address: v.string(),
  /** The port of the web interface. */
  port: v.optional(v.number()),
  /** The flags with which it was recorded. */
  options: v.optional(v.object({ thorough: v.optional(v.boolean()), olsrPorts: v.optional(v.boolean()) })),
  pages: v.array(v.object({
    ...asked,
    status: v.optional(v.number(), 200),
    headers: v.optional(v.record(v.string(), v.union([v.string(), v.number()]))),
    file: v.optional(v.string()),
    raw: v.optional(v.boolean()),
    truncated: v.optional(v.boolean()),
  })),
  /** Requests that got no reply. */
  failures: v.optional(
    v.array(
      v.object({ ...asked, kind: v.picklist(Object.keys(ERROR_RANKS) as ErrorKind[]), message: v.string() }),
    ),
    [],
  ),
});

export type Manifest = v.InferOutput<typeof ManifestSchema>;

/** What a page or a failure is the answer to. */
export type Asked = Pick<Manifest["pages"][number], keyof typeof asked>;

/** A request's `sentHeaders`. Every POST has a Content-Type. */
export function headerNames({ headers = {} }: Request): string[] {
  return Object.keys(headers).map((name) => name.toLowerCase()).filter((name) => name !== "content-type")
    .sort();
}

export interface Recording extends Manifest {
  folder: string;
}

/** Reads a JSON file of a recording, however it was saved. Throws a `SpiderError` that names it. */
export function readJsonFile(path: string): unknown {
  return withContext(`cannot read ${path}`, () => parseSavedJson(decodeFile(fs.readFileSync(path))));
}

/** Reads the recording in `folder`. Throws a `SpiderError` that names the file and the field. */
export function readRecording(folder: string): Recording {
  const path = join(folder, MANIFEST);
  const value = readJsonFile(path);
  return withContext(`cannot read ${path}`, () => {
    const { version = RECORDING_VERSION } = asObject(value);
    if (version !== RECORDING_VERSION) {
      throw new SpiderError(
        `it has format version ${version}, not ${RECORDING_VERSION}; use a newer olsr-spider`,
      );
    }
    const manifest = validate(ManifestSchema, value);
    return { ...manifest, address: normaliseIp(manifest.address) ?? manifest.address, folder };
  });
}

/** The recording that `folder` is, or those that it holds. Throws a `SpiderError` when there is none. */
export function findRecordings(folder: string): Recording[] {
  const isRecording = (path: string): boolean => fs.existsSync(join(path, MANIFEST));
  if (isRecording(folder)) return [readRecording(folder)];
  const names = withContext(`cannot read ${folder}`, () => fs.readdirSync(folder).sort());
  const found = names.map((name) => join(folder, name)).filter(isRecording).map(readRecording);
  if (found.length > 0) return found;
  throw new SpiderError(`${folder} holds no recording: neither it nor a folder in it has a ${MANIFEST}`);
}
