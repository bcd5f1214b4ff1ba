/** From a topology's rows, two for most pairs of neighbours, to one link for each pair. */
import type { Link, LinkType } from "../model/types.ts";
import { compact } from "../model/values.ts";

/** What one end says about a link: `lq` is the share of the other end's packets that it receives. */
export type LinkReport = Pick<Link, "lq" | "nlq" | "cost">;

/** The link between two routers. `source` comes before `target` in address order. */
export interface MeshLink {
  source: string;
  target: string;
  /** What `source` says, if it has a row. Of several rows, the cheapest. */
  forward?: LinkReport;
  /** What `target` says. */
  reverse?: LinkReport;
  /** The higher cost of the two: `null` when either is infinite, absent when neither is given. */
  cost?: number | null;
  /** Only present when the cost is not ETX. */
  metric?: string;
  /** As its ends report it among their peers. */
  type?: LinkType;
  /** Where its ends have several links: all but this one, which is the cheapest. The worst comes last. */
  spares?: MeshLink[];
}

/** Returns whether a link carries traffic both ways, which an infinite one does not. */
export function isUsable(link: MeshLink): boolean {
  return link.cost !== null;
}

/** Returns a number by which the cheapest come first, then those without a cost, then infinite ones. */
export function price({ cost }: Pick<Link, "cost">): number {
  return cost === null ? Number.MAX_VALUE : cost ?? Number.MAX_VALUE / 2;
}

/** Returns each link, followed by its spares. */
export function withSpares(links: MeshLink[]): MeshLink[] {
  return links.flatMap((link) => [link, ...link.spares ?? []]);
}

function isBetter(row: LinkReport, other: LinkReport): boolean {
  const byQuality = (row.lq ?? -1) - (other.lq ?? -1) || (row.nlq ?? -1) - (other.nlq ?? -1);
  return price(row) === price(other) ? byQuality > 0 : price(row) < price(other);
}

function costOf({ forward, reverse }: MeshLink): number | null | undefined {
  const there = forward?.cost;
  const back = reverse?.cost;
  // olsrd does not route over an infinite direction, so either the request or its reply is lost.
  if (there === null || back === null) return null;
  return there === undefined || back === undefined ? there ?? back : Math.max(there, back);
}

function reportOf({ lq, nlq, cost }: Link): LinkReport {
  return lq === undefined || nlq === undefined || cost === undefined
    ? compact({ lq, nlq, cost })
    : { lq, nlq, cost };
}

/**
 * Returns the links in the order of `ids`, which has what `idOf` makes of every end of a row. Costs in two metrics cannot
 * be compared, so where two daemons see one link, that with ETX speaks for it. `watch` runs this for every row in every
 * round, so it copies nothing that it need not.
 */
export function foldLinks(
  rows: Link[],
  ids: string[],
  { idOf = String, metric: usual }: { idOf?: (address: string) => string; metric?: string } = {},
): MeshLink[] {
  const places = new Map(ids.map((id, place) => [id, place]));
  const links = new Map<number, MeshLink>();
  rows.forEach((row) => {
    const from = places.get(idOf(row.lastHop)) ?? 0;
    const to = places.get(idOf(row.destination)) ?? 0;
    const { metric = usual } = row;
    if (from === to) return;
    const key = Math.min(from, to) * ids.length + Math.max(from, to);
    let link = links.get(key);
    if (!link || (metric ?? "") < (link.metric ?? "")) {
      links.set(key, link = { source: ids[Math.min(from, to)]!, target: ids[Math.max(from, to)]! });
      if (metric !== undefined) link.metric = metric;
    }
    const direction = from < to ? "forward" : "reverse";
    const known = link[direction];
    if (metric === link.metric && (!known || isBetter(row, known))) link[direction] = reportOf(row);
  });
  return [...links.keys()].sort((a, b) => a - b).map((key) => {
    const link = links.get(key)!;
    const cost = costOf(link);
    if (cost !== undefined) link.cost = cost;
    return link;
  });
}
