import { normaliseIp, normaliseNetwork } from "../model/address.ts";
import { LIMITS } from "../model/limits.ts";
import type { Link, Network, Tables, Topology } from "../model/types.ts";
import { compact } from "../model/values.ts";
import { shorten } from "../text/format.ts";

const MOST_PROBLEMS = 20;

/** Collects links, aliases and networks in the dump's spelling. */
export class TablesBuilder {
  readonly #links: Link[] = [];
  readonly #aliases = new Map<string, Set<string>>();
  readonly #networks: Network[] = [];
  readonly #ids = new Map<string, string>();

  /** An address in its one spelling; any other id, trimmed. All rows that name a node share one string. */
  protected id(text: string): string {
    let id = this.#ids.get(text);
    if (id === undefined) this.#ids.set(text, id = normaliseIp(text) ?? shorten(text.trim(), LIMITS.text));
    return id;
  }

  /** Adds a link; returns false, and adds nothing, when an end is empty. Numbers out of range are left out. */
  link({ lastHop, destination, lq, nlq, cost, metric, fromPeers }: Link): boolean {
    const link = compact({
      lastHop: this.id(lastHop),
      destination: this.id(destination),
      lq: within(lq, 1),
      nlq: within(nlq, 1),
      cost: cost === null || cost === Infinity ? null : within(cost, Number.MAX_VALUE),
      metric: metric ? shorten(metric, LIMITS.text) : undefined,
      fromPeers,
    });
    if (!link.lastHop || !link.destination) return false;
    this.#links.push(link);
    return true;
  }

  /** Adds another address of a router; returns false when `alias` is no address. */
  alias(main: string, alias: string): boolean {
    const id = this.id(main);
    const ip = normaliseIp(alias);
    if (!id || !ip) return false;
    if (ip !== id) this.#aliases.set(id, (this.#aliases.get(id) ?? new Set<string>()).add(ip));
    return true;
  }

  /** Adds an announced network (`ADDRESS/LENGTH` or `ADDRESS/NETMASK`); returns false when it is none. */
  network(text: string, gateway: string): boolean {
    const network = normaliseNetwork(text);
    const id = this.id(gateway);
    if (!network || !id) return false;
    this.#networks.push({ network, gateway: id });
    return true;
  }

  /** Adds all rows of other tables. `metric` is that of the links which name none. */
  addTables({ links = [], aliases = {}, networks = [] }: Partial<Tables>, metric?: string): void {
    for (const link of links) this.link({ ...link, metric: link.metric ?? metric });
    for (const [main, others] of Object.entries(aliases)) {
      for (const alias of others) this.alias(main, alias);
    }
    for (const { network, gateway } of networks) this.network(network, gateway);
  }

  get tables(): Tables {
    return {
      links: this.#links,
      aliases: Object.fromEntries(Array.from(this.#aliases, ([main, aliases]) => [main, [...aliases]])),
      networks: this.#networks,
    };
  }
}

/** Collects the rows of any topology format, and the rows that could not be read. */
export class TopologyBuilder extends TablesBuilder {
  /** What the asked router shows of itself, and the tables lack. */
  readonly own: TablesBuilder = new TablesBuilder();
  /** Whether the source has a table of announced networks, if only an empty one. */
  showsNetworks = false;
  readonly #routers = new Set<string>();
  readonly #asked = new Set<string>();
  readonly #problems: string[] = [];
  #problemCount = 0;

  /** Adds all of another topology. */
  add(other: Partial<Omit<Topology, "own">> & { own?: Partial<Tables> }): void {
    this.addTables(other, other.metric);
    this.own.addTables(other.own ?? {}, other.metric);
    for (const router of other.routers ?? []) if (this.id(router)) this.#routers.add(this.id(router));
    for (const router of other.asked ?? []) this.asked(router);
    this.showsNetworks ||= !!other.showsNetworks;
  }

  /** Notes the main address of the router that gave the topology. */
  asked(main: string): void {
    if (this.id(main)) this.#asked.add(this.id(main));
  }

  /** Notes what is wrong at `place`, such as "line 7". */
  problem(place: string, message: string): void {
    if (++this.#problemCount <= MOST_PROBLEMS) this.#problems.push(`${place}: ${message}`);
  }

  /** The first problems, and a count of the rest. */
  get problems(): string[] {
    const rest = this.#problemCount - this.#problems.length;
    return rest > 0 ? [...this.#problems, `and ${rest} more such rows`] : this.#problems;
  }

  build(): Topology {
    const [tables, own] = [this.tables, this.own.tables];
    const routers = this.#routers.size > 0 ? [...this.#routers] : undefined;
    const metrics = new Set([...tables.links, ...own.links].map(({ metric }) => metric));
    // The links that `routers` will give have ETX.
    const [metric] = metrics.size === 1 && !routers ? metrics : [];
    for (const part of metric ? [tables, own] : []) {
      part.links = part.links.map((link) => compact({ ...link, metric: undefined }));
    }
    const hasOwn = own.links.length + own.networks.length + Object.keys(own.aliases).length > 0;
    return compact({
      metric,
      ...tables,
      own: hasOwn ? own : undefined,
      routers,
      asked: this.#asked.size > 0 ? [...this.#asked] : undefined,
      showsNetworks: this.showsNetworks && tables.networks.length === 0 || undefined,
    });
  }
}

function within(value: number | undefined, most: number): number | undefined {
  return value !== undefined && value >= 0 && value <= most ? value + 0 : undefined;
}
