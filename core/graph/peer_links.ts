/** The links of a mesh without a global topology, such as Babel's, from what its routers say of their neighbours. */
import { type Dump, isCurrent, type Link, type NodeRecord, type Peer } from "../model/types.ts";
import { compact, groupBy } from "../model/values.ts";
import { mainAddresses } from "./tables.ts";

/** Returns whether the router's last visit showed its neighbours. If not, its links are unknown, and not lost. */
export function showsPeers(record: NodeRecord | undefined): boolean {
  return record?.status === "ok" && isCurrent(record) && record.peers !== undefined && !record.carried?.peers;
}

/** Returns the ETX of a link: `null` when a direction delivers nothing, and undefined when one is not known. */
export function etxOf(lq: number | undefined, nlq: number | undefined): number | null | undefined {
  if (lq === 0 || nlq === 0) return null;
  return lq === undefined || nlq === undefined ? undefined : Number((1 / (lq * nlq)).toFixed(3));
}

/** Renews the links of the topology's `routers` from their records, in `dump`. Other topologies stay as they are. */
export function linkPeers(dump: Dump): void {
  const { topology, nodes } = dump;
  if (!topology?.routers) return;
  const mainOf = mainAddresses(topology);
  const listed = new Set(topology.routers.map(mainOf));
  const neighbours = new Map(Array.from(listed, (id): [string, Map<string, Peer[]>] => {
    const record = nodes.get(id);
    const peers = record?.status === "ok" ? record.peers ?? [] : [];
    return [id, groupBy(peers, ({ address = "" }) => mainOf(address))];
  }));
  const links = topology.links.filter(({ fromPeers }) => !fromPeers);
  for (const [lastHop, byAddress] of neighbours) {
    for (const [destination, peers] of byAddress) {
      if (destination === lastHop || !listed.has(destination)) continue;
      const otherKnows = showsPeers(nodes.get(destination));
      const answers = otherKnows ? neighbours.get(destination)?.get(lastHop) ?? [] : [];
      // What an unread router once said holds only until the other end says otherwise.
      if (otherKnows && answers.length === 0 && !showsPeers(nodes.get(lastHop))) continue;
      for (const peer of peers) {
        // The receiver's own figure is fresher than the one that it has passed on.
        const nlq = (answers.find(({ type }) => type === peer.type) ?? answers[0])?.lq ?? peer.nlq;
        links.push(
          compact<Link>({
            lastHop,
            destination,
            lq: peer.lq,
            nlq,
            cost: etxOf(peer.lq, nlq),
            fromPeers: true,
          }),
        );
      }
    }
  }
  dump.topology = { ...topology, links };
}
