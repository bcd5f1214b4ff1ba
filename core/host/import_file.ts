/** Imports a user's .ts or .js file, alike on Deno and on Node 20. */
import * as fs from "node:fs";
import { fileURLToPath, pathToFileURL } from "node:url";
import { causeOf, codeOf, SpiderError } from "../model/errors.ts";
import { asObject } from "../model/values.ts";
import { placeIn } from "./place.ts";

const SHAPE = "a plugin is one file with `export default`, and imports types only";

/** The file as JavaScript, with every line in its place. */
async function stripTypes(file: string, ...more: "imports"[]): Promise<string> {
  const { transform } = await import("sucrase");
  const transforms = ["typescript" as const, ...more];
  return transform(fs.readFileSync(file, "utf8"), { transforms, disableESTransforms: true }).code;
}

async function importAnyhow(file: string): Promise<unknown> {
  const url = pathToFileURL(fs.realpathSync(file)).href;
  try {
    return await import(url);
  } catch (error) {
    // Node 20 knows no TypeScript, and takes some .js files for CommonJS.
    const isNodeRefusal = codeOf(error) === "ERR_UNKNOWN_FILE_EXTENSION" ||
      /token 'export'|import statement outside/.test(causeOf(error));
    if (!isNodeRefusal) throw error;
    const code = `${await stripTypes(file)}\n//# sourceURL=${url}`;
    return await import(`data:text/javascript,${encodeURIComponent(code)}`);
  }
}

/** Node does not say where a module's syntax is wrong, so the file is parsed again, as a script. Nothing runs. */
async function syntaxErrorIn(file: string): Promise<string | undefined> {
  try {
    const { Script } = await import("node:vm");
    new Script(`async () => {${await stripTypes(file, "imports")}\n}`, { filename: fs.realpathSync(file) });
  } catch (error) {
    const { line } = asObject(asObject(error).loc);
    return line ? `${file}:${line}` : placeIn(file, error);
  }
}

async function describe(file: string, error: unknown): Promise<string> {
  const message = causeOf(error).replace(/"?data:text\/javascript,\S*/g, file);
  const cause = message.split("\n", 1)[0]?.replace(/ at file:\S+$| \(\d+:\d+\)$/, "") ?? "";
  // Deno's message names the place, which can be in a file that the plugin imports.
  const [, url, line] = /\bat (file:\S+?):(\d+):\d+/.exec(message) ?? [];
  const place = placeIn(file, error) ?? (url && `${fileURLToPath(url)}:${line}`) ??
    (error instanceof SyntaxError ? await syntaxErrorIn(file) : undefined);
  const hint = /module is not defined|relative URL/.test(cause) ? `; ${SHAPE}` : "";
  return `cannot load the plugin ${place ?? file}: ${cause}${hint}`;
}

/** The file's default export. Rejects with a `SpiderError` that names the file, and the line if one is to blame. */
export async function importDefault(file: string): Promise<unknown> {
  try {
    return asObject(await importAnyhow(file)).default;
  } catch (error) {
    throw new SpiderError(await describe(file, error), { cause: error });
  }
}
