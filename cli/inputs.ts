/** Topologies and dumps as commands take them, with their problems shown. */
import { type LoadedTopology, loadTopology } from "../core/crawl/topology_source.ts";
import type { VisitOptions } from "../core/crawl/visit.ts";
import { readDump } from "../core/dump/read.ts";
import { mergeInto } from "../core/merge/dumps.ts";
import { linkPeers } from "../core/mesh/peer_links.ts";
import { UsageError } from "../core/model/errors.ts";
import { type Dump, timestamp } from "../core/model/types.ts";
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
  const { topology, names } = await openTopology(options.topology, await setUpVisits(options.context, {}));
  if (!topology) throw new UsageError("--topology takes a topology, and not a list of addresses");
  // The merge notes who is gone by that topology, but would keep the dump's own for another address family.
  mergeInto(dump, { time: timestamp(Date.now()), topology, names, nodes: new Map() });
  dump.topology = topology;
  linkPeers(dump);
  return dump;
}
