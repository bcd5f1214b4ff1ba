/** A link's type, quality and cost belong together, also where two routers have several links, such as a radio and a tunnel. */
import { foldLinks, type MeshLink, price } from "../graph/links.ts";
import { figuresOf } from "../graph/peer_links.ts";
import { LINK_TYPES, type Peer } from "../model/types.ts";
import { compact } from "../model/values.ts";
import { factsOf, type Mesh, readingsOf } from "./mesh.ts";

/** Returns a link's type as its ends report it among their peers, and its spares. */
export function typesOf(
  { source, target }: MeshLink,
  byAddress: Mesh["byAddress"],
): Pick<MeshLink, "type" | "spares"> {
  const peersAt = (from: string, to: string): Peer[] =>
    factsOf(byAddress.get(from)!)?.peers?.filter(({ address = "" }) => byAddress.get(address)?.id === to) ??
      [];
  const [ours, theirs] = [peersAt(source, target), peersAt(target, source)];
  const typesAmong = (peers: Peer[]) => LINK_TYPES.filter((each) => peers.some(({ type }) => type === each));
  const types = typesAmong([...ours, ...theirs]);
  // The ends of one link may give it different types. The most direct one counts.
  if (typesAmong(ours).length < 2 && typesAmong(theirs).length < 2) return compact({ type: types[0] });

  const rows = ([[source, target, ours, theirs], [target, source, theirs, ours]] as const).flatMap((
    [lastHop, destination, peers, answers],
  ) =>
    figuresOf(peers, answers).map((figures, index) => ({
      lastHop,
      destination,
      ...figures,
      type: peers[index]!.type,
    }))
  );
  const [best, ...spares] = types.map((type): MeshLink => ({
    ...foldLinks(rows.filter((row) => row.type === type), [source, target])[0]!,
    type,
  })).sort((a, b) => price(a) - price(b));
  const isCurrent = [source, target].some((id) => readingsOf(byAddress.get(id)!)?.peers);
  return compact({ type: best!.type, spares: isCurrent ? spares : undefined });
}
