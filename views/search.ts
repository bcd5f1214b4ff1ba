/** Which routers some words find. The page and `list` share this search. */
import { factsOf, firmwareOf, isGateway, type MeshRouter, type RouterState } from "../core/mesh/mesh.ts";
import { inNetwork, isIpv6, normaliseNetwork } from "../core/model/address.ts";
import { memoised } from "../core/model/values.ts";

/** The page's routers have no links of their own. */
export type Searchable = Omit<MeshRouter, "links" | "inTopology">;

type Test = (router: Searchable) => boolean;

/** As two words, `channel 13` would find every address with a 13 in it. */
const CHANNEL = /(?<!\S)(?:channel[\s:=]*|ch[\s:=]+)(-?\d+)(?!\S)/g;

const STATE_TEXTS: Record<RouterState, string> = {
  ok: "read",
  stale: "stale",
  error: "failed",
  unvisited: "not crawled",
  gone: "gone",
};

/** Returns a text as it is compared. */
export function fold(text: string): string {
  return text.normalize().toLowerCase();
}

function addressesOf(router: Searchable): string[] {
  const own = factsOf(router)?.interfaces.flatMap(({ addresses }) => addresses.map(({ ip }) => ip)) ?? [];
  return [router.id, ...router.aliases, ...router.formerAddresses, ...own];
}

/** Returns the channels of a router's radios, lowest first. */
export function channelsOf(router: Pick<MeshRouter, "record">): number[] {
  const channels = factsOf(router)?.interfaces.flatMap(({ wlan }) => wlan?.channel ?? []);
  return [...new Set(channels)].sort((a, b) => a - b);
}

const textOf = memoised((router: Searchable): string => {
  const [{ record }, facts] = [router, factsOf(router)];
  return fold(
    [
      addressesOf(router),
      router.hostname,
      router.registeredName,
      router.site,
      router.networks,
      isGateway({ ...router, links: [], inTopology: true }) ? "gateway" : "",
      STATE_TEXTS[router.state],
      channelsOf(router).length > 0 ? "channel" : "",
      Object.values(firmwareOf(router) ?? {}),
      facts?.model,
      Object.values(facts?.extra ?? {}).filter((value) => typeof value === "string"),
      record?.status === "error" ? record.error.kind : record?.lastError?.kind,
      facts?.interfaces.map(({ mac, wlan }) => [mac, wlan?.ssid, wlan?.bssid]),
    ].flat(2).join("\n"),
  );
});

/** Finds who has an address in the network, and who names it, as in an announcement. 192.0.2.1 is no part of 192.0.2.10. */
function networkTest(word: string, network: string): Test {
  const contains = inNetwork(network);
  const end = word.endsWith("::") ? "" : isIpv6(word) ? "(?![\\da-f:])" : "(?!\\d)";
  const whole = new RegExp(`(?<![\\d.])${word.replace(/[.[\]]/g, "\\$&")}${end}`);
  return (router) => addressesOf(router).some(contains) || whole.test(textOf(router));
}

function wordTest(word: string): Test {
  const network = normaliseNetwork(word);
  if (network) return networkTest(word, network);
  return (router) =>
    [router.state, router.state === "gone" ? "down" : "up"].includes(word) || textOf(router).includes(word);
}

/**
 * Returns a test of whether a router matches every word of a query. An address, a network, a state, `up`, `down` and
 * `channel 13` match as such, and any word as a part of some fact.
 */
export function searchFor(query: string): Test {
  const typed = fold(query);
  const channels = Array.from(typed.matchAll(CHANNEL), ([, channel]) => Number(channel));
  const tests = typed.replace(CHANNEL, "").split(/\s+/).filter(Boolean).map(wordTest);
  return (router) =>
    tests.every((test) => test(router)) && channels.every((channel) => channelsOf(router).includes(channel));
}
