/** All that is known of one link, in both its directions. */
import type { PageLink } from "../../data/types.ts";
import { nodeAnchor } from "../elements/anchors.ts";
import { type Child, element } from "../elements/dom.ts";
import { linkSwatch } from "../elements/swatches.ts";
import { formatCost, formatDistance, formatShare, withUnit } from "../format.ts";
import { metresBetween } from "../graph/leaflet.ts";
import { STROKES } from "../looks.ts";
import type { JoinedLink, MeshNode } from "../mesh.ts";
import { historyOf } from "./history.ts";
import { boxes, dependants, factList, findingBoxes } from "./parts.ts";

const KINDS = { radio: "Radio", cable: "Cable", tunnel: "Tunnel" };

/** What one end says of the other, over this kind of link if there are several. */
function peerOf({ facts, peerNodes }: MeshNode, { other, link }: { other: MeshNode; link: PageLink }) {
  const peers = facts?.peers?.filter((_, place) => peerNodes?.[place] === other.index);
  return peers?.find(({ type }) => type === link.type) ?? peers?.[0];
}

function directionBox(link: PageLink, [from, to]: [MeshNode, MeshNode]): Child[] {
  const forward = from.index === link.source;
  const [sender, receiver] = [peerOf(from, { other: to, link }), peerOf(to, { other: from, link })];
  return [
    element("b", {}, [nodeAnchor(from), " → ", nodeAnchor(to)]),
    factList({
      Arrives: formatShare(forward ? link.toTarget : link.toSource),
      Cost: link.costs
        ? formatCost(link.costs[forward ? "source" : "target"]) || "not reported"
        : formatCost(link.cost),
      Signal: withUnit(receiver?.signal, "dBm"),
      Noise: withUnit(receiver?.noise, "dBm"),
      Rate: withUnit(sender?.txRate ?? receiver?.rxRate, "Mbit/s"),
      Interface: sender?.interface,
    }),
  ];
}

/** The parts of a link's details. */
export function linkDetails(link: JoinedLink): Child[] {
  const [source, target] = link.ends;
  const isLost = link.grade === "lost";
  const cost = isLost ? "Lost: a router is gone" : formatCost(link.cost) || "not given";
  const directions: [MeshNode, MeshNode][] = [[source, target], [target, source]];
  return [
    factList({
      [isLost ? "State" : link.metric ?? "ETX"]: element("span", {}, [linkSwatch(STROKES[link.grade]), cost]),
      Between: isLost && element("span", {}, [nodeAnchor(source), " and ", nodeAnchor(target)]),
      Kind: link.type && KINDS[link.type],
      Length: source.location && target.location
        ? formatDistance(metresBetween(source.location, target.location))
        : "unknown, for want of a position",
    }),
    !isLost && boxes("Directions", { items: directions, render: (ends) => directionBox(link, ends) }),
    ...(link.spares ?? []).map((spare) =>
      boxes(`Also by ${spare.type}`, { items: directions, render: (ends) => directionBox(spare, ends) })
    ),
    findingBoxes(
      source.findings.filter(({ rule, nodes }) => rule.endsWith("-link") && nodes.includes(target.index)),
    ),
    dependants(),
    historyOf(link.ends),
  ];
}
