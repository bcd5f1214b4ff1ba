/** `--plugin`, which several commands share. */
import { delimiter } from "node:path";
import process from "node:process";
import { type LoadedPlugin, loadPlugins } from "../core/host/load.ts";
import { placeIn } from "../core/host/place.ts";
import { type Slip, traced } from "../core/host/trace.ts";
import { causeOf } from "../core/model/errors.ts";
import { each } from "./arguments.ts";
import type { Context } from "./context.ts";
import { note, warn } from "./output.ts";

export const PLUGIN_FLAG = [
  "--plugin <FILE_OR_DIR>",
  "load .ts or .js plugins, asked before the built-in ones (repeatable; also OLSR_SPIDER_PLUGINS)",
  each(String),
] as const;

/** The plugins of the flag and the environment, and the built-in ones, in order. Rejects with a `SpiderError`. */
export async function loadedPlugins(context: Context, flags: { plugin?: string[] }): Promise<LoadedPlugin[]> {
  const paths = [
    ...flags.plugin ?? [],
    ...process.env.OLSR_SPIDER_PLUGINS?.split(delimiter).filter(Boolean) ?? [],
  ];
  let loaded: LoadedPlugin[] = [];
  if (paths.length > 0) {
    // A promise or timer that a plugin leaves behind must not end the crawl of all other nodes.
    const onStray = (error: unknown): void => {
      const place = loaded.map(({ file }) => file && placeIn(file, error)).find(Boolean);
      warn(`a plugin left an error unhandled: ${causeOf(error)}${place ? ` (at ${place})` : ""}`);
    };
    process.removeAllListeners("unhandledRejection").on("unhandledRejection", onStray);
    process.removeAllListeners("uncaughtException").on("uncaughtException", onStray);
  }
  return loaded = await loadPlugins(paths, context.plugins);
}

/** As `loadedPlugins`, for visits: a throw names its line, and `debug` shows each slip of a user's plugin. */
export async function pluginsOf(
  context: Context,
  flags: { plugin?: string[]; debug?: boolean },
): Promise<LoadedPlugin[]> {
  const onSlip = flags.debug ? ({ address, message }: Slip) => note(`${address}: ${message}`) : undefined;
  return (await loadedPlugins(context, flags)).map((loaded) => ({
    ...loaded,
    plugin: traced(loaded, onSlip),
  }));
}
