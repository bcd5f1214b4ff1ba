/**
 * Which addresses are one router, for the crawl, the history and every view: by the topology's aliases, past ones
 * too, and then by what the records show.
 */
import { disputedIn, familyOf, mainAddresses, namedBy } from "../graph/tables.ts";
import { departures, sightingsOf } from "../merge/sightings.ts";
import { sortAddresses, sortByAddress } from "../model/address.ts";
import {
  type Dump,
  type Interface,
  isCurrent,
  type NodeRecord,
  type OkRecord,
  visitedAt,
} from "../model/types.ts";
import { groupBy } from "../model/values.ts";
import { haveSameHardware, macsOf, signsOfOtherBox } from "./boxes.ts";

/** A main address with its aliases: a router, as far as the latest topology knows. */
export interface Listing {
  id: string;
  /** With `id`, in address order. */
  addresses: string[];
  /** `named` by the latest topology of its family, or `left`: it has dropped out or lost its path; or only ever `visited`. */
  presence: "named" | "left" | "visited";
  /** When topologies first and last named it, in milliseconds. */
  span?: [first: number, last: number];
  /** When it was last named or visited. */
  latest: number;
  /** Whether the last topology that named it had it as another's alias. */
  wasAlias: boolean;
  /** Whether no topology has shown a path to it. */
  isIsland: boolean;
  /** The addresses that it may have gone by, since it came as they went, or was away for as long as they were there. */
  replaces: string[];
  /** Its newest good record. */
  facts?: OkRecord;
}

type Pair = [Listing, Listing];

/** Returns a record's interfaces, without those that are down: they collide with nothing. */
export function liveInterfaces(facts: OkRecord | undefined): Interface[] {
  return facts?.interfaces.filter(({ up }) => up !== false) ?? [];
}

/** Returns all that the rules here read of a record, as a text. While that stays the same, a visit regroups nothing. */
export function marksOf({ hostname, interfaces }: OkRecord): string {
  const marks = interfaces.map(({ mac, up, addresses }) => [mac, up, addresses.map(({ ip }) => ip)]);
  return JSON.stringify([hostname, marks]);
}

/** Whether an alias has the record of another box than its main address: it was a router's own before it was claimed. */
export function isSwallowed(
  own: NodeRecord | undefined,
  [id, main]: [string, NodeRecord | undefined],
): boolean {
  return own?.status === "ok" && main?.status === "ok" && signsOfOtherBox(own, main) > 0 &&
    !haveSameHardware(own, main) &&
    !own.interfaces.some(({ addresses }) => addresses.some(({ ip }) => ip === id));
}

function listingsOf(dump: Dump): { listings: Listing[]; seen: ReturnType<typeof sightingsOf> } {
  const { topology, nodes } = dump;
  const named = namedBy(topology);
  const seen = sightingsOf(dump);
  const hasLeft = departures(seen, named);
  const mainOf = mainAddresses(topology);
  const ownerOf = (address: string): string => {
    const main = mainOf(address);
    return main !== address && isSwallowed(nodes.get(address), [main, nodes.get(main)]) ? address : main;
  };
  const presenceOf = (id: string): Listing["presence"] => {
    // Such a box is still there only if it has answered since the claimant did.
    if (mainOf(id) !== id) {
      return isCurrent(nodes.get(id)) && nodes.get(id)!.time >= nodes.get(mainOf(id))!.time
        ? "named"
        : "left";
    }
    if (hasLeft(id)) return "left";
    return named.has(id) ? "named" : seen.get(id)?.aliasOf !== undefined ? "left" : "visited";
  };
  const all = sortAddresses(new Set([...seen.keys(), ...nodes.keys()]));
  const listings = Array.from(groupBy(all, ownerOf), ([id, addresses]): Listing => {
    const records = addresses.flatMap((address) => nodes.get(address) ?? []);
    const sighting = seen.get(id);
    const last = mainOf(id) === id ? sighting?.last : nodes.get(id)!.time;
    const span: Listing["span"] = sighting && [Date.parse(sighting.first), Date.parse(last!)];
    return {
      id,
      addresses,
      presence: presenceOf(id),
      span,
      wasAlias: sighting?.aliasOf !== undefined,
      isIsland: !!sighting?.island,
      replaces: sighting?.replaces ?? [],
      latest: records.reduce((latest, record) => Math.max(latest, visitedAt(record)), span?.[1] ?? 0),
      facts: records.filter((record) => record.status === "ok")
        .sort((a, b) => Date.parse(a.time) - Date.parse(b.time)).at(-1),
    };
  });
  return { listings: sortByAddress(listings, ({ id }) => id), seen };
}

