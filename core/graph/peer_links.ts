/** The links of a mesh without a global topology, such as Babel's, from what its routers say of their neighbours. */
import {
  type Dump,
  HOUR,
  isCurrent,
  type Link,
  type NodeRecord,
  type OkRecord,
  type Peer,
} from "../model/types.ts";
import { compact, groupBy } from "../model/values.ts";
import { mainAddresses, namedBy } from "./tables.ts";

/** For so many seconds after its boot, a router may not have found all its neighbours. */
const SETTLING = 600;

/** Returns whether the router's last visit showed all its neighbours. If not, its links are unknown, and not lost. */
export function showsPeers(record: NodeRecord | undefined): record is OkRecord & { peers: Peer[] } {
  if (record?.status !== "ok" || !isCurrent(record) || !record.peers || record.carried?.peers) return false;
  return record.uptime === undefined ? record.peers.length > 0 : record.uptime >= SETTLING;
}

/** Returns the ETX of a link: `null` when a direction delivers nothing, and undefined when one is not known. */
export function etxOf(lq: number | undefined, nlq: number | undefined): number | null | undefined {
  if (lq === 0 || nlq === 0) return null;
  return lq === undefined || nlq === undefined ? undefined : Number((1 / (lq * nlq)).toFixed(3));
}

/** Returns a peer's place among those of its type, the best first. Of two radio links, that tells which is which at both ends. */
export function rankAmong(peers: Peer[], peer: Peer): number {
  return peers.filter(({ type }) => type === peer.type).sort((a, b) => (b.lq ?? 0) - (a.lq ?? 0)).indexOf(
    peer,
  );
}

/** Returns the figures of each link that one end reports as `peers`. The other end reports them as `answers`. */
export function figuresOf(peers: Peer[], answers: Peer[]): Pick<Link, "lq" | "nlq" | "cost">[] {
  return peers.map((peer) => {
    const rank = rankAmong(peers, peer);
    // The ends of one link may give it different types, as with a radio bridge on a cable.
    const answer = answers.find((each) => each.type === peer.type && rankAmong(answers, each) === rank) ??
      (peers.length === 1 ? answers[0] : undefined);
    // The receiver's own figure is fresher than the one that it has passed on.
    const nlq = answer?.lq ?? peer.nlq;
    return compact({ lq: peer.lq, nlq, cost: etxOf(peer.lq, nlq) });
  });
}

/** Returns whether a peer is the router of `record`, by another of its addresses or by its name. */
export function isPeerOf({ hostname, interfaces }: OkRecord, peer: Peer): boolean {
  return (!!hostname && hostname.toLowerCase() === peer.hostname?.toLowerCase()) ||
    interfaces.some(({ addresses }) => addresses.some(({ ip }) => ip === peer.address));
}

/** Whether the `other` end, which does not list the router of `record` by its address, has been asked since and does not hear it. */
function isDenied(
  record: OkRecord,
  { other, peers }: { other: NodeRecord | undefined; peers: Peer[] },
): boolean {
  if (!showsPeers(other) || other.peers.some((peer) => isPeerOf(record, peer))) return false;
  // A link with a quality may have come up since the other end was read. The visits of one crawl lie within an hour.
  return peers.every(({ lq }) => lq === undefined) || Date.parse(other.time) > Date.parse(record.time) - HOUR;
}

/** Renews the links of the topology's `routers` from the records, in `dump`. Other topologies stay as they are. */
export function linkPeers(dump: Dump): void {
  const { topology, nodes } = dump;
  if (!topology?.routers) return;
  const mainOf = mainAddresses(topology);
  const listed = new Set(topology.routers.map(mainOf));
  const links = topology.links.filter(({ fromPeers }) => !fromPeers);
  const all = new Set(Array.from(namedBy({ ...topology, links }), mainOf));
  const neighbours = new Map(Array.from(all, (id): [string, Map<string, Peer[]>] => {
    const record = nodes.get(id);
    const peers = record?.status === "ok" ? record.peers ?? [] : [];
    return [id, groupBy(peers, ({ address = "" }) => mainOf(address))];
  }));
  for (const [lastHop, byAddress] of neighbours) {
    for (const [destination, peers] of byAddress) {
      const [record, other] = [nodes.get(lastHop) as OkRecord, nodes.get(destination)];
      if (destination === lastHop || !all.has(destination)) continue;
      if (!listed.has(lastHop) && !listed.has(destination)) continue;
      const isFresh = other?.status === "ok" && isCurrent(other) && !other.carried?.peers;
      const answers = isFresh ? neighbours.get(destination)?.get(lastHop) ?? [] : [];
      const denied = answers.length === 0 && isDenied(record, { other, peers });
      // What an unread router once said holds only until the other end says otherwise.
      if (denied && (!isCurrent(record) || record.carried?.peers)) continue;
      for (const figures of figuresOf(peers, denied ? peers.map(({ type }) => ({ type, lq: 0 })) : answers)) {
        links.push({ lastHop, destination, ...figures, fromPeers: true });
      }
    }
  }
  dump.topology = { ...topology, links };
}
