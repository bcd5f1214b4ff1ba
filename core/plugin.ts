/**
 * The plugin interface of olsr-spider. It imports nothing, so that a copy can lie beside a plugin:
 * `olsr-spider plugin new` writes one.
 */

/** One firmware. A plugin file has such an object as its default export. */
export interface Plugin {
  /** A plugin of the user's replaces a built-in one of the same name. */
  name: string;
  /** One line for `plugin list`. */
  description?: string;
  /**
   * When it is asked. Without this, first: it decides by the start page. Then come those that spend a request on a
   * `guess`, and `last` those that would stand in the way of a guess, such as one that only knows a login page.
   */
  turn?: "guess" | "last";
  /** Whether the router runs this firmware. Every router is asked about, so look at `/` first: that is free. */
  claims(node: Node): boolean | Promise<boolean>;
  /** The router's facts. A throw becomes the node's error. */
  read(node: Node): Facts | Promise<Facts>;
  /** The mesh as the router sees it, for `-o http://router`: as data, or as text in any topology format. */
  topology?(node: Node): TopologyFacts | string | Promise<TopologyFacts | string>;
}

/** One router, and a plugin's only way to the network. Requests are sent one at a time, and each only once. */
export interface Node {
  readonly address: string;
  /** The port of the web interface: 80, unless the user named another. */
  readonly port: number;
  /** Whether the user allows pages that grow with the mesh (`--thorough`). */
  readonly thorough: boolean;
  /** Whether the user allows requests to olsrd's own ports (`--olsr-ports`). */
  readonly olsrPorts: boolean;
  readonly readers: Readers;
  /** Returns the page, whatever its status. Throws when there is no reply, or a redirect cannot be followed. */
  get(path: string, options?: RequestOptions): Promise<Page>;
  /** As `get`. A body that is not a string is sent as JSON. */
  post(path: string, body: unknown, options?: RequestOptions): Promise<Page>;
  /** As `get`, but also throws unless the status is 2xx: `login-required` for 401 and 403, else `http`. */
  require(path: string, options?: RequestOptions): Promise<Page>;
  /**
   * Reads a secondary page: `require`s it and returns what `read` makes of it.
   * If either fails, the node gets a warning and the result is undefined.
   */
  optional<T>(path: string, read: (page: Page) => T, options?: RequestOptions): Promise<T | undefined>;
  /** Whether the router is there, but refuses connections to its web port. It costs no further request. */
  webPortIsClosed(): Promise<boolean>;
  /** Adds a warning to the node's record. */
  warn(message: string): void;
  /** Adds a warning that a page is cut short or unusable. A merge then keeps the earlier facts that this read lacks. */
  incomplete(message: string): void;
  /** Ends the visit with this error. What the router has `shown` all the same, as on a login page, is recorded with it. */
  fail(
    kind: "login-required" | "unknown-firmware" | "parse" | "http",
    message: string,
    shown?: Partial<Pick<Facts, "firmware" | "hostname">>,
  ): never;
}

export interface RequestOptions {
  /** Another port of the same router. */
  port?: number;
  /** Whether to speak TLS; by default on ports 443 and 8443. Certificates are not checked. */
  tls?: boolean;
  /** `false` returns a redirect instead of following it. */
  follow?: boolean;
  headers?: Record<string, string>;
}

export interface Page {
  /** 200 when the reply has no header at all, unless it is olsrd's bare 408. */
  readonly status: number;
  readonly headers: { get(name: string): string | null; has(name: string): boolean };
  /** Where the page came from, after redirects. */
  readonly url: string;
  /** Decoded by header, meta tag or content. */
  readonly text: string;
  /** Throws a `parse` error when the page is not JSON. */
  // deno-lint-ignore no-explicit-any -- as Response.json(): the core validates what a plugin makes of it
  json(): any;
  readonly document: Element;
}

/** The part of the DOM that reading a page needs. */
export interface Element {
  /** In upper case, as in the DOM. */
  readonly tagName: string;
  readonly textContent: string;
  readonly parentElement: Element | null;
  readonly nextElementSibling: Element | null;
  readonly children: Element[];
  /** Elements and text; `nodeType` is 1 or 3. */
  readonly childNodes: (Element | { readonly nodeType: 3; readonly textContent: string })[];
  readonly nodeType: 1;
  getAttribute(name: string): string | null;
  querySelector(selector: string): Element | null;
  querySelectorAll(selector: string): Element[];
}

/** Readers for the output of commands that status pages often show. Their results fit `Facts.interfaces`. */
export interface Readers {
  ipAddr(text: string): InterfaceFacts[];
  ifconfig(text: string): InterfaceFacts[];
  iwconfig(text: string): InterfaceFacts[];
}

