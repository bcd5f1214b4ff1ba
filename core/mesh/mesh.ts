/** A dump as a graph of routers: what every view looks at. `meshOf` in build.ts makes one. */
import type { MeshLink } from "../graph/links.ts";
import { withoutCarriedReadings } from "../merge/carry.ts";
import { releaseOf } from "../model/releases.ts";
import {
  type Failure,
  type Firmware,
  isCurrent,
  type Location,
  type NodeRecord,
  type OkRecord,
  type Sighting,
  visitedAt,
} from "../model/types.ts";
import { compact } from "../model/values.ts";
import type { Register } from "./register.ts";

export interface MeshRouter {
  /** The main address, or whatever else the topology calls the router. */
  id: string;
  state: RouterState;
  /** By its own word, or else by that of others. */
  hostname?: string;
  location?: Location;
  /** Where it stands, by the register. */
  site?: string;
  /** Its name in the register, where it shows another. */
  registeredName?: string;
  /** The other addresses that it goes by. */
  aliases: string[];
  /** Those that it no longer goes by. */
  formerAddresses: string[];
  /** Whether the latest topology names it, and it is not gone. */
  inTopology: boolean;
  /** Set when no topology has shown a path to it. */
  island?: true;
  /** When a topology first named it, and when it was last up. */
  firstSeen?: string;
  lastSeen?: string;
  /** The records under all its addresses, merged. */
  record?: NodeRecord;
  /** The networks that it announces. */
  networks: string[];
  /** Infinite links too. */
  links: MeshLink[];
  /** Set in a mesh without a global topology when its last visit did not show them: it may have more links. */
  linksUnknown?: true;
  /** Of a gone router, if known: those to which it last had a usable link. */
  lastNeighbours?: string[];
}

/** Every list is in address order, so the order of the input never shows. */
export interface Mesh {
  routers: Map<string, MeshRouter>;
  /** By any address, past ones too. */
  byAddress: Map<string, MeshRouter>;
  links: MeshLink[];
  hasTopology: boolean;
  /** The routers that gave the topology, where that is known. */
  asked: string[];
  /** Only present when no cost is ETX. */
  metric?: string;
  /** When topologies named each address. */
  seen: Map<string, Sighting>;
  register?: Register;
}

/**
 * `stale` was read once, but its last visit failed; `error` was never read; `unvisited` is known from the topology
 * alone; `gone` has lost its path from the asked router, or has dropped out of the topology.
 */
export const ROUTER_STATES = ["ok", "stale", "error", "unvisited", "gone"] as const;

export type RouterState = typeof ROUTER_STATES[number];

/** Returns what was read from a router, or undefined when nothing was. */
export function factsOf({ record }: Pick<MeshRouter, "record">): OkRecord | undefined {
  return record?.status === "ok" ? record : undefined;
}

/** Returns the router's firmware, with its common name and year also where a released dump lacks them. */
export function firmwareOf({ record }: Pick<MeshRouter, "record">): Firmware | undefined {
  const firmware = record?.firmware;
  return firmware && { ...compact(releaseOf(firmware)), ...firmware };
}

/** Returns the router's record with only those readings that still hold: none, once it has failed or is gone. */
export function readingsOf({ state, record }: Pick<MeshRouter, "state" | "record">): OkRecord | undefined {
  return state === "ok" && record?.status === "ok" ? withoutCarriedReadings(record) : undefined;
}

/** Returns why the last visit of a router failed, or undefined when it did not. */
export function failureOf({ record }: Pick<MeshRouter, "record">): Failure | undefined {
  const failure = record?.status === "error" ? record.error : record?.lastError;
  return isCurrent(record) ? undefined : failure && { kind: failure.kind, message: failure.message };
}

/** Returns the routers that are not gone. */
export function presentRouters(mesh: Mesh): MeshRouter[] {
  return [...mesh.routers.values()].filter(({ state }) => state !== "gone");
}

/** Returns the end of `link` that is not `id`. */
export function otherEnd(link: MeshLink, id: string): string {
  return link.source === id ? link.target : link.source;
}

/** Returns the share of each end's packets that arrives, by the receiver's word where there is one. */
export function deliveryOf({ forward, reverse }: MeshLink): { toTarget?: number; toSource?: number } {
  return compact({ toTarget: reverse?.lq ?? forward?.nlq, toSource: forward?.lq ?? reverse?.nlq });
}

/** Returns whether a network is a default route: whole, in halves, or as olsrd's IPv6 gateways announce it. */
export function isDefaultRoute(network: string): boolean {
  return /\/[01]$|^2000::\/3$|^::ffff:(0:0|0\.0\.0\.0)\/96$/.test(network);
}

/** Returns whether a router announces a default route; or, where its networks are not known, says that it is a gateway. */
export function isGateway(router: MeshRouter): boolean {
  const { networks, state } = router;
  // A gateway whose uplink is dead keeps its setting, and stops announcing the route.
  return networks.length > 0 ? networks.some(isDefaultRoute) : state !== "gone" && !!factsOf(router)?.gateway;
}

/** Returns a router as messages name it: `192.0.2.1 (roof)`. */
export function nameOf(mesh: Mesh, id: string): string {
  const hostname = mesh.routers.get(id)?.hostname;
  return hostname === undefined ? id : `${id} (${hostname})`;
}

/** Returns the time of the latest visit to any router, in milliseconds; undefined when there was none. */
export function latestVisit(mesh: Mesh): number | undefined {
  let latest: number | undefined;
  for (const { record } of mesh.routers.values()) {
    if (record) latest = Math.max(latest ?? -Infinity, visitedAt(record));
  }
  return latest;
}

/** Returns a cost or a link quality for people: to three decimals as olsrd gives it, or `infinite`. */
export function formatCost(cost: number | null): string {
  return cost === null ? "infinite" : String(Number(cost.toFixed(3)));
}
