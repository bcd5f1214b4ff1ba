/** The benchmarks of a year's history, and of watching. */
import { jsonDumpParts } from "../../core/dump/json.ts";
import { DAY } from "../../core/model/types.ts";
import { History } from "../../monitor/history/mod.ts";
import { scratch } from "../helpers/command.ts";
import { crawlAt, START } from "./large_mesh.ts";
import { measure, memory, row, seconds, times } from "./measure.ts";

const megabytes = (...paths: string[]) =>
  `${Math.round(paths.reduce((sum, path) => sum + Deno.statSync(path).size, 0) / 1e6)} MB`;
const median = (values: number[]) => values.toSorted((a, b) => a - b)[values.length >> 1];

/** The median CPU time of five short runs. */
async function cpuOf(args: string[], prepare = () => {}) {
  const runs = [];
  while (runs.length < 5) runs.push((prepare(), await measure("main.ts", args)).cpu);
  return median(runs);
}

export async function history() {
  using dir = scratch();
  const nights = Array.from(
    { length: 365 },
    (_, n) =>
      dir.file(
        `${n}.json`,
        JSON.stringify(JSON.parse([...jsonDumpParts(crawlAt(START + n * DAY))].join(""))),
      ),
  );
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
    return cpuOf(["history", "add", copy, nights[count - 1]], () => Deno.copyFileSync(before, copy));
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

/** What a year of watching leaves. Of rounds that thinning would merge anyway, only a few a day or hour are added. */
export async function year() {
  using dir = scratch();
  const history = await History.open(dir.file("mesh.db"), "create");
  for (let day = 0; day < 365; day++) {
    const rounds = day < 350 ? 4 : day < 362 ? 48 : 288;
    const time = (round: number) => START + (day + round / rounds) * DAY;
    // watch thins every hour.
    for (let first = 0, batch = rounds === 288 ? 12 : rounds; first < rounds; first += batch) {
      await history.add((add) => {
        for (let round = first; round < first + batch; round++) {
          add(crawlAt(time(round), { isDue: (n) => (n - round) % (rounds / 4) === 0, peers: true }));
        }
      });
      await history.thin(time(first + batch));
    }
  }
  history.close();
  console.log("year: 1,000 routers watched, each with its load, memory, a radio and two peers");
  row("the file", megabytes(dir.file("mesh.db")), "limit 250 MB");
}

export async function watch() {
  using dir = scratch();
  const run = await measure("tests/bench/watching.ts", [dir.file("mesh.db"), "2000"]);
  const { requests, megabytes: resident } = JSON.parse(run.stderr.trimEnd().split("\n").at(-2));
  const polling = 1000 * 3 * 288;
  console.log("watch: 2,000 rounds of 1,000 routers, 5 minutes apart on an injected clock");
  for (const [day, count] of [["first", requests[0]], ["second", requests[1]]]) {
    row(
      `requests on the ${day} day`,
      String(count),
      `1/${Math.floor(polling / count)} of visiting all in every round (limit 1/50)`,
    );
  }
  const usual = (from: number) => `${Math.round(median(resident.slice(from, from + 200)))} MB`;
  row(
    "memory, peak",
    memory(run),
    `limit 200 MB; ${usual(200)} from round 200, ${usual(1000)} from 1,000, ${usual(1800)} from 1,800`,
  );
  row(
    "CPU a round",
    `${(run.cpu / 2000).toFixed(2)} s`,
    "with the metrics read in every 4th round, and the page in every 100th",
  );
}
