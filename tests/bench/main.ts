/** `deno task bench [NAME...]`: each figure beside its limit, or beside a bare client in the same run. */
import { Buffer } from "node:buffer";
import { gzipSync } from "node:zlib";
import { FIXTURES, scratch } from "../helpers/command.ts";
import { FAULTS, recorded, reply, serve, SILENT, site, txtinfo } from "../helpers/routers.ts";
import { history, rounds, watch, year } from "./long_runs.ts";
import { measure, memory, row, seconds, times } from "./measure.ts";

const MIX = [
  "backfire-010",
  "backfire-011",
  "backfire-012",
  "freifunk-broadcom",
  "httpinfo-0.6.3",
  "routeros-open",
  "openwrt-08",
]
  .map(recorded);
const POOL = 20;

const mix = (count: number) => Array.from({ length: count }, (_, i) => MIX[i % MIX.length]);
const addresses = (count: number) =>
  Array.from({ length: count }, (_, i) => `10.${i >> 16}.${i >> 8 & 255}.${i & 255}`);
/** Crawls the routers, and then, with `bare`, makes the same requests with the bare client. */
async function crawl(routers, { latency = 0, flags = [], bare = false } = {}) {
  await using mesh = await serve(routers, { latency });
  using dir = scratch();
  const ours = await measure("main.ts", [
    "crawl",
    "-o",
    dir.file("t", mesh.topology),
    ...mesh.ports,
    "-d",
    dir.file("d"),
    ...flags,
  ]);
  const stats = { ...mesh.stats };
  const plan = mesh.hosts.map(({ address, port, asked }) => ({
    address,
    port,
    requests: asked.map(({ text }) => text),
  }));
  const floor = bare
    ? await measure("tests/bench/bare_client.ts", [dir.file("plan", JSON.stringify(plan))])
    : undefined;
  return { ours, floor, stats, read: ours.stderr.match(/^\d+ nodes: .*/m)[0] };
}

