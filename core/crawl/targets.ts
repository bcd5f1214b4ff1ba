/** Which of a topology's nodes are crawled. */
import { createHash } from "node:crypto";
import { identify } from "../mesh/identity.ts";
import { type AddressKind, addressKind, inNetwork, sortAddresses, sortByAddress } from "../model/address.ts";
import type { NodeRecord, Topology } from "../model/types.ts";
import { groupBy } from "../model/values.ts";
import { plural } from "../text/format.ts";
import type { Target } from "./visit.ts";

/** So many addresses are named in a warning. */
const SHOWN = 5;
/** So many of a router's aliases are tried. */
const MOST_ALIASES = 8;

export interface Shard {
  /** From 0 to `count`, which both mean the same part: job runners count from either 0 or 1. */
  index: number;
  count: number;
}

/** What a topology says about whom there is to visit. A `LoadedTopology` is one. */
export interface Candidates {
  addresses: Iterable<string>;
  topology?: Topology;
  /** Earlier records, which can show that two addresses are one router. */
  nodes?: Map<string, NodeRecord>;
  /** Web ports by address, where the selection gives none. */
  ports?: Map<string, number>;
  /** Ids that only another host has named. Its loopback and link-local addresses are not ours. */
  hearsay?: Set<string>;
}

export interface Selection {
  /** Networks in their normal spelling, outside which no address is asked. None means all. */
  include?: string[];
  /** A router with any address in one of these networks is left out. */
  exclude?: string[];
  /** Web ports, each for the router that has this address. The last one given counts. */
  ports?: Target[];
  /** How many of the first targets to take; 0 is all. */
  limit?: number;
  shard?: Shard;
  /** Told of ids that cannot be crawled, and of each part of the selection that matches no router. */
  onWarning?: (message: string) => void;
}

export interface Targets {
  /** In address order. */
  targets: Target[];
  /** How many there are in all shards together. */
  total: number;
}

/** One router: the address at which it is asked, and all its others. */
interface Router {
  address: string;
  aliases: string[];
}

function reasonToSkip(kind: AddressKind | undefined, isHearsay: boolean): string | undefined {
  if (kind === undefined) return "not an address";
  if (kind === "multicast" || kind === "unspecified") return kind;
  return isHearsay && (kind === "loopback" || kind === "link-local")
    ? `${kind}, named by another host`
    : undefined;
}

/** By the address alone, so that machines whose topologies differ a little still agree on who takes a node. */
function inShard(address: string, { index, count }: Shard): boolean {
  return createHash("sha256").update(address).digest().readUInt32BE(0) % count === index % count;
}

function listed(ids: string[]): string {
  return ids.slice(0, SHOWN).join(", ") + (ids.length > SHOWN ? ", …" : "");
}

/** The routers behind the usable ids, in address order; each by its main address, if that is among them. */
function routersOf(
  { addresses, topology, nodes = new Map(), hearsay }: Candidates,
  { onWarning }: Selection,
): Router[] {
  const byReason = groupBy(
    sortAddresses(addresses),
    (id) => reasonToSkip(addressKind(id), hearsay?.has(id) ?? false),
  );
  for (const [reason, ids] of byReason) {
    if (reason) onWarning?.(`skipped ${plural(ids.length, "node")} (${reason}): ${listed(ids)}`);
  }
  const known = new Map<string, string[]>();
  for (const listings of identify({ topology, nodes })) {
    const all = listings.flatMap(({ id, addresses }) => [id, ...addresses]);
    for (const address of all) known.set(address, all);
  }
  const routers = Array.from(
    groupBy(byReason.get(undefined) ?? [], (id) => known.get(id) ?? [id]),
    ([same, ids]) => {
      const all = new Set(same);
      const address = [...all].find((id) => ids.includes(id)) ?? "";
      all.delete(address);
      return { address, aliases: [...all] };
    },
  );
  return sortByAddress(routers, ({ address }) => address);
}

function inAny(networks: string[]): (address: string) => boolean {
  const tests = networks.map(inNetwork);
  return (address) => tests.some((has) => has(address));
}

function warnOfMisses(
  routers: Router[],
  { include = [], exclude = [], ports = [], onWarning }: Selection,
): void {
  const owners = (has: (address: string) => boolean): Router[] =>
    routers.filter(({ address, aliases }) => has(address) || aliases.some(has));
  const isIncluded = inAny(include);
  for (const network of include) {
    const matched = owners(inNetwork(network));
    const outside = matched.map(({ address }) => address).filter((address) => !isIncluded(address));
    if (matched.length === 0) onWarning?.(`--include ${network} matches no router`);
    if (outside.length === 0) continue;
    onWarning?.(
      `--include ${network} holds only an alias of ${plural(outside.length, "router")}; ` +
        `a router is asked only if its main address is included: ${listed(outside)}`,
    );
  }
  for (const network of exclude) {
    if (owners(inNetwork(network)).length === 0) onWarning?.(`--exclude ${network} matches no router`);
  }
  const all = new Set(routers.flatMap(({ address, aliases }) => [address, ...aliases]));
  const unknown = ports.map(({ address }) => address).filter((address) => !all.has(address));
  if (unknown.length > 0) onWarning?.(`-i matches no router: ${listed(unknown)}`);
}

/** One target for each router that `selection` asks for. */
export function selectTargets(candidates: Candidates, selection: Selection = {}): Targets {
  const { include = [], exclude = [], ports = [], limit = 0, shard } = selection;
  const routers = routersOf(candidates, selection);
  warnOfMisses(routers, selection);
  const isIncluded = include.length > 0 ? inAny(include) : () => true;
  const isExcluded = inAny(exclude);
  const lastGiven = new Map(ports.map(({ address }, index) => [address, index]));

  function targetOf({ address, aliases }: Router): Target {
    const given =
      ports[[address, ...aliases].reduce((last, id) => Math.max(last, lastGiven.get(id) ?? -1), -1)];
    // A router chooses its own aliases, so they lead to this machine only if its address does too.
    const mayBeLocal = addressKind(address) === "loopback";
    const usable = aliases.filter((alias) =>
      !reasonToSkip(addressKind(alias), !mayBeLocal) && isIncluded(alias)
    )
      .sort((a, b) => Number(b === given?.address) - Number(a === given?.address));
    const port = given?.port ?? [address, ...aliases].map((id) => candidates.ports?.get(id)).find(Boolean);
    return { address, port, aliases: usable.slice(0, MOST_ALIASES) };
  }

  const all = routers
    .filter(({ address, aliases }) =>
      isIncluded(address) && !isExcluded(address) && !aliases.some(isExcluded)
    )
    .slice(0, limit || undefined);
  const part = shard ? all.filter(({ address }) => inShard(address, shard)) : all;
  return { targets: part.map(targetOf), total: all.length };
}