/** Missing, empty and unreadable values (`N/A`) are left out of the record. */
type Text = string | null | undefined;
/** A number, or text that starts with one, such as `-61 dBm`. */
type Quantity = number | Text;

/** What a plugin found, spelled as the firmware spells it: the core normalises it. Other fields are dropped. */
export interface Facts {
  /** `name` is what people call the release, such as `OpenWrt 21.02`, and `year` is when that came out. */
  firmware: { type: string; version?: Text | number; name?: Text; year?: Quantity };
  hostname?: Text;
  model?: Text;
  /** Degrees, also as `48°12'30"` or `3.75 W`. Empty texts say that the owner gives none; leave it out if that is unknown. */
  location?: { latitude?: Quantity; longitude?: Quantity } | null;
  /** Whether it offers the mesh its Internet connection. This counts where the topology has none of its networks. */
  gateway?: boolean | null;
  /** Whether its `peers` are routers of this mesh even where the topology lacks them. A crawl then visits those too. */
  followPeers?: boolean | null;
  /** The router's, not olsrd's: seconds, or text such as `3 days, 4:05`, `3d 4h 5m` or a whole line of `uptime`. */
  uptime?: Quantity;
  /** The one-minute average. Of `0.12, 0.08, 0.05` the first is taken. */
  load?: Quantity;
  /** In bytes, or with a unit, as in `29400 kB`. */
  memory?: { total?: Quantity; free?: Quantity } | null;
  /** Entries of one name become one interface, and the first value given for a field wins. `lo` is dropped. */
  interfaces?: InterfaceFacts[] | null;
  /** The neighbours that the router hears now. An empty list says that it has none; leave it out if that is unknown. */
  peers?: PeerFacts[] | null;
  /** Facts of the plugin's own, which are kept as they are. */
  extra?: Record<string, string | number | boolean | null | undefined> | null;
  warnings?: string[];
}

export interface PeerFacts {
  /** The neighbour's main address where the router knows it, else its address on this link. */
  address?: Text;
  hostname?: Text;
  /** The name of this router's interface. */
  interface?: Text;
  /** `radio`, `cable` or `tunnel`, or a usual word for one: `wifi`, `ethernet`, `wireguard`… */
  type?: Text;
  /** The share of the neighbour's packets that arrive here: from 0 to 1, or text such as `87%`. */
  lq?: Quantity;
  /** The share of this router's packets that arrive there. */
  nlq?: Quantity;
  /** In dBm. */
  signal?: Quantity;
  noise?: Quantity;
  /** In Mbit/s, or with a unit, as in `6500 kbit/s`. */
  txRate?: Quantity;
  rxRate?: Quantity;
}

export interface InterfaceFacts {
  name: string;
  index?: Quantity;
  up?: boolean | null;
  mac?: Text;
  /** The link's MTU, not olsrd's payload size. */
  mtu?: Quantity;
  linkType?: Text;
  linkBroadcast?: Text;
  qdisc?: Text;
  qlen?: Quantity;
  /** Radio details make it true. */
  wireless?: boolean | null;
  addresses?: AddressFacts[] | null;
  wlan?: WlanFacts | null;
}

export interface AddressFacts {
  /** Must be an IP address; it may end in `/24`. */
  ip: string;
  /** A length, or a dotted netmask. */
  prefix?: Quantity;
  broadcast?: Text;
  scope?: Text;
}

export interface WlanFacts {
  ssid?: Text;
  /** Any usual spelling: `Ad-Hoc`, `ibss`, `Master`, `Managed`, `Mesh Point`… */
  mode?: Text;
  channel?: Quantity;
  /** In MHz or GHz; gives the channel when that is missing. */
  frequency?: Quantity;
  bssid?: Text;
  /** In dBm. */
  signal?: Quantity;
  noise?: Quantity;
  /** In dBm, or with the unit `mW`. */
  txPower?: Quantity;
  /** The channel's width: MHz, or a mode such as `HT40+`. */
  width?: Quantity;
}

export interface TopologyFacts {
  /** `cost` is `null` for an infinite link. */
  links?: { lastHop: string; destination: string; lq?: number; nlq?: number; cost?: number | null }[];
  aliases?: Record<string, string[]>;
  networks?: { network: string; gateway: string }[];
  /** For a mesh without a global topology, in place of `links`: every router's address. Their `peers` give the links. */
  routers?: string[];
  /** Host names by address, for routers that turn out not to be readable. */
  names?: Record<string, string>;
}
