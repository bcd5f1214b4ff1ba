/** Each router's cheapest way to a gateway, found once for the whole mesh. */
import { isUsable, type MeshLink } from "../graph/links.ts";
import { memoised } from "../model/values.ts";
import { isGateway, type Mesh, otherEnd } from "./mesh.ts";

export interface Route {
  /** From the router to its gateway, both included. */
  routers: string[];
  /** The link from each of them to the next. */
  links: MeshLink[];
  cost: number;
}

interface Step {
  id: string;
  cost: number;
  /** The link towards the gateway. */
  via?: MeshLink;
}

/** Dijkstra's search, from all gateways at once. A link without a cost counts as one hop. */
const stepsOf = memoised((mesh: Mesh): Map<string, Step> => {
  const steps = new Map<string, Step>();
  // The cheapest comes last.
  const queue: Step[] = [...mesh.routers.values()].filter(isGateway).map(({ id }) => ({ id, cost: 0 }))
    .reverse();
  for (let step; (step = queue.pop());) {
    if (steps.has(step.id)) continue;
    steps.set(step.id, step);
    for (const via of mesh.routers.get(step.id)?.links.filter(isUsable) ?? []) {
      const next = { id: otherEnd(via, step.id), cost: step.cost + (via.cost || 1), via };
      if (!steps.has(next.id)) queue.splice(queue.findLastIndex(({ cost }) => cost > next.cost) + 1, 0, next);
    }
  }
  return steps;
});

/** Returns the first link of a router's route; undefined for a gateway, and for a router that reaches none. */
export function nextHop(mesh: Mesh, id: string): MeshLink | undefined {
  return stepsOf(mesh).get(id)?.via;
}

/** Returns a router's route to its cheapest gateway, or undefined when it reaches none. */
export function routeOf(mesh: Mesh, id: string): Route | undefined {
  const cost = stepsOf(mesh).get(id)?.cost;
  if (cost === undefined) return undefined;
  const route: Route = { routers: [id], links: [], cost };
  for (let via; (via = nextHop(mesh, id));) {
    route.links.push(via);
    route.routers.push(id = otherEnd(via, id));
  }
  return route;
}
