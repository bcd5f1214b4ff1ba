/** Drives a `Watcher` round by round, on a clock that never waits and a network that answers from memory. */
import { Buffer } from "node:buffer";
import { NodeError } from "../../core/model/errors.ts";
import { MINUTE } from "../../core/model/types.ts";
import { Watcher } from "../../monitor/watch/mod.ts";
import { alertMessage } from "../../views/alerts.ts";
import { minute, short, sketch } from "./sketches.ts";
import { visitOptions } from "./visits.ts";

/**
 * `play` runs a round for each of its arguments, a minute apart: the words of a `sketch`, a topology, or null for a source
 * that fails. `answer` gives a router's facts, and `refuse` makes the webhook fail.
 */
export function watching(
  h,
  { from = 0, audience = "hook", answer = () => ({}), refuse = () => false, ...options } = {},
) {
  let topology;
  const json = (value) => ({ status: 200, headers: new Map(), body: Buffer.from(JSON.stringify(value)) });
  const network = (host) => async () => {
    if (host === "127.0.0.1" && topology) return json(topology);
    if (host !== "127.0.0.1") it.visits.push(`${it.minute} ${short(host)}`);
    const facts = host !== "127.0.0.1" && await answer(short(host), it.minute);
    if (facts) return json({ firmware: { type: "Acme" }, ...facts });
    throw new NodeError("unreachable", "connection refused");
  };
  const it = {
    minute: from,
    visits: [],
    /** Each as its minute and its text, without the details in brackets. */
    messages: [],
    bodies: [],
    failures: [],
    pauses: [],
    async round(words) {
      topology = typeof words === "string" ? sketch(0, words).topology : words;
      it.pauses.push(await it.watcher.round());
    },
    async play(...script) {
      for (const words of script) {
        await it.round(words);
        await it.watcher.idle();
        it.minute++;
      }
      return it;
    },
  };
  const send = (alerts) => {
    if (refuse(it.minute)) return Promise.reject(new Error("the webhook answered with status 500"));
    it.bodies.push(alertMessage(alerts, it.watcher.mesh()));
    it.messages.push(short(`${it.minute} ${it.bodies.at(-1).text.replace(/ \(.*?\)/g, "")}`));
    return Promise.resolve();
  };
  it.watcher = new Watcher({
    ...visitOptions({
      network,
      plugins: [{ name: "json", claims: () => true, read: async (node) => (await node.get("/")).json() }],
    }),
    sources: ["http://127.0.0.1/topology.json"],
    processes: 4,
    retries: 0,
    history: h.history,
    every: MINUTE,
    alertAfter: MINUTE,
    visitEvery: 360 * MINUTE,
    clock: () => minute(it.minute),
    audiences: [{ id: audience, send }],
    onRound: ({ health }) => it.failures.push(Object.keys(health.failures).join()),
    ...options,
  });
  return it;
}

export const times = (count: number, words) => Array(count).fill(words);
