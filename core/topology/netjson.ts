/** NetJSON's NetworkGraph and NetworkCollection, as olsrd, olsrd2 and converters write them. */
import { isIpv6 } from "../model/address.ts";
import { asArray, asObject, asText } from "../model/values.ts";
import type { TopologyBuilder } from "./builder.ts";
import { jsonNumber } from "./jsoninfo.ts";
import { addOwn } from "./own.ts";

/** olsrd's own mark of an infinite link, and what converters from jsoninfo make of it. */
const INFINITE_OLSR1 = [4194304, 4096];
/** One more than the largest metric of RFC 7181. */
const INFINITE_OLSR2 = [0xffffff];

function isType({ type }: Record<string, unknown>, name: string): boolean {
  return asText(type)?.trim().toLowerCase() === name.toLowerCase();
}

/** Whether a parsed file is NetJSON that can hold a graph. */
export function isNetjson(value: Record<string, unknown>): boolean {
  return isType(value, "NetworkGraph") || isType(value, "NetworkCollection");
}

function readGraph(graph: Record<string, unknown>, builder: TopologyBuilder): void {
  const named = asText(graph.metric);
  const isEtx = named ? /etx/i.test(named) : !/^olsr(v|d)?2$/i.test(asText(graph.protocol) ?? "");
  const metric = isEtx ? undefined : named || "olsrv2";
  const infinite = isEtx ? INFINITE_OLSR1 : INFINITE_OLSR2;

  // olsrd2 0.15 has ids like id_192.0.2.1, and the address among the properties.
  const addresses = new Map<string, string>();
  for (const node of asArray(graph.nodes).map(asObject)) {
    const id = asText(node.id) ?? "";
    const address = asText(asObject(node.properties).router_addr) ?? id;
    addresses.set(id, address);
    for (const alias of asArray(node.local_addresses)) builder.alias(address, asText(alias) ?? "");
  }
  const addressOf = (id: unknown): string => addresses.get(asText(id) ?? "") ?? asText(id) ?? "";

  const links = asArray(graph.links).map(asObject);
  const costs = links.map((link) => {
    const cost = jsonNumber(link.cost);
    return /^infinite$/i.test(asText(link.cost_text) ?? "") || infinite.includes(cost ?? 0) ? null : cost;
  });
  // Where hops are counted, olsrd gives 0 to the links of others, and calls its own infinite. Of those it lists
  // both directions, unless the neighbour does not hear it.
  const countsHops = isEtx && costs.includes(0) && !costs.some(Boolean);
  const listed = new Set(
    countsHops ? links.map(({ source, target }) => `${asText(source)} ${asText(target)}`) : [],
  );
  const ownAddresses: string[] = [];

  links.forEach((link, index) => {
    const properties = asObject(link.properties);
    const isHop = countsHops &&
      (costs[index] === 0 || listed.has(`${asText(link.target)} ${asText(link.source)}`));
    // olsrd2's word for an announced network is `lan` at the asked router, and `attached` at all others.
    const added = properties.type === "attached" || properties.type === "lan"
      ? builder.network(asText(properties.target_addr) ?? addressOf(link.target), addressOf(link.source))
      : builder.link({
        lastHop: addressOf(link.source),
        destination: addressOf(link.target),
        ...!isHop && {
          lq: jsonNumber(properties.link_quality),
          nlq: jsonNumber(properties.neighbor_link_quality),
          cost: costs[index],
          metric,
        },
      });
    if (!added) {
      builder.problem(`link ${index + 1}`, "its source or target is missing or unreadable; skipped");
    }
    for (const part of properties.type === "local" ? asArray(properties.links) : []) {
      ownAddresses.push(asText(asObject(part).source_addr) ?? "");
    }
  });
  const main = addressOf(graph.router_id);
  // Converters make up a router_id, and other protocols know nothing of OLSR's paths.
  const isListed = addresses.has(asText(graph.router_id) ?? "") ||
    links.some(({ source }) => source === graph.router_id);
  if (isListed && /^olsr/i.test(asText(graph.protocol) ?? "olsr")) {
    addOwn({ main, addresses: ownAddresses.filter((ip) => isIpv6(ip) === isIpv6(main)) }, builder);
  }
  // olsrd2 0.11 lists announced networks apart, among single addresses that a router can merely reach.
  for (const { source, target } of asArray(graph.endpoints).map(asObject)) {
    if (typeof target === "string" && target.includes("/")) builder.network(target, addressOf(source));
  }
}

/** Adds a graph, or every graph of a collection, to `builder`. */
export function readNetjson(value: Record<string, unknown>, builder: TopologyBuilder): void {
  const members = isType(value, "NetworkCollection") ? asArray(value.collection).map(asObject) : [value];
  for (const member of members) if (isType(member, "NetworkGraph")) readGraph(member, builder);
}
