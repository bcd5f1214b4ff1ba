/** Which router of one dump is which of the other. */
import type { Mesh, MeshRouter } from "../../core/mesh/mesh.ts";

/** One router on both sides, or on one. */
export interface Pair {
  /** Its new id, if it has one. */
  id: string;
  old?: MeshRouter;
  now?: MeshRouter;
}

/** Returns every router once, paired by id or else by an alias: olsrd can pick another main address at a restart. */
export function pairRouters(before: Mesh, after: Mesh): Pair[] {
  const left = new Set([...before.routers.values()].filter(({ id }) => !after.routers.has(id)));
  const byAddress = new Map<string, MeshRouter>();
  for (const router of left) {
    for (const address of [router.id, ...router.aliases]) byAddress.set(address, router);
  }

  const pairs = Array.from(after.routers.values(), (now): Pair => {
    const old = before.routers.get(now.id) ??
      [now.id, ...now.aliases].map((address) => byAddress.get(address)).find((each) =>
        each && left.has(each)
      );
    if (old) left.delete(old);
    return { id: now.id, old, now };
  });
  return [...pairs, ...Array.from(left, (old) => ({ id: old.id, old }))];
}
