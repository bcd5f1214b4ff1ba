/** Topologies and dumps as commands take them, with their problems shown. */
import { type LoadedTopology, loadTopology } from "../core/crawl/topology_source.ts";
import type { VisitOptions } from "../core/crawl/visit.ts";
import { readDump } from "../core/dump/read.ts";
import type { Dump } from "../core/model/types.ts";
import { each } from "./arguments.ts";
import type { Context } from "./context.ts";
import { warn } from "./output.ts";
import { setUpVisits } from "./visiting.ts";

/** For commands that read a dump: `.option(...TOPOLOGY_FLAG)`. */
export const TOPOLOGY_FLAG = [
  "--topology <SOURCE>",
  "use this topology instead of the dump's own, as ff-spider's pickles have none (repeatable)",
  each(String),
] as const;

/** Reads and joins the sources, and warns of each row that was skipped. Rejects with a `SpiderError`. */
export async function openTopology(sources: string[], options: VisitOptions): Promise<LoadedTopology> {
  const loaded = await loadTopology(sources, options);
  for (const problem of loaded.problems) warn(problem);
  return loaded;
}

/** Reads any dump, with the topology of `--topology` if that is given. Rejects with a `SpiderError`. */
export async function openDump(
  path: string,
  options: { context: Context; topology?: string[] },
): Promise<Dump> {
  const dump = await readDump(path, warn);
  if (!options.topology) return dump;
  const { topology } = await openTopology(options.topology, await setUpVisits(options.context, {}));
  return { ...dump, topology };
}
