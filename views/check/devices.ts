/** Tells one box that appears under two addresses from two boxes, where the alias table does not say. */
import { departures, factsOf, type Mesh, type MeshRouter } from "../../core/mesh/mesh.ts";
import { isIpv6 } from "../../core/model/address.ts";
import type { Interface } from "../../core/model/types.ts";
import { groupBy } from "../../core/model/values.ts";

type Pair = [MeshRouter, MeshRouter];

/** Returns a router's interfaces, without those that are down: they collide with nothing. */
export function liveInterfaces(router: MeshRouter): Interface[] {
  return factsOf(router)?.interfaces.filter(({ up }) => up !== false) ?? [];
}

function addressesOf(router: MeshRouter): string[] {
  return liveInterfaces(router).flatMap(({ addresses }) => addresses.map(({ ip }) => ip));
}

/** Pairs in which one router's interfaces have the address that the other goes by. */
function* byAddress(routers: MeshRouter[]): Iterable<Pair> {
  const known = new Map(
    routers.flatMap((router) => [router.id, ...router.aliases].map((id) => [id, router])),
  );
  const listers = new Map<MeshRouter, Set<MeshRouter>>();
  for (const router of routers) {
    for (const ip of addressesOf(router)) {
      const listed = known.get(ip);
      if (listed && listed !== router) listers.set(listed, (listers.get(listed) ?? new Set()).add(router));
    }
  }
  for (const [listed, others] of listers) {
    for (const lister of others) {
      const mutual = listers.get(lister)?.has(listed);
      const dualStack = isIpv6(lister.id) !== isIpv6(listed.id);
      // Only the topology can tell that an address which showed no interfaces is a router of its own.
      const uncontradicted = liveInterfaces(listed).length === 0 && !(lister.inTopology && listed.inTopology);
      if (mutual || (others.size === 1 && (dualStack || uncontradicted))) yield [lister, listed];
    }
  }
}

/** Pairs of one IPv4 and one IPv6 router that alone share a MAC, or all their addresses. */
function* byFingerprint(routers: MeshRouter[]): Iterable<Pair> {
  const prints = routers.flatMap((router) => {
    const all = new Set([addressesOf(router).sort().join(), ...liveInterfaces(router).map(({ mac }) => mac)]);
    return [...all].filter(Boolean).map((print) => ({ print, router }));
  });
  for (const [first, second, third] of groupBy(prints, ({ print }) => print).values()) {
    if (first && second && !third && isIpv6(first.router.id) !== isIpv6(second.router.id)) {
      yield [first.router, second.router];
    }
  }
}

/** The routers that are still there, and a test of whether some of them are more than one box. */
export interface Devices {
  routers: MeshRouter[];
  /** Returns the number of boxes among the items' routers. */
  count(items: { router: MeshRouter }[]): number;
}

/** Returns the mesh's boxes. Two different host names always mean two of them. */
export function devicesOf(mesh: Mesh): Devices {
  const hasLeft = departures(mesh);
  const routers = [...mesh.routers.values()].filter((router) => !hasLeft(router));
  const parents = new Map<MeshRouter, MeshRouter>();
  const deviceOf = (router: MeshRouter): MeshRouter => {
    for (let parent; (parent = parents.get(router));) {
      const grandparent = parents.get(parent) ?? parent;
      parents.set(router, grandparent);
      router = grandparent;
    }
    return router;
  };
  for (const [a, b] of [...byAddress(routers), ...byFingerprint(routers)]) {
    const [name, otherName] = [factsOf(a)?.hostname, factsOf(b)?.hostname];
    if (name && otherName && name !== otherName) continue;
    if (deviceOf(a) !== deviceOf(b)) parents.set(deviceOf(b), deviceOf(a));
  }
  return { routers, count: (items) => new Set(items.map(({ router }) => deviceOf(router))).size };
}
