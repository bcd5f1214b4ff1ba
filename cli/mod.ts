/** The command line: its commands, and how each outcome becomes an exit code. */
import process from "node:process";
import { Command, CommanderError, type CommandUnknownOpts } from "@commander-js/extra-typings";
import { causeOf, SpiderError, UsageError } from "../core/model/errors.ts";
import { keepMemoryLow } from "../core/system/memory.ts";
import { examples } from "./arguments.ts";
import { checkCommand } from "./check.ts";
import { completionsCommand } from "./completions.ts";
import { type Context, EXIT } from "./context.ts";
import { crawlCommand } from "./crawl.ts";
import { diffCommand } from "./diff.ts";
import { exportCommand } from "./export.ts";
import { historyCommand } from "./history.ts";
import { listCommand } from "./list.ts";
import { flushMessages, guardStreams, note, print } from "./output.ts";
import { parseCommand } from "./parse.ts";
import { pluginCommand } from "./plugin.ts";
import { Interrupted } from "./progress.ts";
import { reportCommand } from "./report.ts";
import { showCommand } from "./show.ts";
import { topologyCommand } from "./topology.ts";
import { watchCommand } from "./watch.ts";
import { useZone } from "./zone.ts";
import manifest from "../package.json" with { type: "json" };

const COMMANDS = [
  crawlCommand,
  watchCommand,
  parseCommand,
  historyCommand,
  topologyCommand,
  listCommand,
  showCommand,
  checkCommand,
  diffCommand,
  reportCommand,
  exportCommand,
  pluginCommand,
];

/** Makes a command and those below it throw instead of exiting, and hand their help to `writeOut`. */
function tame(command: CommandUnknownOpts, writeOut: (text: string) => void): void {
  // The help has no colour, and commander's own way to ask for it needs permissions that the executable lacks.
  const plain = { getOutHasColors: () => false, getErrHasColors: () => false };
  command.exitOverride().configureOutput({ writeOut, ...plain }).showHelpAfterError(
    "(--help shows the usage)",
  );
  for (const sub of command.commands) tame(sub, writeOut);
}

async function execute(context: Context): Promise<void> {
  const program = new Command("olsr-spider")
    .description("Crawls an OLSR mesh and records each router's firmware, interfaces, addresses and radios.")
    .version(manifest.version, "--version", "print the version")
    .enablePositionalOptions()
    .addHelpText(
      "after",
      examples([
        ["Crawl a mesh, with its operators' permission", "crawl -o tcp://localhost:2006 --history mesh.db"],
        ["See what is broken", "check mesh.db"],
        ["Keep a live map, with metrics and alerts", "watch -o http://192.0.2.1 --history mesh.db"],
      ]),
    );
  for (const create of COMMANDS) program.addCommand(create(context));
  useZone(program, process.argv.slice(2));
  program.addCommand(completionsCommand(program));
  let help = "";
  tame(program, (text) => help += text);
  try {
    await program.parseAsync(process.argv.slice(2), { from: "user" });
  } finally {
    if (help) await print(help);
  }
}

function exitCodeOf(error: unknown): number {
  // Commander has said what is wrong.
  if (error instanceof CommanderError) return error.exitCode === 0 ? EXIT.done : EXIT.usage;
  if (error instanceof Interrupted) {
    note(error.message);
    return EXIT.interrupted;
  }
  note(
    error instanceof SpiderError
      ? `error: ${error.message}`
      : `error: a fault in olsr-spider: ${causeOf(error)}`,
  );
  if (process.env.OLSR_SPIDER_STACK) console.error(error);
  return error instanceof UsageError ? EXIT.usage : EXIT.failed;
}

/** Runs the command that the process was started with, and ends the process, whatever a plugin has left running. */
export async function run(context: Context): Promise<never> {
  guardStreams();
  keepMemoryLow();
  const code = await execute(context).then(() => process.exitCode ?? EXIT.done, exitCodeOf);
  await flushMessages();
  process.exit(code);
}
