/**
 * Builds the page's script and style from page/, with esbuild. Only a run from source does this. The bundle
 * and the executable cannot start esbuild, so scripts/bundle.ts puts the finished result in this module's place.
 */
import { resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { build, type Plugin, stop } from "esbuild";
import { causeOf, SpiderError } from "../core/model/errors.ts";
import { asObject } from "../core/model/values.ts";
// Deno fetches and finds only the libraries that the program itself imports, and their scripts need a browser.
import "leaflet/dist/leaflet.css" with { type: "text" };
import "uplot/dist/uPlot.min.css" with { type: "text" };

export interface Assets {
  /** For a `<script type="module">`. */
  script: string;
  style: string;
}

const pathOf = (specifier: string): string => fileURLToPath(import.meta.resolve(specifier));

/** There is no node_modules for esbuild to search, so the runtime is asked where a library lies. */
const libraries: Plugin = {
  name: "libraries",
  setup({ onResolve }) {
    // Leaflet's style names the pictures of markers and controls that the page does not use.
    onResolve({ filter: /\.png$|^#/ }, ({ path }) => ({ path, external: true }));
    onResolve({ filter: /^[\w@][^:]*$/ }, ({ path }) => ({ path: pathOf(path), sideEffects: false }));
  },
};

/** Returns the assets, and the path of every file that has code in them. Rejects with a `SpiderError`. */
export async function buildPage(): Promise<{ assets: Assets; sources: string[] }> {
  const root = pathOf("./page/");
  try {
    const { outputFiles, metafile } = await build({
      absWorkingDir: root,
      entryPoints: { script: "./main.ts", style: "./style/main.css" },
      outdir: ".",
      write: false,
      bundle: true,
      minify: true,
      format: "esm",
      metafile: true,
      logLevel: "silent",
      plugins: [libraries],
    });
    const textOf = (ending: string) => outputFiles.find(({ path }) => path.endsWith(ending))?.text ?? "";
    const sources = Object.values(metafile.outputs).flatMap(({ inputs }) => Object.keys(inputs));
    return {
      assets: { script: textOf(".js"), style: textOf(".css") },
      sources: sources.map((source) => resolve(root, source)),
    };
  } catch (error) {
    // esbuild lists the faults of the source in `errors`. Without those, it did not start.
    if (asObject(error).errors) throw new SpiderError(`cannot build the page: ${causeOf(error)}`);
    const wayOut = "from source this starts esbuild, so run Deno with -A; the bundle has the page ready made";
    throw new SpiderError(`cannot build the page (${causeOf(error)}): ${wayOut}`, { cause: error });
  } finally {
    await stop();
  }
}

let built: Promise<Assets> | undefined;

/** Returns the page's script and style, which are built at the first call. */
export function pageAssets(): Promise<Assets> {
  return built ??= buildPage().then(({ assets }) => assets);
}
