/** A community's list of who has which address where, and a mesh as that shows it. */
import { addressKind } from "../model/address.ts";
import { holders } from "../model/prefix.ts";
import type { Location } from "../model/types.ts";
import { compact, groupBy, memoised } from "../model/values.ts";
import { liveInterfaces } from "./identity.ts";
import { factsOf, type Mesh, type MeshRouter } from "./mesh.ts";

export interface RegisterRow {
  /** An address, or a network with its length. */
  address: string;
  /** Where it stands in the file. */
  line: number;
  name?: string;
  site?: string;
  location?: Location;
  hidden?: true;
  /** These two are personal. They stay here, and are never copied to a router. */
  owner?: string;
  notify?: string[];
}

export type Register = readonly RegisterRow[];

/** Returns a function from an address or a network to the rows that hold it, the narrowest first. */
export const rowsAround: (register: Register) => (network: string) => RegisterRow[] = memoised((register) =>
  holders(register, ({ address }) => address)
);

function interfaceAddresses(router: MeshRouter): string[] {
  return liveInterfaces(factsOf(router)).flatMap(({ addresses }) => addresses.map(({ ip }) => ip));
}

/** Returns a router's main address, and then its others. A private one that it does not go by may be anybody's. */
export function addressesOf(router: MeshRouter): string[] {
  const own = interfaceAddresses(router).filter((ip) => addressKind(ip) === "public");
  return [...new Set([router.id, ...router.aliases, ...own])];
}

/**
 * Returns a router's row: the narrowest that holds its main address, or failing that one of its others. Private ones come
 * last, and without those that another router goes by, or that routers have from the factory.
 */
export function rowOf(
  { register, byAddress }: Pick<Mesh, "register" | "byAddress">,
  router: MeshRouter | undefined,
): RegisterRow | undefined {
  if (!register || !router) return undefined;
  const first = (addresses: string[]): RegisterRow | undefined =>
    addresses.map((address) => rowsAround(register)(address)[0]).find(Boolean);
  const isOwn = (ip: string): boolean =>
    addressKind(ip) === "private" && !ip.startsWith("192.168.") && !byAddress.has(ip);
  return first([router.id]) ?? first(addressesOf(router)) ?? first(interfaceAddresses(router).filter(isOwn));
}

/** Returns whether any row of a router hides its position, also that of an address which it no longer has. */
export function isHidden(
  mesh: Pick<Mesh, "register" | "byAddress">,
  router: MeshRouter | undefined,
): boolean {
  const { register } = mesh;
  if (!register || !router) return false;
  return [...addressesOf(router), ...router.formerAddresses].some((address) => {
    const rows = rowsAround(register)(address);
    return rows.some((row) => row.hidden && row.address === rows[0]!.address);
  }) || !!rowOf(mesh, router)?.hidden;
}

/** Returns the mesh with other routers in the place of its own, or without those for which there is none. */
export function withRouters<M extends Mesh>(
  mesh: M,
  replace: (router: MeshRouter) => MeshRouter | undefined,
): M {
  const routers = new Map(
    [...mesh.routers.values()].flatMap((router) => replace(router) ?? []).map((
      router,
    ) => [router.id, router]),
  );
  const byAddress = new Map(
    [...mesh.byAddress].flatMap(([address, { id }]) => routers.has(id) ? [[address, routers.get(id)!]] : []),
  );
  return { ...mesh, routers, byAddress };
}

/** Returns the mesh with the register's sites, names and positions, and without the positions that it hides. */
export function withRegister<M extends Mesh>(mesh: M, register: Register): M {
  const registered = { ...mesh, register };
  return withRouters(registered, (router) => {
    const { name, site, location = router.location } = rowOf(registered, router) ?? {};
    const hidden = isHidden(registered, router);
    const { record, hostname = name } = router;
    return compact({
      ...router,
      hostname,
      registeredName: name === hostname ? undefined : name,
      site,
      location: hidden ? undefined : location,
      record: hidden && record?.status === "ok" ? compact({ ...record, location: undefined }) : record,
    });
  });
}

const bySite = memoised((mesh: Mesh) => groupBy(mesh.routers.values(), ({ site }) => site));

/** Returns the sites of which an outage has taken every router that was there at its start. */
export function wholeSites(mesh: Mesh, { routers, since }: { routers: string[]; since?: string }): string[] {
  const lost = new Set(routers.flatMap((address) => mesh.byAddress.get(address) ?? []));
  const wasAway = ({ state, firstSeen = "", lastSeen = "" }: MeshRouter): boolean =>
    since === undefined ? state === "gone" : firstSeen > since || (state === "gone" && lastSeen < since);
  return [...new Set([...lost].flatMap(({ site }) => site ?? []))]
    .filter((site) => bySite(mesh).get(site)!.every((router) => lost.has(router) || wasAway(router)));
}
