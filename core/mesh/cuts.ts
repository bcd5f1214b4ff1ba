/** What holds the mesh together: one depth-first walk over the usable links, without recursion. */
import { isUsable, type Mesh, type MeshLink, type MeshRouter, otherEnd } from "./mesh.ts";

/** A router's place in the walk's tree. */
export interface Visit {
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

/** Returns the connected parts. A router whose links are all infinite is a part; one without links is not. */
export function partsOf(mesh: Mesh): Visit[][] {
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
  return parts;
}
