/** A dump as the step takes it. */
import { emptyGraph, type Graph, graphsOf } from "../../core/graph/reach.ts";
import type { Family } from "../../core/graph/tables.ts";
import { withoutCarriedReadings } from "../../core/merge/carry.ts";
import { timeOf } from "../../core/merge/sightings.ts";
import type { Dump, Topology } from "../../core/model/types.ts";
import { memoised } from "../../core/model/values.ts";
import { type Crawl, linkKey, type Visit } from "./state.ts";

/** Returns a topology's graphs. An empty one is of whichever `families` the mesh has, and lists nobody. */
export function graphsOrEmpty(topology: Topology | undefined, families: () => Family[]): Map<Family, Graph> {
  if (!topology) return new Map();
  const graphs = graphsOf(topology);
  return graphs.size > 0 ? graphs : new Map(families().map((family) => [family, emptyGraph()]));
}

const costsOf = memoised(({ links }: Graph) =>
  new Map(
    links.flatMap(({ source, target, cost }) =>
      typeof cost === "number" ? [[linkKey(source, target), cost]] : []
    ),
  )
);

/** Returns the crawl of a dump that has just been made, in a mesh that has had these `families`. */
export function crawlOf(dump: Dump, families: Family[]): Crawl {
  const visits = [...dump.nodes].flatMap(([address, facts]): Visit[] => {
    if (facts.status !== "ok") return [];
    const { uptime, peers = [] } = withoutCarriedReadings(facts);
    const addresses = peers.flatMap((peer) => peer.address ?? []);
    return [{
      address,
      time: Date.parse(facts.time),
      facts,
      uptime,
      peers: () => addresses,
      byFfSpider: false,
    }];
  });
  const graphs = graphsOrEmpty(dump.topology, () => families);
  return {
    time: Date.parse(timeOf(dump)),
    readings: new Map(
      Array.from(graphs, ([family, graph]) => [family, { graph, costs: () => costsOf(graph) }]),
    ),
    visits: visits.sort((a, b) => a.time - b.time),
  };
}
