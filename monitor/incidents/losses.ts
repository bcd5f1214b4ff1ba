/** Outages and blackouts: they begin and grow as routers lose their path, and shrink and end as those return. */
import { type Family, familyOf } from "../../core/graph/tables.ts";
import { sortAddresses } from "../../core/model/address.ts";
import { timestamp, WEEK } from "../../core/model/types.ts";
import { compact, groupBy } from "../../core/model/values.ts";
import type { Draft } from "./draft.ts";
import { AT_ONCE, connectedParts, extentOf, type Lost, soleHead } from "./groups.ts";
import { byStart, type Extent, type Incident, newIncident } from "./incident.ts";
import { isJunction, type OpenIncident, type Presence } from "./state.ts";
import { isUsual } from "./timeline.ts";

/** The addresses with their last neighbours. Those of one router hang together, whatever their family. */
function lostOf(draft: Draft, members: string[]): Lost {
  const all = new Set(members);
  return new Map(members.map((address) => [address, [
    ...Object.keys(draft.presenceOf(address)?.loss?.neighbours ?? {}),
    ...draft.addressesOf(address).filter((each) => all.has(each)),
  ]]));
}

/** As `extentOf`, but by routers and not by their addresses. */
function extentOfMembers(draft: Draft, members: string[]): Extent {
  const { routers, heads, links } = extentOf(lostOf(draft, members), (address) => draft.isUp(address));
  const idsOf = (
    addresses: string[],
  ): string[] => [...new Set(addresses.map((address) => draft.idOf(address)))];
  const pairs = new Map(
    links.filter(([rest]) => !isJunction(rest)).map(([rest, head]) => {
      const pair: [string, string] = [draft.idOf(rest), draft.idOf(head)];
      return [pair.join(), pair];
    }),
  );
  const isOneFamily = new Set(members.map(familyOf)).size === 1;
  const family = isOneFamily ? members.map((address) => draft.onlyIn(address)).find(Boolean) : undefined;
  return compact({ routers: idsOf(routers), heads: idsOf(heads), links: [...pairs.values()], family });
}

/** A router in a blackout is most likely fine, so that time counts as up. */
function timelineOf(log: Presence[]): number[] {
  const turns: number[] = [];
  for (const { state, since } of log) if ((state === "gone") === (turns.length % 2 === 1)) turns.push(since);
  return turns;
}

/** Returns the families of which `members` are more than half of the routers that were usual at `time`. */
function darkFamilies(draft: Draft, { members, time }: { members: string[]; time: number }): Family[] {
  return [...groupBy(members, familyOf)].filter(([family, own]) => {
    const { first } = draft.state.families.get(family)!;
    const logs = [...draft.state.presence].filter(([address]) => familyOf(address) === family);
    const usual = [...groupBy(logs, ([address]) => draft.routerOf(address))]
      .filter(([, all]) => isUsual(all.map(([, log]) => timelineOf(log)), { first, time }));
    const lost = new Set(own.map((address) => draft.routerOf(address)));
    return 2 * usual.filter(([router]) => lost.has(router)).length > usual.length;
  }).map(([family]) => family);
}

/** Tells that some addresses of an outage went, each router once, when the first of its addresses did. */
function tellWent(draft: Draft, addresses: string[], extent: Extent): void {
  const byRouter = groupBy(addresses, (address) => draft.idOf(address));
  const head = soleHead(extent);
  for (const node of extent.routers) {
    const own = byRouter.get(node);
    if (!own) continue;
    const time = Math.min(...own.map((address) => draft.presenceOf(address)!.since));
    draft.tell({
      event: "went",
      node,
      behind: head === node ? undefined : head,
      family: draft.onlyIn(own[0]!),
    }, time);
  }
}

/** Makes what is left of an incident outages of their own. Routers of a blackout are gone only from now on. */
function splitOff(draft: Draft, parts: Lost[], from: Incident): void {
  const { time } = draft.crawl;
  for (const part of parts) {
    const members = [...part.keys()];
    const extent = extentOfMembers(draft, members);
    draft.put({ ...newIncident("outage", { time, addresses: members.slice(0, 1) }), partOf: from.id }, {
      members,
      extent,
    });
    if (from.kind !== "blackout") continue;
    for (const address of members) {
      draft.setPresence(address, { ...draft.presenceOf(address), state: "gone", since: time });
    }
    tellWent(draft, members, extent);
  }
}

function shrinkBlackout(draft: Draft, open: OpenIncident, rest: string[]): void {
  const { incident, members } = open;
  const since = Date.parse(incident.since);
  // An empty topology is never taken for the truth.
  const isOld = draft.crawl.time - since >= WEEK &&
    members.some((address) => draft.state.families.get(familyOf(address))!.up.size > 0);
  if (!isOld && rest.length === members.length) return;
  for (const address of members) {
    // It is back under another address.
    const presence = draft.presenceOf(address)!;
    if (presence.state === "blackout" && draft.isUp(address)) {
      draft.setPresence(address, { ...presence, state: "gone", since: draft.crawl.time });
    }
  }
  if (!isOld && darkFamilies(draft, { members: rest, time: since }).length > 0) {
    return draft.put(incident, { members: rest, extent: extentOfMembers(draft, rest) });
  }
  draft.end(open);
  splitOff(draft, connectedParts(lostOf(draft, rest)), incident);
}