/** Whether one topology named both. */
function namedTogether(a: Listing, b: Listing): boolean {
  if (familyOf(a.id) !== familyOf(b.id) || !a.span || !b.span) return false;
  if (a.presence === "named" && b.presence === "named") return true;
  // A router that gets an old address back has had its other one in between.
  const [older, newer] = a.span[0] <= b.span[0] ? [a, b] : [b, a];
  return newer.span![0] <= older.span![1] && !older.replaces.includes(newer.id);
}

/** Pairs of a router and one whose main address it claims, where both show the same box. */
function* byClaim({ topology }: Dump, owners: Map<string, Listing>): Iterable<Pair> {
  for (const claim of topology ? disputedIn(topology) : []) {
    const pair = claim.map((address) => owners.get(address)!) as Pair;
    const [a, b] = pair.map(({ facts }) => facts);
    if (signsOfOtherBox(a, b) === 0 && (haveSameHardware(a, b) || (a?.hostname && b?.hostname))) yield pair;
  }
}

/** Pairs in which one router's interfaces have the address that the other goes by. */
function* byAddress(listings: Listing[], owners: Map<string, Listing>): Iterable<Pair> {
  const listers = new Map<Listing, Set<Listing>>();
  for (const listing of listings) {
    for (const { ip } of liveInterfaces(listing.facts).flatMap(({ addresses }) => addresses)) {
      const listed = owners.get(ip);
      if (listed && listed !== listing) listers.set(listed, (listers.get(listed) ?? new Set()).add(listing));
    }
  }
  for (const [listed, others] of listers) {
    for (const lister of others) {
      const mutual = listers.get(lister)?.has(listed);
      const dualStack = familyOf(lister.id) !== familyOf(listed.id);
      // Only the topology can tell that an address which showed no interfaces is a router of its own.
      const uncontradicted = liveInterfaces(listed.facts).length === 0 && !namedTogether(lister, listed);
      if (mutual || (others.size === 1 && (dualStack || uncontradicted))) yield [lister, listed];
    }
  }
}

/** Pairs with the same name and hardware. Where a topology named two of them, they are clones, and none is paired. */
function* byHardware(listings: Listing[]): Iterable<Pair> {
  for (const [name, namesakes] of groupBy(listings, ({ facts }) => facts?.hostname)) {
    if (name === undefined || namesakes.length === 1) continue;
    const holders = namesakes.flatMap((listing) => macsOf(listing.facts).map((mac) => ({ mac, listing })));
    for (const holding of groupBy(holders, ({ mac }) => mac).values()) {
      const alike = holding.map(({ listing }) => listing);
      if (alike.some((a, place) => alike.slice(place + 1).some((b) => namedTogether(a, b)))) continue;
      for (const other of alike.slice(1)) {
        if (haveSameHardware(alike[0]!.facts, other.facts)) yield [alike[0]!, other];
      }
    }
  }
}

/** Pairs of one IPv4 and one IPv6 router that alone share a MAC: olsrd's own pages show no name. */
function* byFamily(listings: Listing[]): Iterable<Pair> {
  const holders = listings.flatMap((listing) => macsOf(listing.facts).map((mac) => ({ mac, listing })));
  for (const [first, second, third] of groupBy(holders, ({ mac }) => mac).values()) {
    if (first && second && !third && familyOf(first.listing.id) !== familyOf(second.listing.id)) {
      yield [first.listing, second.listing];
    }
  }
}

