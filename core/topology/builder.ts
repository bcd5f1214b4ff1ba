import { normaliseIp, normaliseNetwork } from "../model/address.ts";
import { LIMITS } from "../model/limits.ts";
import type { Link, Network, Topology } from "../model/types.ts";
import { compact } from "../model/values.ts";
import type { TopologyFacts } from "../plugin.ts";
import { shorten } from "../text/format.ts";

const MOST_PROBLEMS = 20;

/** Collects the rows of any topology format, in the dump's spelling, and the rows that could not be read. */
export class TopologyBuilder {
  /** Set when costs are not ETX. */
  metric?: string;
  readonly #links: Link[] = [];
  readonly #aliases = new Map<string, Set<string>>();
  readonly #networks: Network[] = [];
  readonly #ids = new Map<string, string>();
  readonly #problems: string[] = [];
  #problemCount = 0;

  /** An address in its one spelling; any other id, trimmed. All rows that name a node share one string. */
  #id(text: string): string {
    let id = this.#ids.get(text);
    if (id === undefined) this.#ids.set(text, id = normaliseIp(text) ?? shorten(text.trim(), LIMITS.text));
    return id;
  }

  /** Adds a link; returns false, and adds nothing, when an end is empty. Numbers out of range are left out. */
  link({ lastHop, destination, lq, nlq, cost }: Link): boolean {
    const link = compact({
      lastHop: this.#id(lastHop),
      destination: this.#id(destination),
      lq: within(lq, 1),
      nlq: within(nlq, 1),
      cost: cost === null || cost === Infinity ? null : within(cost, Number.MAX_VALUE),
    });
    if (!link.lastHop || !link.destination) return false;
    this.#links.push(link);
    return true;
  }

  /** Adds another address of a router; returns false when `alias` is no address. */
  alias(main: string, alias: string): boolean {
    const id = this.#id(main);
    const ip = normaliseIp(alias);
    if (!id || !ip) return false;
    if (ip !== id) this.#aliases.set(id, (this.#aliases.get(id) ?? new Set<string>()).add(ip));
    return true;
  }

  /** Adds an announced network (`ADDRESS/LENGTH` or `ADDRESS/NETMASK`); returns false when it is none. */
  network(text: string, gateway: string): boolean {
    const network = normaliseNetwork(text);
    const id = this.#id(gateway);
    if (!network || !id) return false;
    this.#networks.push({ network, gateway: id });
    return true;
  }

  /** Adds all of another topology. */
  add(other: TopologyFacts & { metric?: string }): void {
    this.metric ??= other.metric;
    for (const link of other.links ?? []) this.link(link);
    for (const [main, aliases] of Object.entries(other.aliases ?? {})) {
      for (const alias of aliases) this.alias(main, alias);
    }
    for (const { network, gateway } of other.networks ?? []) this.network(network, gateway);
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
    return compact({
      metric: this.metric,
      links: this.#links,
      aliases: Object.fromEntries(Array.from(this.#aliases, ([main, aliases]) => [main, [...aliases]])),
      networks: this.#networks,
    });
  }
}

function within(value: number | undefined, most: number): number | undefined {
  return value !== undefined && value >= 0 && value <= most ? value + 0 : undefined;
}
