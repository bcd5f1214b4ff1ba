import process from "node:process";
import { Command, type CommandUnknownOpts, Option } from "@commander-js/extra-typings";
import { expandDumps } from "../core/dump/paths.ts";
import { readDump } from "../core/dump/read.ts";
import { findRouter } from "../core/mesh/find.ts";
import { nameOf } from "../core/mesh/mesh.ts";
import { SpiderError, UsageError } from "../core/model/errors.ts";
import { type Dump, timestamp } from "../core/model/types.ts";
import { inputName, isSameFile } from "../core/system/files.ts";
import { trimMemory } from "../core/system/memory.ts";
import { plural, toJson } from "../core/text/format.ts";
import type { Access } from "../monitor/history/file.ts";
import { History } from "../monitor/history/mod.ts";
import { isHistory } from "../monitor/history/source.ts";
import { eventLines } from "../views/events.ts";
import { examples } from "./arguments.ts";
import { timeArgument } from "./inputs.ts";
import { note, print, printLines, showStatus, warn } from "./output.ts";

const FILE = ["<FILE>", "the history"] as const;
const ROUTER = "any of its addresses, past ones too, or its name";

/** Says why nothing seems to happen. */
export function noteWaiting(path: string): void {
  note(`waiting for another program that is writing ${path}`);
}

async function withHistory<T>(
  path: string,
  access: Access,
  work: (history: History) => Promise<T>,
): Promise<T> {
  const history = await History.open(path, access, { onWait: () => noteWaiting(path) });
  try {
    return await work(history);
  } finally {
    history.close();
  }
}

/** The dump in a file. One that cannot be read is told of, and costs only itself. */
async function readOrTell(path: string): Promise<Dump | undefined> {
  try {
    if (isHistory(path)) {
      throw new SpiderError(`${path} is a history itself; add the dumps that it was made of`);
    }
    const dump = await readDump(path, warn);
    if (dump.time || dump.nodes.size > 0) return dump;
    throw new SpiderError(`${inputName(path)} has no record, and so no time`);
  } catch (error) {
    if (!(error instanceof SpiderError)) throw error;
    note(`error: ${error.message}`);
  }
}

async function add(path: string, inputs: string[]): Promise<void> {
  const files = expandDumps(inputs, warn).filter((file) => !isSameFile(file, path));
  const counts = { added: 0, known: 0, failed: 0 };
  const span = await withHistory(path, "create", async (history) => {
    await history.add(async (addDump) => {
      for (const [place, file] of files.entries()) {
        if (process.stderr.isTTY) showStatus(`${place}/${files.length} dumps`);
        trimMemory(48);
        const dump = await readOrTell(file);
        const { kind, isNew } = dump ? addDump(dump) : {};
        counts[!dump ? "failed" : isNew ? "added" : "known"]++;
        if (kind === "archive" && isNew) {
          note(`${inputName(file)} is a merge of several crawls: it adds facts, but no events`);
        }
      }
    }).finally(() => showStatus(""));
    return history.span;
  });
  const known = counts.known > 0 ? ` (it had ${counts.known} already)` : "";
  const reach = span ? `; its crawls are from ${span.map(timestamp).join(" to ")}` : "";
  note(`added ${plural(counts.added, "dump")} to ${path}${known}${reach}`);
  if (counts.failed > 0) throw new SpiderError(`${plural(counts.failed, "file")} could not be added`);
}

function addCommand(): CommandUnknownOpts {
  return new Command("add")
    .description("add dumps, pickles and folders of them, in any order; makes the history if there is none")
    .argument(...FILE)
    .argument("<DUMP...>", "a dump in any format, or a folder of them")
    .addHelpText(
      "after",
      examples([["Turn years of ff-spider's pickles into a history", "history add mesh.db old-dumps/"]]),
    )
    .action(add);
}

function eventsCommand(): CommandUnknownOpts {
  return new Command("events")
    .description("list what happened, oldest first")
    .argument(...FILE)
    .argument("[ROUTER]", `only this router: ${ROUTER}`)
    .option("--since <TIME>", "from this date, time or age on", timeArgument())
    .addOption(new Option("--format <FORMAT>", "what to print").choices(["text", "json"]).default("text"))
    .addHelpText(
      "after",
      examples([["See the last week", "history events mesh.db --since 7d"], [
        "Follow one router",
        "history events mesh.db tower",
      ]]),
    )
    .action((path, word, { since, format }) =>
      withHistory(path, "read", async (history) => {
        const mesh = history.mesh();
        const events =
          mesh.past?.events({ since, router: word === undefined ? undefined : findRouter(mesh, word).id }) ??
            [];
        await (format === "json" ? print(`${toJson(events, 2)}\n`) : printLines(eventLines(mesh, events)));
      })
    );
}

function pruneCommand(): CommandUnknownOpts {
  return new Command("prune")
    .description("delete old crawls, or only thin their readings")
    .argument(...FILE)
    .option(
      "--before <TIME>",
      "delete the crawls before this date, time or age, with their facts and events",
      timeArgument(),
    )
    .option(
      "--thin",
      "reduce readings to each hour's low, mean and high after 2 days, and each day's after 14; loses no fact or event",
    )
    .addHelpText(
      "after",
      examples([["Keep two years", "history prune mesh.db --before 730d"], [
        "Make room, but keep all events",
        "history prune mesh.db --thin",
      ]]),
    )
    .action(async (path, { before, thin }) => {
      if (before === undefined && !thin) {
        throw new UsageError("give --before TIME to delete old crawls, or --thin to reduce their readings");
      }
      await withHistory(path, "write", async (history) => {
        if (before !== undefined) {
          note(`deleted ${plural(await history.prune(before), "crawl")} before ${timestamp(before)}`);
        }
        if (thin) note(`thinned ${plural(await history.thin(Date.now()), "reading")}`);
        await history.shrink();
      });
    });
}

function forgetCommand(): CommandUnknownOpts {
  return new Command("forget")
    .description("delete a router, and every mention of it")
    .argument(...FILE)
    .argument("<ROUTER>", ROUTER)
    .addHelpText("after", examples([["Its owner has asked for that", "history forget mesh.db 192.0.2.7"]]))
    .action((path, word) =>
      withHistory(path, "write", async (history) => {
        const mesh = history.mesh();
        const router = findRouter(mesh, word);
        await history.forget(router);
        if (!await history.shrink()) {
          warn(`another program is reading ${path}: the old pages are overwritten only once it has ended`);
        }
        const again = router.inTopology
          ? "; it is still in the topology, so the next crawl lists it again (--exclude spares it the visit)"
          : "";
        note(`forgot ${nameOf(mesh, router.id)}${again}`);
      })
    );
}

/** `history add`, `events`, `prune` and `forget`. */
export function historyCommand(): CommandUnknownOpts {
  return new Command("history")
    .description("keep every crawl in one file, and tell what happened")
    .addCommand(addCommand())
    .addCommand(eventsCommand())
    .addCommand(pruneCommand())
    .addCommand(forgetCommand())
    .addHelpText(
      "after",
      examples([["Add old dumps", "history add mesh.db dumps/"], [
        "See the last week",
        "history events mesh.db --since 7d",
      ]]),
    );
}
