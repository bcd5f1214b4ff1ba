/** Which router of one dump is which of the other. */
import { mergeInto } from "../../core/merge/dumps.ts";
import { routerAddresses } from "../../core/mesh/identity.ts";
import type { Mesh, MeshRouter } from "../../core/mesh/mesh.ts";
import { type Dump, timestamp } from "../../core/model/types.ts";

/** One router on both sides, or on one. */
export interface Pair {
  /** Its new id, if it has one. */
  id: string;
  old?: MeshRouter;
  now?: MeshRouter;
}

/** The two dumps as one. Their order is the user's word, whatever their clocks say. */
function merged(dumps: Dump[]): Dump {
  const both: Dump = { nodes: new Map() };
  dumps.forEach(({ topology, nodes }, place) =>
    mergeInto(both, { time: timestamp(1000 * place), topology, nodes })
  );
  return both;
}

/** Returns every router once, paired by id, or else as a merge of the two `dumps` would. */
export function pairRouters([before, after]: readonly [Mesh, Mesh], dumps: [Dump, Dump]): Pair[] {
  const routerAt = routerAddresses(merged(dumps));
  const left = new Set([...before.routers.values()].filter(({ id }) => !after.routers.has(id)));
  const byRouter = new Map(Array.from(left, (router) => [routerAt(router.id), router]));
  const pairs = Array.from(after.routers.values(), (now): Pair => {
    const old = before.routers.get(now.id) ??
      [before.byAddress.get(now.id), byRouter.get(routerAt(now.id))].find((each) => each && left.has(each));
    if (old) left.delete(old);
    return { id: now.id, old, now };
  });
  return [...pairs, ...Array.from(left, (old) => ({ id: old.id, old }))];
}
