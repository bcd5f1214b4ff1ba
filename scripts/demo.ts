/** The demo: crawls a recorded mesh, gives it a month of history, and asks about it. Takes a folder; by default demo/. */
import { spawnSync } from "node:child_process";
import { mkdirSync, rmSync } from "node:fs";
import { join, relative } from "node:path";
import process from "node:process";
import { jsonDumpParts } from "../core/dump/json.ts";
import { readDump } from "../core/dump/read.ts";
import { writeOutput } from "../core/system/files.ts";
import { monthOf } from "./demo_month.ts";
import { ROOT, runScript } from "./deno.ts";

const folder = process.argv[2] ?? "demo";
const [dump, nights, history, page] = ["mesh.json", "nights", "mesh.db", "mesh.html"]
  .map((name) => join(folder, name)) as [string, string, string, string];

function fixture(path: string): string {
  return relative(".", join(ROOT, "fixtures", path));
}

/** Shows a command, and runs it. */
function spider(...args: string[]): void {
  console.log(`\n$ olsr-spider ${args.join(" ")}`);
  const program = ["run", "-A", "--config", join(ROOT, "deno.json"), join(ROOT, "main.ts")];
  const { status } = spawnSync(Deno.execPath(), [...program, ...args], { stdio: "inherit" });
  if (status !== 0) throw new Error(`olsr-spider ${args[0]} failed`);
}

await runScript(async () => {
  // The month ends today, so that of an earlier run cannot be added to.
  for (const path of [dump, nights, history, `${history}-wal`, `${history}-shm`]) {
    rmSync(path, { recursive: true, force: true });
  }
  mkdirSync(nights, { recursive: true });
  console.log("The demo replays recorded routers, and makes up a month of their past.\nIt uses no network.");
  const mesh = [
    "-o",
    fixture("demo/topology.txt"),
    "--names",
    fixture("demo/hosts"),
    "--replay",
    fixture("nodes"),
  ];
  spider("crawl", ...mesh, "--olsr-ports", "-d", dump);
  for (const night of monthOf(await readDump(dump, console.error), Date.now())) {
    writeOutput(join(nights, `${night.time?.slice(0, 10)}.json`), jsonDumpParts(night));
  }
  spider("history", "add", history, nights);
  const register = ["--register", fixture("demo/register.csv")];
  spider("report", history, ...register, "-o", page, "--title", "Demo");
  spider("list", history, ...register);
  spider("check", history, ...register, "--brief", "--fail-on", "never");
  console.log(
    `\nOpen ${page} in a browser, or ask about one router:\n  deno run -A main.ts show ${history} gasometer-ost`,
  );
});
