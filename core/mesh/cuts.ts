/** What holds the mesh together: one depth-first walk over the usable links, without recursion, for all who ask. */
import { isUsable, type MeshLink } from "../graph/links.ts";
import { memoised } from "../model/values.ts";
import { type Mesh, type MeshRouter, otherEnd } from "./mesh.ts";

/** A router's place in the walk's tree. */
interface Visit {
  router: MeshRouter;
  /** All routers that this one can reach, itself included. */
  part: Visit[];
  parent?: Visit;
  /** The link from `parent`. */
  via?: MeshLink;
  children: Visit[];
  /** Its index in `part`. */
  order: number;
  /** The lowest `order` that its subtree has a link to, `via` aside. */
  low: number;
  /** The routers in its subtree. */
  size: number;
}

const walk = memoised((mesh: Mesh): { parts: Visit[][]; visits: Map<string, Visit> } => {
  const visits = new Map<string, Visit>();
  const parts: Visit[][] = [];
  for (const root of mesh.routers.values()) {
    if (visits.has(root.id) || root.links.length === 0) continue;
    const part: Visit[] = [];
    const stack: { visit: Visit; next: number }[] = [];
    const enter = (router: MeshRouter, from?: { parent: Visit; via: MeshLink }) => {
      const visit: Visit = {
        router,
        part,
        children: [],
        order: part.length,
        low: part.length,
        size: 1,
        ...from,
      };
      from?.parent.children.push(visit);
      visits.set(router.id, visit);
      part.push(visit);
      stack.push({ visit, next: 0 });
    };
    enter(root);
    for (let top; (top = stack.at(-1));) {
      const { visit } = top;
      const link = visit.router.links[top.next++];
      if (!link) {
        stack.pop();
        if (!visit.parent) continue;
        visit.parent.low = Math.min(visit.parent.low, visit.low);
        visit.parent.size += visit.size;
      } else if (isUsable(link) && link !== visit.via) {
        const id = otherEnd(link, visit.router.id);
        const [seen, router] = [visits.get(id), mesh.routers.get(id)];
        if (seen) visit.low = Math.min(visit.low, seen.order);
        else if (router) enter(router, { parent: visit, via: link });
      }
    }
    parts.push(part);
  }
  return { parts, visits };
});

/** Returns the connected parts. A router whose links are all infinite is a part; one without links is not. */
export function partsOf(mesh: Mesh): MeshRouter[][] {
  return walk(mesh).parts.map((part) => part.map(({ router }) => router));
}

/** A piece that a loss would cut off. */
export interface Piece {
  size: number;
  /** Its router at the place of the loss. */
  neighbour: string;
  /** Returns the ids of its routers. */
  routers(): string[];
}

function idsOf(visits: Visit[]): string[] {
  return visits.map(({ router }) => router.id);
}

function subtree({ part, order, size, router }: Visit): Piece {
  return { size, neighbour: router.id, routers: () => idsOf(part.slice(order, order + size)) };
}

/** What is left of a part without some subtrees, and without the router `lost`. */
function remainder(neighbour: Visit, { subtrees, lost }: { subtrees: Visit[]; lost?: Visit }): Piece {
  const { part, router } = neighbour;
  const stays = (visit: Visit): boolean =>
    visit !== lost && !subtrees.some(({ order, size }) => visit.order >= order && visit.order < order + size);
  const size = subtrees.reduce((left, { size }) => left - size, part.length - (lost ? 1 : 0));
  return { size, neighbour: router.id, routers: () => idsOf(part.filter(stays)) };
}

/** Returns the pieces that the loss of a router would cut off, the largest first: all but the largest that is left. */
export function cutOffByRouter(mesh: Mesh, id: string): Piece[] {
  const lost = walk(mesh).visits.get(id);
  if (!lost) return [];
  const subtrees = lost.children.filter(({ low }) => low >= lost.order);
  return [...lost.parent ? [remainder(lost.parent, { subtrees, lost })] : [], ...subtrees.map(subtree)]
    .sort((a, b) => b.size - a.size).slice(1);
}

/** Returns the smaller side of a link whose loss would split the mesh, or undefined when it would not. */
export function cutOffByLink(mesh: Mesh, link: MeshLink): Piece | undefined {
  const far = [link.source, link.target].map((id) => walk(mesh).visits.get(id)).find((visit) =>
    visit?.via === link
  );
  if (!far?.parent || far.low <= far.parent.order) return undefined;
  return far.size * 2 <= far.part.length ? subtree(far) : remainder(far.parent, { subtrees: [far] });
}

/** Returns the routers in the order of the walk, in which those that hang on one another lie together. */
export function walkOrder(mesh: Mesh): { router: MeshRouter; via?: MeshLink }[] {
  return walk(mesh).parts.flat();
}
