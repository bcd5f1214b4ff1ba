/** `watching.ts HISTORY ROUNDS`: watches the large mesh on a clock that never waits, and prints what that took. */
import { Buffer } from "node:buffer";
import process from "node:process";
import { History } from "../../monitor/history/mod.ts";
import { watch } from "../../monitor/watch/mod.ts";
import { serve } from "../../web/server/mod.ts";
import { visitOptions } from "../helpers/visits.ts";
import { factsAt, ROUTERS, START, topologyAt } from "./large_mesh.ts";

const ROUNDS_A_DAY = 288;

const history = await History.open(Deno.args[0], "create");
const site = await serve({ host: "127.0.0.1", port: 0 });
const controller = new AbortController();
const requests: number[] = [];
const megabytes: number[] = [];
let [now, round] = [START, 0];

// A visit takes three requests, as on real routers.
const read = async (node) => (await Promise.all(["/", "/a", "/b"].map((path) => node.get(path))))[0].json();
const network = (host) => () => {
  const day = Math.floor(round / ROUNDS_A_DAY);
  requests[day] = (requests[day] ?? 0) + 1;
  const body = host === "127.0.0.1" ? topologyAt(now) : factsAt(ROUTERS.indexOf(host), now, { peers: true });
  return Promise.resolve({ status: 200, headers: new Map(), body: Buffer.from(JSON.stringify(body)) });
};

await watch({
  ...visitOptions({ network, plugins: [{ name: "json", claims: () => true, read }] }),
  sources: ["http://127.0.0.1/topology.json"],
  processes: 20,
  history,
  every: 300_000,
  visitEvery: 6 * 3_600_000,
  signal: controller.signal,
  onMesh: site.publish,
  onRound: ({ failures }) => Object.keys(failures).length > 0 && console.error(failures),
  clock: {
    now: () => now,
    async sleep(ms) {
      now += ms;
      // Prometheus asks often, and a person now and then.
      for (const path of round % 100 === 0 ? ["metrics", ""] : round % 4 === 0 ? ["metrics"] : []) {
        await (await fetch(new URL(path, site.url))).arrayBuffer();
      }
      megabytes.push(process.memoryUsage().rss / 1e6);
      if (++round === Number(Deno.args[1])) controller.abort();
    },
  },
});
await site.close();
history.close();
console.error(JSON.stringify({ requests, megabytes }));
process.exit(0);
