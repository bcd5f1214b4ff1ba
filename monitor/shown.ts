/** A mesh as it is shown to others: with what the register says, and without what has long been gone. */
import { isHidden, type Register, withRegister, withRouters } from "../core/mesh/register.ts";
import { compact } from "../core/model/values.ts";
import type { MeshEvent, MeshWithPast } from "./past.ts";

export interface Showing {
  register?: Register;
  /** Routers that have been gone since before this time, in milliseconds, are left out. */
  goneBefore?: number;
}

function registered(mesh: MeshWithPast, register: Register): MeshWithPast {
  const [known, { past }] = [withRegister(mesh, register), mesh];
  // Such an event has both positions. One whose router is unknown may be a hidden one's too.
  const isSecret = (event: MeshEvent): boolean =>
    event.event === "changed" && event.field === "location" &&
    (!mesh.byAddress.has(event.node) || isHidden(known, mesh.byAddress.get(event.node)));
  return compact({
    ...known,
    past: past && { ...past, events: (query) => past.events(query).filter((event) => !isSecret(event)) },
  });
}

function withoutGone(mesh: MeshWithPast, before: number): MeshWithPast {
  // A merged dump knows only when a router was last seen.
  const old = new Set(
    [...mesh.routers.values()].filter(({ id, state, lastSeen = "" }) =>
      state === "gone" && !(Date.parse(lastSeen) >= before) &&
      (mesh.past?.absences(id).at(-1)?.from ?? 0) < before
    ).map(({ id }) => id),
  );
  const isKept = (id: string): boolean => !old.has(id);
  const links = new Set(mesh.links.filter(({ source, target }) => isKept(source) && isKept(target)));
  const rest = withRouters({ ...mesh, links: [...links] }, (router) =>
    isKept(router.id)
      ? compact({
        ...router,
        links: router.links.filter((link) => links.has(link)),
        lastNeighbours: router.lastNeighbours?.filter(isKept),
      })
      : undefined);
  const open = mesh.past?.open.filter(({ kind, routers }) =>
    kind !== "outage" || routers.some((id) => rest.byAddress.has(id))
  );
  return mesh.past ? { ...rest, past: { ...mesh.past, open: open! } } : rest;
}

/** Returns the mesh as the options have it shown. The given one is not changed. */
export function shown(mesh: MeshWithPast, { register, goneBefore }: Showing): MeshWithPast {
  const known = register ? registered(mesh, register) : mesh;
  return goneBefore === undefined ? known : withoutGone(known, goneBefore);
}
