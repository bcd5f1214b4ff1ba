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
  /** In dBm. */
  txPower?: number;
  /** The channel's width, in MHz. */
  width?: number;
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

export const LINK_TYPES = ["radio", "cable", "tunnel"] as const;

export type LinkType = typeof LINK_TYPES[number];

/** A neighbour, as the router itself reports it. */
export interface Peer {
  /** The neighbour's main address where the router knows it, else its address on this link. */
  address?: string;
  hostname?: string;
  /** The reporting router's interface. */
  interface?: string;
  type?: LinkType;
  /** The share of the neighbour's packets that the router receives. */
  lq?: number;
  /** The share of the router's packets that the neighbour receives. */
  nlq?: number;
  signal?: number;
  noise?: number;
  /** In Mbit/s. */
  txRate?: number;
  rxRate?: number;
}

export interface Firmware {
  /** ff-spider's word for the family. */
  type: string;
  version?: string;
  /** What people call the release, such as `OpenWrt 21.02`. */
  name?: string;
  /** The year of that release. */
  year?: number;
}

/** What was read from a router, normalised. */
export interface Router {
  firmware: Firmware;
  hostname?: string;
  model?: string;
  location?: Location;
  /** Whether it is set to offer the mesh its Internet connection. */
  gateway?: boolean;
  /** Set when its peers are routers of this mesh, even where the topology lacks them. */
  followPeers?: true;
  /** The router's, in seconds. */
  uptime?: number;
  /** The one-minute average. */
  load?: number;
  /** In bytes. */
  memory?: { total?: number; free?: number };
  interfaces: Interface[];
  peers?: Peer[];
  /** A plugin's own facts. */
  extra?: Record<string, string | number | boolean>;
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
  /** Whether a page failed or was cut short, and no whole read has filled the gap. If absent: whether it has warnings. */
  partial?: boolean;
  /** Set when a partial read saw that the router shows no position, so that a merge carries none over. */
  noLocation?: true;
  /** What a merge took from an earlier record, by path, with the time at which that was read. */
  carried?: Record<string, string>;
}

/** What a router may show although it cannot be read, as LuCI does without a login. */
export type Nameplate = Partial<Pick<Router, "firmware" | "hostname">>;

export interface ErrorRecord extends Visited, Nameplate {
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
  /** The name of the cost's metric, where that is not ETX and not the whole topology's. */
  metric?: string;
  /** Set when the row was derived from the last hop's `peers`. */
  fromPeers?: true;
}

export interface Network {
  network: string;
  gateway: string;
}

export interface Tables {
  links: Link[];
  /** From a router's main address to its other addresses. */
  aliases: Record<string, string[]>;
  networks: Network[];
}

export interface Topology extends Tables {
  /** Only present when no cost is ETX: the metric's name, such as olsrd2's `ff_dat_metric`. */
  metric?: string;
  /** What the asked router's reply shows of itself, and the tables lack. */
  own?: Tables;
  /** The routers of a mesh without a global topology. Their links are derived from their `peers`. */
  routers?: string[];
  /** The main addresses of the routers that gave the topology. A router is up while one of them has a path to it. */
  asked?: string[];
  /** Set when `networks` is empty because nobody announces any, and not because the format has no such table. */
  showsNetworks?: true;
}

/** What others say of a router, as olsrd's nameservice does. */
export interface Label {
  hostname?: string;
  location?: Location;
  /** Set when the router is known to announce no position, so that an earlier one is withdrawn. */
  noLocation?: true;
}

/** When topologies named an address, and how the last of them did. */
export interface Sighting {
  first: string;
  /** For a router that has had a path, the last time at which it had one. */
  last: string;
  /** Set while no topology has shown a path to it. */
  island?: true;
  /** The addresses that it may have gone by: those that went at one of its neighbours as it came, or came and went while it was away. */
  replaces?: string[];
  /** The main address, if this was an alias. This and the rest are there once it has left, or lost its path. */
  aliasOf?: string;
  aliases?: string[];
  /** The routers to which it had a usable link. */
  neighbours?: string[];
}

export interface Dump {
  /** When the topology was read, or without one, when the visits began. Dumps of release 1.0 do not say. */
  time?: string;
  topology?: Topology;
  /** Every address that a topology has named. A merge notes them. */
  seen?: Record<string, Sighting>;
  /** Names and places by address, for routers that do not give their own. */
  names?: Record<string, Label>;
  /** Set when ff-spider wrote the file: it holds no topology, but each record was named by one. Never stored. */
  byFfSpider?: true;
  nodes: Map<string, NodeRecord>;
}

/** Whether the node sent any reply, usable or not. */
export function answered(record: NodeRecord): boolean {
  return record.status === "ok" || ERROR_RANKS[record.error.kind] > ERROR_RANKS.unreachable;
}

/** Whether the record was read, and no visit has failed since. Dumps merge in any order, so a failure may be older. */
export function isCurrent(record: NodeRecord | undefined): boolean {
  return record?.status === "ok" &&
    !(record.lastError && Date.parse(record.lastError.time) >= Date.parse(record.time));
}

/** Whether a page failed or was cut short, so that what the record lacks may be there all the same. */
export function isPartial({ partial, warnings }: Pick<OkRecord, "partial" | "warnings">): boolean {
  return partial ?? !!warnings?.length;
}

/** When a router was last visited, with success or without, in milliseconds since 1970. */
export function visitedAt({ time, lastError }: NodeRecord): number {
  return Math.max(Date.parse(time), Date.parse(lastError?.time ?? time));
}

/** In milliseconds. */
export const MINUTE = 60_000;
export const HOUR = 60 * MINUTE;
export const DAY = 24 * HOUR;
export const WEEK = 7 * DAY;

/** A time as dumps hold it: UTC, to the second. */
export function timestamp(time: Date | number): string {
  return new Date(time).toISOString().replace(/\.\d+Z$/, "Z");
}
