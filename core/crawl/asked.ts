/** Who gave a topology, where its reply does not show that. */
import { graphsOf, upIn } from "../graph/reach.ts";
import { familyOf, mainAddresses, namedBy } from "../graph/tables.ts";
import type { Topology } from "../model/types.ts";

/**
 * Returns the topology with `asked`: as its reply shows, or else the `host` of its URL, or else those who gave that
 * source `before`. A router that has lost its last link is in none of its own tables, so only that tells who it is.
 */
export function withAsked(
  topology: Topology,
  { host, before = [] }: { host?: string; before?: string[] },
): Topology {
  const tables = namedBy({ ...topology, own: undefined, asked: undefined });
  const [shown, ...others] = topology.asked ?? [];
  if (shown === undefined) {
    const asked = host !== undefined && tables.has(host) ? [host] : before;
    return asked.length > 0 ? { ...topology, asked: asked.map(mainAddresses(topology)) } : topology;
  }
  // While its last link times out, a router shows only the address of that interface, which need not be its main one.
  const main = before.find((address) => familyOf(address) === familyOf(shown));
  const { own } = topology;
  const isGuess = others.length === 0 && !tables.has(shown) && own?.links.every(({ cost }) => cost === null);
  if (!own || !isGuess || main === undefined || main === shown || tables.has(main)) return topology;
  return { ...topology, asked: [main], own: { ...own, aliases: { ...own.aliases, [main]: [shown] } } };
}

/**
 * Returns `joined` with a part for each of its `sources`. For one that does not say who was asked, and whose largest
 * part the others have no path to, a router of that part stands in.
 */
export function withPartForEach(joined: Topology, sources: Topology[]): Topology {
  const graphs = sources.flatMap((source) => [...graphsOf(source)]);
  const asked = [...joined.asked ?? []];
  const mainOf = mainAddresses(joined);
  for (const [family, graph] of graphs.filter(([, { asked }]) => asked.length === 0)) {
    const whole = graphsOf(joined).get(family);
    const [first] = Array.from(upIn(graph), mainOf);
    if (!whole || first === undefined) continue;
    const own = asked.filter((address) => familyOf(address) === family).map(mainOf);
    const up = upIn({ ...whole, asked: own });
    if (up.has(first)) continue;
    // Without anyone who was asked, the largest part counted by itself. It has to be named now too.
    asked.push(...own.length === 0 ? [...up].slice(0, 1) : [], first);
  }
  return asked.length > 0 ? { ...joined, asked } : joined;
}
