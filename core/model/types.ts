/** The data that a dump holds. What is unknown is left out; docs/dumps.md describes each field. */

/** Every way a visit can fail, with its rank in a merge: the more a failure says about the node, the higher. */
export const ERROR_RANKS = {
  "timeout": 0,
  "unreachable": 1,
  "http": 2,
  "too-large": 2,
  "login-required": 2,
  "unknown-firmware": 2,
  "parse": 2,
  "plugin": 2,
} as const;

export type ErrorKind = keyof typeof ERROR_RANKS;

export const WLAN_MODES = ["Ad_Hoc", "AP", "Client", "Mesh"] as const;

export type WlanMode = typeof WLAN_MODES[number];

export interface Address {
  ip: string;
  prefix?: number;
  broadcast?: string;
  scope?: string;
}

export interface Wlan {
  ssid?: string;
  mode?: WlanMode;
  channel?: number;
  bssid?: string;
  signal?: number;
  noise?: number;
}

export interface Interface {
  name: string;
  /** The kernel's interface number. */
  index?: number;
  up?: boolean;
  mac?: string;
  mtu?: number;
  /** `linkType`, `linkBroadcast`, `qdisc` and `qlen` are as `ip addr` prints them. */
  linkType?: string;
  linkBroadcast?: string;
  qdisc?: string;
  qlen?: number;
  wireless?: boolean;
  addresses: Address[];
  wlan?: Wlan;
}

export interface Location {
  latitude: number;
  longitude: number;
}

/** What was read from a router, normalised. */
export interface Router {
  firmware: { type: string; version?: string };
  hostname?: string;
  model?: string;
  location?: Location;
  interfaces: Interface[];
  warnings?: string[];
}

export interface Failure {
  kind: ErrorKind;
  message: string;
}

interface Visited {
  /** When the visit ended: UTC, as in `2026-12-20T05:00:00Z`. */
  time: string;
  /** The last failure that this record outlived in a merge. */
  lastError?: Failure & { time: string };
}

export interface OkRecord extends Visited, Router {
  status: "ok";
}

export interface ErrorRecord extends Visited {
  status: "error";
  error: Failure;
}

export type NodeRecord = OkRecord | ErrorRecord;

/** What `lastHop` says about its link to `destination`. */
export interface Link {
  lastHop: string;
  destination: string;
  /** The share of the destination's packets that the last hop receives. */
  lq?: number;
  /** The share of the last hop's packets that the destination receives. */
  nlq?: number;
  /** `null` is infinite; absent when the source gives no cost. */
  cost?: number | null;
}

export interface Network {
  network: string;
  gateway: string;
}

export interface Topology {
  /** Only present when costs are not ETX: the metric's name, such as olsrd2's `ff_dat_metric`. */
  metric?: string;
  links: Link[];
  /** From a router's main address to its other addresses. */
  aliases: Record<string, string[]>;
  networks: Network[];
}

export interface Dump {
  topology?: Topology;
  nodes: Map<string, NodeRecord>;
}

/** Whether the node sent any reply, usable or not. */
export function answered(record: NodeRecord): boolean {
  return record.status === "ok" || ERROR_RANKS[record.error.kind] > ERROR_RANKS.unreachable;
}

/** A time as dumps hold it: UTC, to the second. */
export function timestamp(date: Date): string {
  return date.toISOString().replace(/\.\d+Z$/, "Z");
}
