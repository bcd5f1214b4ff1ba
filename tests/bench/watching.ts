/**
 * `watching.ts HISTORY OPTIONS`: watches the large mesh on a clock that never waits, and prints what that took.
 * OPTIONS is JSON: the `rounds`, their `start`, whether the site is `read`, and the folder of an `earlier` release to run.
 */
import { Buffer } from "node:buffer";
import process from "node:process";
import { setImmediate } from "node:timers/promises";
import { DAY, HOUR, MINUTE } from "../../core/model/types.ts";
import { ROOT } from "../helpers/command.ts";
import { factsAt, ROUTERS, topologyAt } from "./large_mesh.ts";

const { rounds, start, read: isRead, earlier } = JSON.parse(Deno.args[1]);
const load = (path: string) => import(`file://${earlier ?? ROOT}/${path}`);
const folder = earlier ? "core" : "monitor";
const { History } = await load(`${folder}/history/mod.ts`);
const { Watcher, watch } = await load(`${folder}/watch/mod.ts`);
const { serve } = await load("web/server/mod.ts");
const { visitOptions } = await load("tests/helpers/visits.ts");

const history = await History.open(Deno.args[0], "create");
const site = await serve({ host: "127.0.0.1", port: 0 });
const controller = new AbortController();
const figures = { requests: [], megabytes: [], cpu: [] };
let [now, round, mockCpu] = [start, 0, 0];

function cpu() {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1e6;
}

const json = (value) => Buffer.from(JSON.stringify(value));
const topologies = { day: -1, bytes: [] };

/** Three take turns each day. To make one in each round would leave garbage that is not the program's. */
function topologyBytes() {
  const day = Math.floor(now / DAY);
  if (day !== topologies.day) Object.assign(topologies, { day, bytes: [] });
  return topologies.bytes[round % 3] ??= json(topologyAt(now));
}

// A visit takes three requests, as on real routers.
const read = async (node) => (await Promise.all(["/", "/a", "/b"].map((path) => node.get(path))))[0].json();
const network = (host) => () => {
  const [day, before] = [Math.floor((now - start) / DAY), cpu()];
  figures.requests[day] = (figures.requests[day] ?? 0) + 1;
  const body = host === "127.0.0.1"
    ? topologyBytes()
    : json(factsAt(ROUTERS.indexOf(host), now, { peers: true }));
  mockCpu += cpu() - before;
  return Promise.resolve({ status: 200, headers: new Map(), body });
};

async function pause() {
  now += MINUTE;
  await setImmediate();
  // Prometheus asks often, and a person now and then.
  for (
    const path of !isRead ? [] : round % 100 === 0 ? ["metrics", ""] : round % 4 === 0 ? ["metrics"] : []
  ) {
    await (await fetch(new URL(path, site.url))).arrayBuffer();
  }
  figures.megabytes.push(process.memoryUsage().rss / 1e6);
  figures.cpu.push(cpu() - mockCpu);
  if (++round === rounds) controller.abort();
}

const options = {
  ...visitOptions({ network, plugins: [{ name: "json", claims: () => true, read }] }),
  sources: ["http://127.0.0.1/topology.json"],
  processes: 20,
  history,
  every: MINUTE,
  visitEvery: 6 * HOUR,
  signal: controller.signal,
};
const report = ({ failures }) => Object.keys(failures).length > 0 && console.error(failures);

if (earlier) {
  await watch({
    ...options,
    onMesh: site.publish,
    onRound: report,
    clock: { now: () => now, sleep: pause },
  });
} else {
  (await load("core/system/memory.ts")).keepMemoryLow();
  const watcher = new Watcher({
    ...options,
    alertAfter: MINUTE,
    audiences: [{ id: "log", send: () => Promise.resolve(void watcher.mesh()) }],
    onChange: () => site.publish(() => watcher.mesh()),
    onRound: ({ health }) => report(health),
    clock: () => now,
  });
  while (!controller.signal.aborted) {
    await watcher.round();
    await watcher.idle();
    await pause();
  }
}
await site.close();
history.close();
console.error(JSON.stringify(figures));
process.exit(0);
