/** Where in a plugin's file something was thrown. */
import { existsSync, realpathSync } from "node:fs";
import { pathToFileURL } from "node:url";

/** `acme.ts:12`, from the topmost mention of the file in the error's stack; undefined if it has none. */
export function placeIn(file: string, error: unknown): string | undefined {
  const stack = error instanceof Error ? String(error.stack) : "";
  const real = existsSync(file) ? realpathSync(file) : file;
  for (const line of stack.split("\n")) {
    // Node names CommonJS files by their path.
    for (const name of [pathToFileURL(real).href, real]) {
      const [number] = /^\d+/.exec(line.split(`${name}:`)[1] ?? "") ?? [];
      if (number) return `${file}:${number}`;
    }
  }
  return undefined;
}
