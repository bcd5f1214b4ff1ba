/** The user's plugins, from files. */
import * as fs from "node:fs";
import { join } from "node:path";
import { inspect } from "node:util";
import { SpiderError, withContext } from "../model/errors.ts";
import { asObject } from "../model/values.ts";
import type { Plugin } from "../plugin.ts";
import { importDefault } from "./import_file.ts";

export interface LoadedPlugin {
  plugin: Plugin;
  /** Its file; missing for a built-in one. */
  file?: string;
  /** Whether it stands in for a built-in plugin of its name. */
  replaces?: boolean;
}

/** In the order in which they are asked. */
const TURNS: unknown[] = [undefined, "guess", "last"] satisfies Plugin["turn"][];
const SCRIPT = /\.m?[jt]s$/;
/** In a folder these are not plugins: types, tests, and what is hidden or set aside with an underscore. */
const NOT_A_PLUGIN = /^[._]|\.d\.m?ts$|[._]test\.m?[jt]s$/;

function pluginFiles(path: string): string[] {
  return withContext(`cannot load plugins from ${path}`, () => {
    if (!fs.statSync(path).isDirectory()) {
      if (!SCRIPT.test(path)) throw new SpiderError("a plugin's name must end in .ts or .js");
      return [path];
    }
    const names = fs.readdirSync(path).filter((name) => SCRIPT.test(name) && !NOT_A_PLUGIN.test(name)).sort();
    if (names.length === 0) throw new SpiderError("the folder holds no .ts or .js file");
    return names.map((name) => join(path, name));
  });
}

/** What keeps `value` from being a plugin, if anything. */
function lacks(value: unknown): string | undefined {
  if (value === undefined) return "it has no default export; write `export default { name, claims, read }`";
  const { name, claims, read, topology, turn } = asObject(value);
  const missing = [
    ...typeof name === "string" && name.trim() !== "" ? [] : ["`name` (a string)"],
    ...typeof claims === "function" ? [] : ["`claims` (a function)"],
    ...typeof read === "function" ? [] : ["`read` (a function)"],
  ];
  if (missing.length > 0) return `its default export lacks ${missing.join(", ")}`;
  if (!TURNS.includes(turn)) {
    return `its \`turn\` is ${inspect(turn)}; write "guess" or "last", or leave it out to be asked first`;
  }
  return topology === undefined || typeof topology === "function"
    ? undefined
    : "its `topology` is not a function";
}

async function loadFile(file: string): Promise<Plugin> {
  const exported = await importDefault(file);
  const fault = lacks(exported);
  if (fault) throw new SpiderError(`${file} is not a plugin: ${fault}`);
  return exported as Plugin;
}

/**
 * All plugins in the order in which they are asked: by `turn`, and within a turn those in `paths` (files or folders)
 * before the built-in ones that they do not replace. Rejects with a `SpiderError` that names the file and what it lacks.
 */
export async function loadPlugins(paths: string[], builtIn: Plugin[]): Promise<LoadedPlugin[]> {
  const byName = new Map<string, LoadedPlugin>();
  const seen = new Set<string>();
  for (const file of paths.flatMap(pluginFiles)) {
    const real = withContext(`cannot load the plugin ${file}`, () => fs.realpathSync(file));
    if (seen.has(real)) continue;
    seen.add(real);
    const plugin = await loadFile(file);
    const other = byName.get(plugin.name);
    if (other) throw new SpiderError(`${other.file} and ${file} are both named ${plugin.name}; rename one`);
    byName.set(plugin.name, { plugin, file, replaces: builtIn.some(({ name }) => name === plugin.name) });
  }
  return [
    ...byName.values(),
    ...builtIn.filter(({ name }) => !byName.has(name)).map((plugin) => ({ plugin })),
  ].sort((a, b) => TURNS.indexOf(a.plugin.turn) - TURNS.indexOf(b.plugin.turn));
}
