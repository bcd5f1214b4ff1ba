/** Which routers a search finds. */
/*! ipaddr.js, (c) whitequark, MIT licence */
import { searchFor } from "../../views/search.ts";
import { type MeshNode, nodesAt, type PageMesh, standingsOf } from "./mesh.ts";

/** Returns the nodes of the bar or the count with this label that match every word; undefined when nothing is asked for. */
export function matchesOf(
  mesh: PageMesh,
  { query, bar }: { query: string; bar: string },
): Set<MeshNode> | undefined {
  if (!query.trim() && !bar) return undefined;
  const bars = mesh.data.charts.flatMap(({ bars }) => bars);
  const among = bar
    ? standingsOf(mesh).get(bar) ?? nodesAt(mesh, bars.find(({ label }) => label === bar)?.nodes)
    : mesh.nodes;
  return new Set(among.filter(searchFor(query)));
}
