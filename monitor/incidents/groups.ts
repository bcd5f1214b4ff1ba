/** How lost routers form an outage, and which of them are its heads: for the step, merged dumps and `diff` alike. */
import { partsAmong, spread } from "../../core/graph/reach.ts";
import { sortAddresses, sortByAddress } from "../../core/model/address.ts";
import { MINUTE } from "../../core/model/types.ts";
import type { Extent } from "./incident.ts";

/** Losses that touch and show this close together are one. The neighbours of a dead router miss it one by one. */
export const AT_ONCE = 2 * MINUTE;

/** Lost routers, each with those to which it last had a link. */
export type Lost = Map<string, string[]>;

/** The links among the lost, also where only one end knows of them. */
function innerLinks(lost: Lost): (id: string) => string[] | undefined {
  const links = new Map(Array.from(lost.keys(), (id) => [id, new Set<string>()]));
  for (const [id, own] of links) {
    for (const other of lost.get(id)!) if (links.get(other)?.add(id)) own.add(other);
  }
  return (id) => sortAddresses(links.get(id) ?? []);
}

/** Returns the sets of lost routers that are connected, the largest first. */
export function connectedParts(lost: Lost): Lost[] {
  return partsAmong(sortAddresses(lost.keys()), innerLinks(lost)).sort((a, b) => b.size - a.size)
    .map((part) => new Map(sortAddresses(part).map((id) => [id, lost.get(id)!])));
}

/** Returns the routers, heads and links of one loss. `isUp` tells the rest of the mesh. */
export function extentOf(lost: Lost, isUp: (id: string) => boolean): Extent {
  const ids = sortAddresses(lost.keys());
  const links = ids.flatMap((id) =>
    sortAddresses(lost.get(id)!.filter((other) => !lost.has(other) && isUp(other))).map((
      other,
    ): [string, string] => [other, id])
  );
  // A router that goes alone is its own cause, also where its links are not known.
  const heads = ids.length === 1 ? ids : [...new Set(links.map(([, head]) => head))];
  const routers = [...new Set([...spread(heads, innerLinks(lost)), ...ids])];
  return { routers, heads, links: sortByAddress(links, ([other]) => other) };
}

/** Returns the router that all others of a loss are behind. With several heads no router is blamed. */
export function soleHead({ heads }: Pick<Extent, "heads">): string | undefined {
  return heads.length === 1 ? heads[0] : undefined;
}

/** Returns how many routers of a loss had no link of their own to the rest. */
export function cutOffIn({ routers, heads }: Extent): number {
  return routers.length - Math.max(1, heads.length);
}