const BENCHMARKS = {
  async live() {
    const { ours, floor, stats, read } = await crawl(mix(450), { latency: 200, bare: true });
    const limit = stats.requests * 0.2 / POOL;
    console.log(`live: 200 ms before each reply; ${read}`);
    row(
      "wall",
      seconds(ours.wall),
      `${times(ours.wall, limit)} requests × latency ÷ ${POOL} (limit 1.15); bare client ${
        seconds(floor.wall)
      }`,
    );
    row("requests a node", (stats.requests / 450).toFixed(2), "limit 3.4");
  },

  async field() {
    const alone = await crawl(mix(450), { latency: 200 });
    console.log(`field: as live, beside hosts that drop every packet and are tried twice; ${alone.read}`);
    row("wall, no dead host", seconds(alone.ours.wall), "");
    for (const [dead, limit] of [[50, 2.6], [200, 3.5]]) {
      // They come last, which is the worst order.
      const { ours, stats, read } = await crawl([...mix(450), ...Array(dead).fill(SILENT)], { latency: 200 });
      const beside = `${times(ours.wall, alone.ours.wall)} that (limit ${limit})`;
      row(
        `wall, ${dead} dead hosts`,
        seconds(ours.wall),
        `${beside}; ${stats.peak} connections at once; ${read}`,
      );
    }
  },

  async dead() {
    await using mesh = await serve([...mix(450), ...Array(50).fill(SILENT)], { latency: 200 });
    using dir = scratch();
    const words = [
      "crawl",
      "-o",
      dir.file("t", mesh.topology),
      ...mesh.ports,
      "--history",
      dir.file("mesh.db"),
    ];
    console.log("dead: as field with 50 dead hosts, three times into one history");
    for (const nth of ["first", "second", "third"]) {
      Object.assign(mesh.stats, { requests: 0, peak: 0 });
      const { wall } = await measure("main.ts", words);
      const { requests, peak } = mesh.stats;
      const limit = nth === "third" ? " (limit 1.3)" : "";
      row(
        `wall, ${nth} crawl`,
        seconds(wall),
        `${
          times(wall, requests * 0.2 / POOL)
        } requests × latency ÷ ${POOL}${limit}; ${peak} connections at once`,
      );
    }
  },

  async busy() {
    const small = await crawl(mix(1000), { bare: true });
    console.log(`busy: no latency; ${small.read}`);
    row("CPU", seconds(small.ours.cpu), `limit 6 s; bare client ${seconds(small.floor.cpu)}`);
    row("memory", memory(small.ours), `limit 130 MB; bare client ${memory(small.floor)}`);
    const large = await crawl(mix(10_000));
    console.log(`busy: ${large.read}`);
    row("CPU", seconds(large.ours.cpu), `${times(large.ours.cpu, small.ours.cpu)} that of 1,000 (limit 11)`);
    row("memory", memory(large.ours), "limit 200 MB");
  },

  async faults() {
    const bomb = reply(gzipSync(Buffer.alloc(256 << 20)), { headers: { "content-encoding": "gzip" } });
    const kinds = {
      "endless replies": FAULTS.endless,
      "gzip bombs": () => bomb,
      "pages nested 100,000 deep": site({ "/": reply(`<big>UBNT-Version: ${"<div>".repeat(100_000)}`) }),
      "pages of 8 MB": site({ "/": reply(`<big>UBNT-Version: ${"<p>ä more</p>".repeat(570_000)}`) }),
    };
    console.log("faults: 40 bad hosts in a row, then 20 good ones");
    for (const [name, router] of Object.entries(kinds)) {
      const { ours, read } = await crawl([...Array(40).fill(router), ...mix(20)]);
      row(`memory, ${name}`, memory(ours), `limit 350 MB; ${seconds(ours.wall)}; ${read}`);
    }
  },

  async topology() {
    using dir = scratch();
    const run = (links: number) => measure("main.ts", ["topology", dir.file("t", txtinfo(addresses(links)))]);
    const [tenth, whole] = [await run(10_000), await run(100_000)];
    console.log("topology: txtinfo");
    row("CPU, 100,000 links", seconds(whole.cpu), `${times(whole.cpu, tenth.cpu)} that of 10,000 (limit 10)`);
  },

  async merge() {
    using dir = scratch();
    const { nodes, ...head } = JSON.parse(Deno.readTextFileSync(`${FIXTURES}/released/dump-1.json`));
    const records = Object.values(nodes);
    const day = (n: number) =>
      JSON.stringify({
        ...head,
        nodes: Object.fromEntries(addresses(1000).map((ip, i) => [ip, records[(i + n) % records.length]])),
      });
    const flags = Array.from({ length: 365 }, (_, n) => ["-r", dir.file(`${n}.json.gz`, gzipSync(day(n)))]);
    const run = (count: number) =>
      measure("main.ts", ["parse", ...flags.slice(0, count).flat(), "-o", dir.file("all.json")]);
    const [tenth, whole] = [await run(36), await run(365)];
    console.log("merge: dumps of 1,000 nodes");
    row("CPU, 365 dumps", seconds(whole.cpu), `${times(whole.cpu, tenth.cpu)} that of 36 (limit 10)`);
    row("memory, 365 dumps", memory(whole), `${memory(tenth)} for 36`);
  },
  history,
  rounds,
  watch,
  year,
};

const unknown = Deno.args.filter((name) => !Object.hasOwn(BENCHMARKS, name));
if (unknown.length > 0) {
  console.error(`no benchmark ${unknown.join(", ")}; there are ${Object.keys(BENCHMARKS).join(", ")}`);
  Deno.exit(2);
}
// The first run of a checkout also compiles it.
await measure("main.ts", ["--version"]);
for (const name of Deno.args.length > 0 ? Deno.args : Object.keys(BENCHMARKS)) await BENCHMARKS[name]();
