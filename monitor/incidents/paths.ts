/** Who has gained and lost a path in one topology, and with that who came, returned and moved. */
import { isUsable } from "../../core/graph/links.ts";
import { type Graph, neighboursIn, upIn, wentBeside } from "../../core/graph/reach.ts";
import { type Family, familyOf } from "../../core/graph/tables.ts";
import { union } from "../../core/merge/sightings.ts";
import { sortAddresses } from "../../core/model/address.ts";
import { compact, groupBy } from "../../core/model/values.ts";
import type { Draft } from "./draft.ts";
import { AT_ONCE } from "./groups.ts";
import { endsOf, type FamilyState, isJunction, linkKey, type Presence, type Reading } from "./state.ts";
import { turned } from "./timeline.ts";

/** What one family's topology has changed. */
export interface Changes {
  /** The addresses that have gained a path, and those that have lost theirs. */
  gained: string[];
  lost: string[];
  /** The keys of the links that are no longer usable. */
  lostLinks: string[];
}

function nextLinks(
  graph: Graph,
  { links, time }: { links: FamilyState["links"]; time: number },
): [FamilyState["links"], lost: string[]] {
  const came = new Set(graph.links.filter(isUsable).map(({ source, target }) => linkKey(source, target)));
  const lost: string[] = [];
  links.forEach(({ length }, key) => length % 2 === 1 && !came.delete(key) && lost.push(key));
  if (came.size + lost.length === 0) return [links, lost];
  const next = new Map(links);
  for (const key of [...came, ...lost]) next.set(key, turned(links.get(key), time));
  return [next, lost.sort()];
}

/** Returns a function from an address that has just lost its path to what is kept of that. */
function lossesAfter(draft: Draft, earlier: FamilyState): (address: string) => NonNullable<Presence["loss"]> {
  const { time } = draft.crawl;
  const { graph, costs } = earlier.reading;
  // Of a router's links, one may have timed out a round before the last did.
  const justLost = [...earlier.links].filter(([, turns]) =>
    turns.length % 2 === 0 && time - turns.at(-1)! <= AT_ONCE
  )
    .map(([key]) => endsOf(key));
  const mains = groupBy(graph.routers, (address) => draft.routerOf(address));
  return (address) => {
    const linked = neighboursIn(graph).get(address) ?? [];
    const peers = linked.length > 0 ? [] : draft.before.known.get(address)?.last.peers() ?? [];
    const others = [
      ...justLost.flatMap(([a, b]) => a === address ? b : b === address ? a : []),
      ...peers.flatMap((peer) => mains.get(draft.routerOf(peer)) ?? []),
    ];
    const neighbours = sortAddresses(new Set([...linked, ...others])).filter((other) => other !== address)
      .map((other) => [other, linked.includes(other) ? costs().get(linkKey(address, other)) ?? 1 : null]);
    return { lastSeen: earlier.time, time, neighbours: Object.fromEntries(neighbours) };
  };
}

/** Takes one family's topology into the state. */
export function followPaths(draft: Draft, [family, reading]: [Family, Reading]): Changes {
  const { time } = draft.crawl;
  const { graph } = reading;
  const earlier = draft.before.families.get(family);
  if (earlier?.reading.graph === graph) {
    draft.state.families.set(family, { ...earlier, time, reading });
    return { gained: [], lost: [], lostLinks: [] };
  }
  const up = upIn(graph, (address) => !!earlier?.up.has(address));
  const [links, lostLinks] = nextLinks(graph, { links: earlier?.links ?? new Map(), time });
  draft.state.families.set(family, { first: time, ...earlier, time, reading, up, links });
  const [gained = [], lost = []] = [[up, earlier?.up], [earlier?.up, up]].map(([these, those]) =>
    sortAddresses([...these ?? []].filter((address) => !those?.has(address) && !isJunction(address)))
  );

  const went = new Map<string, string[]>();
  if (earlier && lost.length > 0) {
    const lossOf = lossesAfter(draft, earlier);
    for (const address of lost) {
      draft.setPresence(address, { state: "gone", since: time, loss: lossOf(address) });
      went.set(address, neighboursIn(earlier.reading.graph).get(address) ?? []);
    }
  }
  const absent = gained.length === 0
    ? []
    : [...draft.state.presence].filter(([address]) => familyOf(address) === family && !up.has(address));
  for (const address of gained) {
    const lastSeen = draft.presenceOf(address)?.loss?.lastSeen;
    const replaces = lastSeen === undefined
      ? wentBeside(neighboursIn(graph).get(address), went)
      : union(absent.flatMap(([other, [first]]) => first!.since > lastSeen ? other : []));
    draft.setPresence(address, compact({ state: "up", since: time, replaces }));
  }
  return { gained, lost, lostLinks };
}

/** Tells what it means that an address has gained a path. The first topology of a family tells nothing. */
export function tellArrival(draft: Draft, address: string): void {
  const { before } = draft;
  const family = familyOf(address);
  const earlier = before.families.get(family);
  if (!earlier) return;
  const node = draft.idOf(address);
  const archived = draft.addressesOf(address, family).find((each) =>
    (before.directory.archived.get(each) ?? Infinity) <= earlier.time
  );
  const former = draft.lastAddress(address, { family, state: before }) ?? archived;
  const onlyIn = draft.onlyIn(address, before);
  if (former === undefined) {
    const wasThere = draft.addressesOf(address).some((each) => before.presence.has(each));
    if (!onlyIn) draft.tell({ event: wasThere ? "returned" : "came", node });
    return;
  }
  if ((draft.presenceOf(former, before)?.state ?? "gone") === "gone") {
    draft.tell({ event: "returned", node, family: onlyIn });
  }
  if (!draft.state.families.get(family)!.up.has(former)) {
    draft.tell({ event: "moved", node: address, from: former });
  }
}
