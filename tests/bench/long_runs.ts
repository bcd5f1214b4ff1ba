/** The benchmarks of a year's history, and of watching. */
import { jsonDumpParts } from "../../core/dump/json.ts";
import { DAY } from "../../core/model/types.ts";
import { History } from "../../monitor/history/mod.ts";
import { ROOT, scratch } from "../helpers/command.ts";
import { must } from "../packages/smoke.ts";
import { crawlAt, START } from "./large_mesh.ts";
import { measure, memory, row, seconds, times } from "./measure.ts";

const megabytes = (...paths: string[]) =>
  `${Math.round(paths.reduce((sum, path) => sum + Deno.statSync(path).size, 0) / 1e6)} MB`;
const median = (values: number[]) => values.toSorted((a, b) => a - b)[values.length >> 1];

/** The median CPU time of five short runs. */
async function cpuOf(args: string[], { prepare = () => {}, main = "main.ts" } = {}) {
  const runs = [];
  while (runs.length < 5) runs.push((prepare(), await measure(main, args)).cpu);
  return median(runs);
}

function writeNights(dir, length: number): string[] {
  const compact = (n: number) =>
    JSON.stringify(JSON.parse([...jsonDumpParts(crawlAt(START + n * DAY))].join("")));
  return Array.from({ length }, (_, n) => dir.file(`${n}.json`, compact(n)));
}

async function watching(history: string, options) {
  const run = await measure("tests/bench/watching.ts", [history, JSON.stringify(options)]);
  return { run, ...JSON.parse(run.stderr.trimEnd().split("\n").at(-2)) };
}

export async function history() {
  using dir = scratch();
  const nights = writeNights(dir, 365);
  const [db, all] = [dir.file("mesh.db"), dir.file("all.json")];
  console.log(`history: 365 nights of 1,000 routers and 2,500 pairs, ${megabytes(...nights)} of dumps`);
  const merging = await measure("main.ts", ["parse", ...nights.flatMap((path) => ["-r", path]), "-o", all]);
  const adding = await measure("main.ts", ["history", "add", db, ...nights]);
  row("the file", megabytes(db), "limit 60 MB");
  row(
    "CPU, adding all",
    seconds(adding.cpu),
    `${times(adding.cpu, merging.cpu)} that of merging them (limit 3)`,
  );
  row("memory, adding all", memory(adding), `limit 250 MB; merging ${memory(merging)}`);

  const addOne = async (count: number) => {
    const [before, copy] = [dir.file(`${count}.db`), dir.file("copy.db")];
    await measure("main.ts", ["history", "add", before, ...nights.slice(0, count - 1)]);
    return cpuOf(["history", "add", copy, nights[count - 1]], {
      prepare: () => Deno.copyFileSync(before, copy),
    });
  };
  const [early, late] = [await addOne(30), await addOne(365)];
  row("CPU, adding the 365th", `${late.toFixed(2)} s`, `${times(late, early)} that of the 30th`);
  const exporting = (source: string) => cpuOf(["export", source, "-f", "jsonl", "-o", dir.file("out")]);
  const [ours, dump] = [await exporting(db), await exporting(all)];
  row(
    "CPU, exporting the latest state",
    `${ours.toFixed(2)} s`,
    `${times(ours, dump)} that of the merged dump (limit 2)`,
  );
}

/**
 * What a year of watching leaves. Until its last days, whose rounds are a minute apart, only a few rounds a day or hour
 * are added, since thinning would merge or drop the others.
 */
export async function year() {
  using dir = scratch();
  const history = await History.open(dir.file("mesh.db"), "create");
  for (let day = 0; day < 362; day++) {
    const rounds = day < 350 ? 4 : 48;
    const time = (round: number) => START + (day + round / rounds) * DAY;
    await history.add((add) => {
      for (let round = 0; round < rounds; round++) {
        add(crawlAt(time(round), { isDue: (n) => (n - round) % (rounds / 4) === 0, peers: true }));
      }
    });
    await history.thin(time(rounds));
  }
  history.close();
  await watching(dir.file("mesh.db"), { rounds: 3 * 1440, start: START + 362 * DAY });
  console.log("year: 1,000 routers watched, each with its load, memory, a radio and two peers");
  row("the file", megabytes(dir.file("mesh.db")), "limit 250 MB");
}

/** The release before incidents. */
const EARLIER = "39caaea";

export async function rounds() {
  using dir = scratch();
  const nights = writeNights(dir, 60);
  const unpack = 'mkdir "$1" && git archive "$0" | tar -x -C "$1"';
  await must("sh", ["-c", unpack, EARLIER, dir.file(EARLIER)], { cwd: ROOT });
  const costs = async (earlier?: string) => {
    const [main, db] = [`${earlier ?? "."}/main.ts`, `${earlier ?? dir.path}/mesh.db`];
    await measure(main, ["history", "add", db, ...nights]);
    const check = await cpuOf(["check", db, "--fail-on", "never"], { main });
    const { cpu } = await watching(db, { rounds: 140, start: START + 59.1 * DAY, earlier });
    return { check, round: (cpu[139] - cpu[19]) / 120 };
  };
  const [ours, theirs] = [await costs(), await costs(dir.file(EARLIER))];
  console.log("rounds: 1,000 routers with 60 nights of history, watched every minute");
  for (const [key, what, limit] of [["round", "CPU a round", 0.25], ["check", "CPU, check", 0.5]]) {
    const beside = `${times(ours[key], theirs[key])} the ${
      theirs[key].toFixed(2)
    } s of ${EARLIER} (limit ${limit})`;
    row(what, `${ours[key].toFixed(2)} s`, beside);
  }
}

export async function watch() {
  using dir = scratch();
  const { run, requests, megabytes: resident } = await watching(dir.file("mesh.db"), {
    rounds: 2880,
    start: START,
    read: true,
  });
  const polling = 1000 * 3 * 288;
  console.log("watch: two days of 1,000 routers, with rounds a minute apart on an injected clock");
  for (const [day, count] of [["first", requests[0]], ["second", requests[1]]]) {
    row(
      `requests on the ${day} day`,
      String(count),
      `1/${Math.floor(polling / count)} of visiting all every five minutes (limit 1/50)`,
    );
  }
  const usual = (from: number) => `${Math.round(median(resident.slice(from, from + 200)))} MB`;
  row(
    "memory, peak",
    memory(run),
    `limit 200 MB; ${usual(200)} from round 200, ${usual(1400)} from 1,400, ${usual(2680)} from 2,680`,
  );
  row(
    "CPU a round",
    `${(run.cpu / 2880).toFixed(2)} s`,
    "with the metrics read in every 4th round, and the page in every 100th",
  );
}
