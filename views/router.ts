/** A router as one plain object, for `export -f jsonl`, `list` and `show`. */
import type { MeshLink } from "../core/graph/links.ts";
import { deliveryOf, type MeshRouter, otherEnd, type RouterState } from "../core/mesh/mesh.ts";
import { rowOf } from "../core/mesh/register.ts";
import type { LinkType, Location, NodeRecord } from "../core/model/types.ts";
import { compact } from "../core/model/values.ts";
import type { MeshWithPast } from "../monitor/past.ts";

export interface Neighbour {
  id: string;
  /** The share of the neighbour's packets that the router receives. */
  lq?: number;
  nlq?: number;
  /** `null` is infinite. */
  cost?: number | null;
  type?: LinkType;
  /** Further links to it, of other types. */
  spares?: Neighbour[];
}

/** docs/export.md describes each field. */
export type RouterObject = Partial<NodeRecord> & {
  id: string;
  state: RouterState;
  hostname?: string;
  site?: string;
  /** Only `list` and `show` have it. */
  owner?: string;
  location?: Location;
  aliases: string[];
  formerAddresses?: string[];
  networks: string[];
  neighbours: Neighbour[];
  firstSeen?: string;
  lastSeen?: string;
  availability?: number;
};

/** Returns the router's record as the dump has it, with its place in the topology. */
export function routerObject({ past }: MeshWithPast, router: MeshRouter): RouterObject {
  const { id, state, hostname, site, location, aliases, formerAddresses, networks, record } = router;
  const neighbourOver = (link: MeshLink): Neighbour => {
    const { toSource, toTarget } = deliveryOf(link);
    const [lq, nlq] = link.source === id ? [toSource, toTarget] : [toTarget, toSource];
    return compact({
      id: otherEnd(link, id),
      lq,
      nlq,
      cost: link.cost,
      type: link.type,
      spares: link.spares?.map(neighbourOver),
    });
  };
  return compact({
    id,
    state,
    ...record,
    ...compact({ hostname, site, location }),
    aliases,
    formerAddresses: formerAddresses.length > 0 ? formerAddresses : undefined,
    networks,
    neighbours: router.links.map(neighbourOver),
    firstSeen: past && router.firstSeen,
    lastSeen: past || state === "gone" ? router.lastSeen : undefined,
    availability: past?.availability(id),
  });
}

/** As `routerObject`, with the owner. That is personal, so this is not for anything that is published. */
export function withOwner(mesh: MeshWithPast, router: MeshRouter): RouterObject {
  return compact({ ...routerObject(mesh, router), owner: rowOf(mesh, router)?.owner });
}