/** Pairs of which one came where the other went, with a name that no third has, unless their MACs differ. */
function* bySuccession(listings: Listing[], { names }: Dump): Iterable<Pair> {
  if (!listings.some(({ replaces }) => replaces.length > 0)) return;
  const nameOf = ({ facts, addresses }: Listing): string | undefined =>
    facts?.hostname ?? addresses.map((address) => names?.[address]?.hostname).find(Boolean);
  for (const [name, alike] of groupBy(listings, nameOf)) {
    // A router that runs olsrd twice has its name in both families.
    for (const own of name === undefined ? [] : groupBy(alike, ({ id }) => familyOf(id)).values()) {
      const inTurn = own.filter(({ wasAlias }) => !wasAlias).sort((a, b) =>
        (a.span?.[0] ?? 0) - (b.span?.[0] ?? 0)
      );
      const pairs = inTurn.slice(1).map((later, index): Pair => [inTurn[index]!, later]);
      const isMove = ([old, now]: Pair): boolean =>
        now.replaces.includes(old.id) && !namedTogether(old, now) &&
        signsOfOtherBox(old.facts, now.facts) === 0;
      if (pairs.every(isMove)) yield* pairs;
    }
  }
}

/** The listing that says most about a router comes first: one that is named, or else the latest. */
function byPrecedence(a: Listing, b: Listing): number {
  const rank = ({ presence }: Listing): number => ["named", "visited", "left"].indexOf(presence);
  if (a.presence === "named" || rank(a) !== rank(b)) return rank(a) - rank(b);
  const isLesser = ({ presence, wasAlias, facts }: Listing): number =>
    Number(presence === "left" ? wasAlias : !facts);
  return isLesser(a) - isLesser(b) || familyOf(a.id) - familyOf(b.id) || b.latest - a.latest;
}

/** Returns the address that a router goes by. One that is left in IPv6 alone keeps its IPv4 address. */
export function idOf([main, ...others]: [Listing, ...Listing[]]): string {
  const isLostInIpv4 = main.presence === "named" && familyOf(main.id) === 6;
  const lost = others.find(({ id, presence, wasAlias }) =>
    presence === "left" && !wasAlias && familyOf(id) === 4
  );
  return isLostInIpv4 && lost ? lost.id : main.id;
}

/** Returns the dump's routers in address order. Each is its listings, of which the first tells its state. */
export function identify(dump: Dump): [Listing, ...Listing[]][] {
  const { listings, seen } = listingsOf(dump);
  const owners = new Map(
    listings.flatMap((listing) => listing.addresses.map((address) => [address, listing])),
  );
  const routers = new Map(
    listings.map((listing) => [listing, { members: [listing], name: listing.facts?.hostname }]),
  );
  const join = ([a, b]: Pair, { anyName = false } = {}): void => {
    const [small, large] = [routers.get(a)!, routers.get(b)!].sort((x, y) =>
      x.members.length - y.members.length
    );
    if (!small || !large || small === large) return;
    if (!anyName && small.name && large.name && small.name !== large.name) return;
    large.name ??= small.name;
    for (const member of small.members) {
      large.members.push(member);
      routers.set(member, large);
    }
  };
  for (const listing of listings.filter(({ presence }) => presence !== "named")) {
    const { aliasOf, aliases = [] } = seen.get(listing.id) ?? {};
    const main = aliasOf === undefined ? undefined : owners.get(aliasOf);
    if (main && !isSwallowed(listing.facts, [main.id, main.facts])) join([listing, main], { anyName: true });
    // At a restart olsrd can pick an alias as its main address. But a neighbour may also have taken the alias over.
    for (const heir of aliases.flatMap((alias) => owners.get(alias) ?? [])) {
      if (aliases.includes(heir.id) || !namedTogether(listing, heir)) join([listing, heir]);
    }
  }
  const evidence = [
    byClaim(dump, owners),
    byAddress(listings, owners),
    byHardware(listings),
    byFamily(listings),
    bySuccession(listings, dump),
  ];
  for (const pairs of evidence) for (const pair of pairs) join(pair);

  const groups = Array.from(groupBy(listings, (listing) => routers.get(listing)).values());
  return sortByAddress(
    groups.map((group) => group.sort(byPrecedence) as [Listing, ...Listing[]]),
    idOf,
  );
}

/** Returns a function from any address, a past one too, to the address that its router goes by. */
export function routerAddresses(dump: Dump): (address: string) => string {
  const ids = new Map(
    identify(dump).flatMap((router) =>
      router.flatMap(({ addresses }) => addresses.map((address) => [address, idOf(router)]))
    ),
  );
  return (address) => ids.get(address) ?? address;
}
