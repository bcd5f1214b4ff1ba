/** Links that the mesh misses, though both of their ends are up. */
import { neighboursIn } from "../../core/graph/reach.ts";
import { type Family, familyOf } from "../../core/graph/tables.ts";
import { sortAddresses } from "../../core/model/address.ts";
import { WEEK } from "../../core/model/types.ts";
import type { Draft } from "./draft.ts";
import { AT_ONCE } from "./groups.ts";
import { newIncident } from "./incident.ts";
import type { Changes } from "./paths.ts";
import { endsOf, isJunction, linkKey, type Reading } from "./state.ts";
import { isUsual } from "./timeline.ts";

/** A link is missed when the way round costs this many times as much. */
const DETOUR = 3;

/** Costs have three decimals, and their sums are not exact. */
const ROUNDING = 1e-6;

/** Returns whether a path between the link's ends costs less than `limit`. A link without a cost counts as one hop. */
function hasPathUnder({ graph, costs }: Reading, { key, limit }: { key: string; limit: number }): boolean {
  const [start, goal] = endsOf(key);
  const cheapest = new Map([[start, 0]]);
  const queue = new Set([start]);
  for (const id of queue) {
    queue.delete(id);
    for (const next of neighboursIn(graph).get(id) ?? []) {
      const cost = cheapest.get(id)! + (costs().get(linkKey(id, next)) ?? 1);
      if (cost >= (cheapest.get(next) ?? limit - ROUNDING)) continue;
      if (next === goal) return true;
      cheapest.set(next, cost);
      queue.add(next);
    }
  }
  return false;
}

/** Ends the incidents whose link is back, under whichever addresses, or has been lost for a week. */
export function followFoundLinks(draft: Draft): void {
  const { time, readings } = draft.crawl;
  for (const open of draft.openOf("link-lost")) {
    const [a = "", b = ""] = open.members;
    const graph = readings.get(familyOf(a))?.graph;
    const age = time - Date.parse(open.incident.since);
    const isBack = graph &&
      draft.addressesOf(a).some((address) =>
        neighboursIn(graph).get(address)?.some((other) => draft.routerOf(other) === draft.routerOf(b))
      );
    // It was the first sign of an outage, which has it among its links.
    if (age <= AT_ONCE && !(draft.isUp(a) && draft.isUp(b))) draft.withdraw(open);
    else if (isBack || age >= WEEK) draft.end(open);
  }
}

/** Begins an incident for each lasting link that is missed: one that has just gone, or has not returned with its router. */
export function followLostLinks(draft: Draft, [family, { gained, lostLinks }]: [Family, Changes]): void {
  const { time, wasLinkLost } = draft.crawl;
  const earlier = draft.before.families.get(family);
  const { first, reading, up, links } = draft.state.families.get(family)!;
  if (!earlier) return;
  // For each link, its last cost if it carried routes.
  const candidates = new Map<string, () => number | null | undefined>(lostLinks.map((key) => [key, () => {
    const cost = earlier.reading.costs().get(key) ?? 1;
    return hasPathUnder(earlier.reading, { key, limit: cost }) ? undefined : cost;
  }]));
  for (const address of gained) {
    for (
      const [other, cost] of Object.entries(draft.presenceOf(address, draft.before)?.loss?.neighbours ?? {})
    ) {
      candidates.set(linkKey(address, other), () => cost);
    }
  }
  for (const [key, costOf] of candidates) {
    const [members, timeline = []] = [sortAddresses(endsOf(key)), links.get(key)];
    const lostAt = timeline.length % 2 === 0 ? timeline.at(-1) : undefined;
    if (lostAt === undefined || time - lostAt >= WEEK || !isUsual([timeline], { first, time: lostAt })) {
      continue;
    }
    if (members.some((end) => !up.has(end) || isJunction(end) || reading.graph.listed.includes(end))) {
      continue;
    }
    const routers = sortAddresses(members.map((address) => draft.idOf(address))) as [string, string];
    if (draft.openOf("link-lost").some(({ incident }) => String(incident.routers) === String(routers))) {
      continue;
    }
    const isMissed = (cost = costOf()): boolean =>
      !!cost && !hasPathUnder(reading, { key, limit: DETOUR * cost });
    if (!(wasLinkLost?.(key) ?? isMissed())) continue;
    draft.put(newIncident("link-lost", { time, addresses: members }), {
      members,
      extent: { routers, heads: [], links: [routers] },
    });
  }
}
