/** Names and places of routers, from the files of olsrd's nameservice plugin. */
import { SpiderError, withContext } from "../model/errors.ts";
import { LIMITS } from "../model/limits.ts";
import type { Label } from "../model/types.ts";
import { compact } from "../model/values.ts";
import { inputName } from "../system/files.ts";
import { readInput } from "../system/input.ts";
import { decodeFile } from "../text/decode.ts";
import { plural, shorten } from "../text/format.ts";
import { readHosts } from "./hosts.ts";
import { isLatlon, readLatlon } from "./latlon.ts";

/** olsrd's latlon.js is a named pipe, to which it writes every second. */
const PIPE_MS = 10_000;

/** The labels in one file, in which an address's first name counts. Throws a `SpiderError` for another kind of file. */
export function parseNames(text: string, warn: (message: string) => void): Record<string, Label> {
  let first: string | undefined;
  let skipped = 0;
  const skip = (number: number, line: string): void => {
    skipped++;
    first ??= `line ${number}: ${shorten(line.trim(), 80)}`;
  };
  const entries = isLatlon(text) ? readLatlon(text, skip, warn) : readHosts(text, skip);
  // A shell's prompts above and below a short file do not make it another kind.
  if (skipped > (entries.length > 0 ? entries.length + 2 : 0)) {
    throw new SpiderError(`it is neither a hosts file nor a latlon.js of olsrd's nameservice (${first})`);
  }
  if (first) warn(`skipped ${plural(skipped, "line")} without an address and a name; the first is ${first}`);
  const labels: Record<string, Label> = {};
  for (const { address, hostname, location, noLocation } of entries) {
    if (!hostname && !location && !noLocation) continue;
    labels[address] ??= compact({
      hostname: hostname && shorten(hostname, LIMITS.text),
      location,
      noLocation,
    });
  }
  if (Object.keys(labels).length === 0) warn("it names no router");
  return labels;
}

/**
 * The labels in these files, by address. Where two files give a name, or a place, the later one counts.
 * Rejects with a `SpiderError` that names the file and the cause.
 */
export async function readNames(
  paths: string[],
  warn: (message: string) => void,
): Promise<Record<string, Label>> {
  const labels: Record<string, Label> = {};
  for (const path of paths) {
    const name = inputName(path);
    const text = decodeFile(await readInput(path, { limit: LIMITS.names, patience: PIPE_MS }));
    const read = withContext(
      `cannot read names from ${name}`,
      () => parseNames(text, (message) => warn(`${name}: ${message}`)),
    );
    for (const [address, label] of Object.entries(read)) {
      const joined = { ...labels[address], ...label };
      // A place that one file gives is not withdrawn by another, which may be olsrd's beside one typed by hand.
      if (joined.location) delete joined.noLocation;
      labels[address] = joined;
    }
  }
  return labels;
}