/** Takes those that are back out of their incidents. An outage goes on with the largest part of the rest. */
export function followReturns(draft: Draft, { anyGained }: { anyGained: boolean }): void {
  for (const open of draft.openOf("outage", "blackout")) {
    const rest = anyGained ? open.members.filter((address) => !draft.isUp(address)) : open.members;
    if (open.incident.kind === "blackout") shrinkBlackout(draft, open, rest);
    else if (rest.length === 0) draft.end(open);
    else if (rest.length < open.members.length) {
      const [largest, ...others] = connectedParts(lostOf(draft, rest));
      const members = [...largest!.keys()];
      draft.put(open.incident, { members, extent: extentOfMembers(draft, members) });
      splitOff(draft, others, open.incident);
    }
  }
}

/** Addresses that are one loss, and the open incidents that some of them are in already. */
interface Group {
  members: string[];
  earlier: OpenIncident[];
  isBlackout: boolean;
}

function isRecent(draft: Draft, address: string): boolean {
  return draft.crawl.time - draft.presenceOf(address)!.loss!.time <= AT_ONCE;
}

/** Returns the addresses that have just lost their path, and are not yet in a blackout. */
function recentlyGone(draft: Draft, addresses: string[]): string[] {
  return addresses.filter((address) =>
    isRecent(draft, address) && draft.presenceOf(address)!.state === "gone"
  );
}

function groupsOf(draft: Draft, fresh: string[]): Group[] {
  const open = draft.openOf("outage", "blackout");
  const recent = open.filter(({ members }) => members.some((address) => isRecent(draft, address)));
  const lost = lostOf(draft, [...fresh, ...recent.flatMap(({ members }) => members)]);
  for (const { members } of recent) for (const address of members) lost.get(address)!.push(members[0]!);
  const groupOf = (members: string[], isDark = false): Group => {
    const all = new Set(members);
    const earlier = recent.filter((each) => all.has(each.members[0]!));
    return {
      members,
      earlier,
      isBlackout: isDark || earlier.some(({ incident }) => incident.kind === "blackout"),
    };
  };
  const atOnce = recentlyGone(draft, [...lost.keys()]);
  const dark = darkFamilies(draft, { members: atOnce, time: draft.crawl.time });
  const parts = groupBy(
    connectedParts(lost).map((part) => [...part.keys()]),
    (part) => part.some((address) => dark.includes(familyOf(address))),
  );
  const groups = [
    groupOf(parts.get(true)?.flat() ?? [], true),
    ...parts.get(false)?.map((part) => groupOf(part)) ?? [],
  ];

  return groups.filter(({ members, earlier }) =>
    members.length > earlier.reduce((sum, each) => sum + each.members.length, 0)
  )
    .map((group) => {
      // The two families may be crawled at different times. The same routers are then still one incident.
      const same = group.earlier.length === 0 && open.find(({ incident, members }) => {
        const routers = new Set(members.map((address) => draft.routerOf(address)));
        return (incident.kind === "blackout") === group.isBlackout && !recent.some((each) =>
          each.incident === incident
        ) &&
          group.members.every((address) => routers.has(draft.routerOf(address)));
      });
      return same ? { ...group, earlier: [same] } : group;
    });
}

/** Puts the addresses that have just lost their path into incidents. */
export function followLosses(draft: Draft, fresh: string[]): void {
  if (fresh.length === 0) return;
  for (const group of groupsOf(draft, fresh)) {
    const kind = group.isBlackout ? "blackout" : "outage";
    // Another group may just have joined the same incident.
    const earlier = group.earlier.map(({ incident }) => draft.state.open.get(incident.id)!)
      .sort((a, b) => byStart(a.incident, b.incident));
    const members = sortAddresses(new Set([...group.members, ...earlier.flatMap((each) => each.members)]));
    const time = earlier[0] ? Date.parse(earlier[0].incident.since) : draft.crawl.time;
    const kept = earlier.find(({ incident }) => incident.kind === kind);
    for (const open of earlier) if (open !== kept) draft.withdraw(open);

    const recent = recentlyGone(draft, members);
    for (const address of recent) {
      const presence = draft.presenceOf(address)!;
      if (presence.since < draft.crawl.time) {
        draft.outcome.withdrawn.events.push({
          time: timestamp(presence.since),
          event: "went",
          node: draft.idOf(address),
        });
      }
    }
    const extent = extentOfMembers(draft, members);
    draft.put(kept?.incident ?? newIncident(kind, { time, addresses: members.slice(0, 1) }), {
      members,
      extent,
      hasGrown: earlier.length > 0,
    });
    if (kind === "outage") tellWent(draft, recent, extent);
    else {
      for (const address of members) {
        const presence = draft.presenceOf(address)!;
        if (presence.state === "gone") draft.setPresence(address, { ...presence, state: "blackout" });
      }
      if (!kept) draft.tell({ event: "blackout" }, time);
    }
  }
}
