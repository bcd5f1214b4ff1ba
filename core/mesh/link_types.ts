/** A link's type, quality and cost belong together, also where two routers have several links, such as a radio and a tunnel. */
import { foldLinks, type MeshLink, price } from "../graph/links.ts";
import { figuresOf, isPeerOf, rankAmong } from "../graph/peer_links.ts";
import { LINK_TYPES, type Peer } from "../model/types.ts";
import { compact, groupBy } from "../model/values.ts";
import { factsOf, type Mesh, readingsOf } from "./mesh.ts";

/** Returns whether a peer is the neighbour with this id. It may be given by the address of a tunnel, which no topology has. */
export function isNeighbour(peer: Peer, id: string, byAddress: Mesh["byAddress"]): boolean {
  const [known, facts] = [byAddress.get(peer.address ?? ""), factsOf(byAddress.get(id)!)];
  return known ? known.id === id : !!facts && isPeerOf(facts, peer);
}

/** Returns a link's type as its ends report it among their peers, and its spares. */
export function typesOf(
  { source, target }: MeshLink,
  byAddress: Mesh["byAddress"],
): Pick<MeshLink, "type" | "spares"> {
  const peersAt = (from: string, to: string): Peer[] =>
    factsOf(byAddress.get(from)!)?.peers?.filter((peer) => peer.type && isNeighbour(peer, to, byAddress)) ??
      [];
  const [ours, theirs] = [peersAt(source, target), peersAt(target, source)];
  const types = LINK_TYPES.filter((each) => [...ours, ...theirs].some(({ type }) => type === each));
  // The ends of one link may give it different types. The most direct one counts.
  if (ours.length < 2 && theirs.length < 2) return compact({ type: types[0] });

  const rows = ([[source, target, ours, theirs], [target, source, theirs, ours]] as const).flatMap((
    [lastHop, destination, peers, answers],
  ) =>
    figuresOf(peers, answers).map((figures, index) => ({
      lastHop,
      destination,
      ...figures,
      type: peers[index]!.type,
      rank: rankAmong(peers, peers[index]!),
    }))
  );
  const [best, ...spares] = types.flatMap((type) =>
    Array.from(
      groupBy(rows.filter((row) => row.type === type), ({ rank }) => rank).values(),
      (own): MeshLink => ({ ...foldLinks(own, [source, target])[0]!, type }),
    )
  ).sort((a, b) => price(a) - price(b));
  const isCurrent = [source, target].some((id) => readingsOf(byAddress.get(id)!)?.peers);
  return compact({ type: best!.type, spares: isCurrent ? spares : undefined });
}
