/**
 * Which addresses are one router, for the crawl, the history and every view: by the topology's aliases, past ones
 * too, and then by what the records show.
 */
import { familyOf, mainAddresses, namedBy } from "../graph/tables.ts";
import { departures, sightingsOf } from "../merge/sightings.ts";
import { sortAddresses, sortByAddress } from "../model/address.ts";
import { type Dump, type Interface, type OkRecord, type Sighting, visitedAt } from "../model/types.ts";
import { groupBy } from "../model/values.ts";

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
  /** Its newest good record. */
  facts?: OkRecord;
}

type Pair = [Listing, Listing];

/** Returns a record's interfaces, without those that are down: they collide with nothing. */
export function liveInterfaces(facts: OkRecord | undefined): Interface[] {
  return facts?.interfaces.filter(({ up }) => up !== false) ?? [];
}

function listingsOf(dump: Dump): { listings: Listing[]; seen: ReturnType<typeof sightingsOf> } {
  const named = namedBy(dump.topology);
  const seen = sightingsOf(dump);
  const hasLeft = departures(seen, named);
  const all = sortAddresses(new Set([...seen.keys(), ...dump.nodes.keys()]));
  const listings = Array.from(groupBy(all, mainAddresses(dump.topology)), ([id, addresses]): Listing => {
    const records = addresses.flatMap((address) => dump.nodes.get(address) ?? []);
    const sighting = seen.get(id);
    const span: Listing["span"] = sighting && [Date.parse(sighting.first), Date.parse(sighting.last)];
    return {
      id,
      addresses,
      presence: hasLeft(id)
        ? "left"
        : named.has(id)
        ? "named"
        : sighting?.aliasOf !== undefined
        ? "left"
        : "visited",
      span,
      wasAlias: sighting?.aliasOf !== undefined,
      isIsland: !!sighting?.island,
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
  return (a.presence === "named" && b.presence === "named") ||
    (a.span[0] <= b.span[1] && b.span[0] <= a.span[1]);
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

function macsOf({ facts }: Listing): string[] {
  return [...new Set(facts?.interfaces.flatMap(({ mac }) => mac ?? []))].sort();
}

/** Pairs with the same MACs and name. Where a topology named two of them, they are clones, and none is paired. */
function* byHardware(listings: Listing[]): Iterable<Pair> {
  const printOf = (listing: Listing): string | undefined => {
    const macs = macsOf(listing);
    return macs.length > 0 && listing.facts?.hostname ? `${macs} ${listing.facts.hostname}` : undefined;
  };
  for (const [print, alike] of groupBy(listings, printOf)) {
    if (print === undefined || alike.length === 1) continue;
    const inTurn = alike.filter(({ span }) => span)
      .sort((a, b) => familyOf(a.id) - familyOf(b.id) || a.span![0] - b.span![0]);
    if (inTurn.some((listing, place) => place > 0 && namedTogether(inTurn[place - 1]!, listing))) continue;
    for (const listing of alike.slice(1)) yield [alike[0]!, listing];
  }
}

/** Pairs of one IPv4 and one IPv6 router that alone share a MAC: olsrd's own pages show no name. */
function* byFamily(listings: Listing[]): Iterable<Pair> {
  const holders = listings.flatMap((listing) => macsOf(listing).map((mac) => ({ mac, listing })));
  for (const [first, second, third] of groupBy(holders, ({ mac }) => mac).values()) {
    if (first && second && !third && familyOf(first.listing.id) !== familyOf(second.listing.id)) {
      yield [first.listing, second.listing];
    }
  }
}

/** Pairs of which one came where the other went, with a name that no third has, unless their MACs differ. */
function* bySuccession(
  listings: Listing[],
  { seen, names }: { seen: Map<string, Sighting>; names: Dump["names"] },
): Iterable<Pair> {
  if (!listings.some(({ id }) => seen.get(id)?.replaces)) return;
  const nameOf = ({ facts, addresses }: Listing): string | undefined =>
    facts?.hostname ?? addresses.map((address) => names?.[address]?.hostname).find(Boolean);
  for (const [name, alike] of groupBy(listings, nameOf)) {
    // A router that runs olsrd twice has its name in both families.
    for (const own of name === undefined ? [] : groupBy(alike, ({ id }) => familyOf(id)).values()) {
      const inTurn = own.filter(({ wasAlias }) => !wasAlias).sort((a, b) =>
        (a.span?.[0] ?? 0) - (b.span?.[0] ?? 0)
      );
      const pairs = inTurn.slice(1).map((later, index): Pair => [inTurn[index]!, later]);
      const isMove = ([old, now]: Pair): boolean => {
        const [were, are] = [macsOf(old), macsOf(now)];
        return !!seen.get(now.id)?.replaces?.includes(old.id) && !namedTogether(old, now) &&
          (were.length === 0 || are.length === 0 || were.some((mac) => are.includes(mac)));
      };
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
    if (main) join([listing, main], { anyName: true });
    // At a restart olsrd can pick an alias as its main address. But a neighbour may also have taken the alias over.
    for (const heir of aliases.flatMap((alias) => owners.get(alias) ?? [])) {
      if (aliases.includes(heir.id) || !namedTogether(listing, heir)) join([listing, heir]);
    }
  }
  const evidence = [
    byAddress(listings, owners),
    byHardware(listings),
    byFamily(listings),
    bySuccession(listings, { seen, names: dump.names }),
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
