/**
 * Routers beyond the topology. In a mesh that routes with two protocols, as AREDN's do while they upgrade, a source shows
 * only those of its own. The others are known from their neighbours.
 */
import { addressKind } from "../model/address.ts";
import { type Dump, isCurrent, MINUTE, type OkRecord, type Peer, type Topology } from "../model/types.ts";
import { etxOf } from "./peer_links.ts";
import { graphsOf, upIn } from "./reach.ts";
import { mainAddresses } from "./tables.ts";

/** A router goes on listing a dead neighbour for up to this long. */
export const LINGERING = 3 * MINUTE;

export interface Beyond {
  /** The routers that are up although the topology has no path to them. */
  found: string[];
  /** Routers that were read before, and that a neighbour lists, but perhaps only from memory. A visit can tell. */
  doubted: string[];
}

/**
 * Follows the peers of those records that ask for it, from the routers that are up. `doubtedSince` gives the time from
 * which an address seemed to be dead, if any: only a later answer of its own, or a later word of a neighbour, counts then.
 */
export function beyondTopology(
  { topology, nodes, names = {} }: Dump,
  doubtedSince: (address: string) => number | undefined,
): Beyond {
  const recordOf = (address: string): OkRecord | undefined => {
    const record = nodes.get(address);
    return record?.status === "ok" ? record : undefined;
  };
  const [found, doubted] = [new Set<string>(), new Set<string>()];
  if (!topology || ![...nodes.keys()].some((address) => recordOf(address)?.followPeers)) {
    return { found: [], doubted: [] };
  }
  const graphs = [...graphsOf(topology).values()];
  const up = new Set(graphs.flatMap((graph) => [...upIn(graph)]));
  const listed = new Set(graphs.flatMap(({ listed }) => listed));
  const mainOf = mainAddresses(topology);

  // A peer may be given by the address of a tunnel or a cable, which no topology has.
  const known = new Set<string | undefined>();
  const learn = (address: string, name = names[address]?.hostname): void => {
    const { hostname = name, interfaces = [] } = recordOf(address) ?? {};
    if (hostname) known.add(hostname.toLowerCase());
    for (const { addresses } of interfaces) for (const { ip } of addresses) known.add(ip);
  };
  for (const address of up) learn(address);

  const isAlive = (address: string, { peer, by }: { peer: Peer; by: string }): boolean => {
    const [since = -Infinity, own] = [doubtedSince(address), recordOf(address)];
    if (own && (since === -Infinity || (isCurrent(own) && Date.parse(own.time) >= since))) return true;
    // Where the topology has a router's links, it would have this one too, if it were still there.
    const wouldShow = peer.lq !== undefined && !listed.has(by) && !found.has(by);
    return !wouldShow && etxOf(peer.lq, peer.nlq) !== null &&
      Date.parse(recordOf(by)!.time) >= since + LINGERING;
  };
  for (const by of up) {
    const { followPeers, peers = [] } = recordOf(by) ?? {};
    for (const peer of followPeers ? peers : []) {
      const address = mainOf(peer.address ?? "");
      // A router's word must not lead to this machine, or out of a private mesh.
      if (!peer.address || up.has(address) || addressKind(address) !== addressKind(by)) continue;
      if (known.has(address) || known.has(peer.hostname?.toLowerCase())) continue;
      if (isAlive(address, { peer, by })) {
        for (const set of [up, found]) set.add(address);
        learn(address, peer.hostname);
      } else if (recordOf(address)) doubted.add(address);
    }
  }
  return { found: [...found], doubted: [...doubted].filter((address) => !found.has(address)) };
}

/** Returns the topology with the routers that were found beyond it. */
export function withFound(topology: Topology, { found }: Beyond): Topology {
  return found.length > 0 ? { ...topology, routers: [...topology.routers ?? [], ...found] } : topology;
}
