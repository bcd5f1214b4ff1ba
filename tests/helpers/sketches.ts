/** Crawls in a few words, for tests of incidents. Router N has the address 192.0.2.N. */
import { MINUTE, timestamp } from "../../core/model/types.ts";
import { crawlOf } from "../../monitor/incidents/crawls.ts";
import { emptyState } from "../../monitor/incidents/state.ts";
import { step } from "../../monitor/incidents/step.ts";
import { link, ok } from "./dumps.ts";
import { at } from "./histories.ts";

/** `7` is 192.0.2.7, and `x7` is 2001:db8::7. */
export const ip = (word) => `${word}`.startsWith("x") ? `2001:db8::${word.slice(1)}` : `192.0.2.${word}`;
export const short = (text: string) => text.replaceAll("192.0.2.", "").replaceAll("2001:db8::", "x");
export const minute = (n: number) => at(0) + n * MINUTE;

/**
 * The dump of minute `n`. Its words are a link `1-2` or `1-2:COST` (0 is infinite), one row of olsrd2 `1>2`, the asked
 * router `@1`, a gateway `g1`, and `hna` for an empty table of networks. `records` has what visits showed.
 */
export function sketch(n: number, words: string, records = {}) {
  const topology = { links: [], aliases: {}, networks: [] };
  for (const word of words.split(" ").filter(Boolean)) {
    const [a, b, cost = "1"] = word.split(/[->:]/);
    if (word === "hna") topology.showsNetworks = true;
    else if (word[0] === "@") (topology.asked ??= []).push(ip(word.slice(1)));
    else if (word[0] === "g") topology.networks.push({ network: "0.0.0.0/0", gateway: ip(word.slice(1)) });
    else if (word.includes(">")) {
      topology.links.push({ lastHop: ip(a), destination: ip(b), cost: 9, metric: "ff_dat_metric" });
    } else topology.links.push(...link([ip(a), ip(b)], { cost: Number(cost) || null }));
  }
  const time = timestamp(minute(n));
  return {
    time,
    topology,
    nodes: new Map(Object.entries(records).map(([id, more]) => [ip(id), ok([], { time, ...more })])),
  };
}

/** An incident as `outage 5-9 [3 4] heads 3 links 2-3`, with its minutes. */
export function gist({ kind, since, until, routers, heads, links, family }) {
  const [from, to] = [since, until].map((time) => time ? (Date.parse(time) - at(0)) / MINUTE : "");
  const parts = [
    heads.length > 0 && `heads ${heads.join(" ")}`,
    links.length > 0 && `links ${links.map((ends) => ends.join("-")).join(" ")}`,
  ];
  return short(
    [`${kind} ${from}-${to} [${routers.join(" ")}]`, ...parts, family && `IPv${family}`].filter(Boolean).join(
      " ",
    ),
  );
}

/** Runs the step over dumps. Returns the incidents as they are in the end, and the last state. */
export function stepped(dumps, state = emptyState()) {
  const incidents = new Map();
  for (const dump of dumps) {
    const result = step(state, crawlOf(dump, [...state.families.keys()]));
    for (const id of result.withdrawn.incidents) incidents.delete(id);
    for (const { incident } of result.incidents) incidents.set(incident.id, incident);
    state = result.state;
  }
  return { incidents: [...incidents.values()], state };
}
